"""What any reader must make of the specimen."""

from apps.intake.reading import read_tariff
from apps.integrity.rules import check
from tests.intake.reading.specimen import CARRIER, DESIGNATION, ISSUER


def read(text):
    return read_tariff(text.encode()).edition


def sheet_of(edition, number):
    return next(sheet for sheet in edition.sheets if str(sheet.number) == number)


def lines_of(text):
    return [line for line in text.split("\n") if line]


def findings(edition):
    report = check(edition)
    assert not report.crashed
    return sorted((finding.rule, finding.subject) for finding in report.findings)


def assert_same_sheets(edition, pages):
    assert [(str(s.number), s.revision) for s in edition.sheets] == [(p.number, p.revision) for p in pages]
    for sheet, page in zip(edition.sheets, pages, strict=True):
        assert lines_of(sheet.text) == lines_of(page.text), f"{page.number}: {sheet.text!r}"


def assert_read_exactly(edition, pages):
    assert_same_sheets(edition, pages)
    for sheet, page in zip(edition.sheets, pages, strict=True):
        assert (sheet.issued, sheet.effective) == page.dates, page.number
        assert sheet.issuer == "\n".join(ISSUER), f"{page.number}: {sheet.issuer!r}"
        assert not sheet.inferred, page.number
    listed = [(str(entry.sheet), entry.revision) for sheet in edition.sheets for entry in sheet.entries]
    assert listed == [(page.number, page.revision) for page in pages]
    assert (edition.commission, edition.carrier, edition.designation) == ("ID", CARRIER, DESIGNATION)
    assert sorted(edition.legend) == list("DIMNRT")
    assert [found for found in findings(edition) if "tariff-cancelled" not in found] == []
