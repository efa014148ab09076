"""However a file was saved, it reads the same; what cannot be read is refused with the cause."""

import codecs
from dataclasses import replace

import pytest

from apps.intake.reading import Unreadable, read_tariff
from apps.intake.reading.formats import limits
from apps.looseleaf.sheets import Sheet
from tests.intake.reading.expectations import assert_read_exactly, findings, read
from tests.intake.reading.specimen import pages
from tests.intake.reading.writers import as_markdown, as_text

PAGES = [*pages()[:-1], replace(pages()[-1], text=pages()[-1].text + '\nThe "café" rate is 5¢ – see § 3.1.')]
SAVED = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16, big end": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CR LF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "curly quotes": lambda text: text.replace("'", "’").replace('"café"', "“café”").encode("cp1252"),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "decomposed accents": lambda text: text.replace("é", "e\u0301").encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "color codes": lambda text: text.replace("2.1.1", "\x1b[32m2.1.1\x1b[0m").encode(),
    "end-of-file mark": lambda text: text.encode() + b"\x1a",
}
every_writer = pytest.mark.parametrize("write", [as_text, as_markdown])


@every_writer
@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_however_it_was_saved(write, save):
    assert_read_exactly(read_tariff(save(write(PAGES))).edition, PAGES)


@every_writer
@pytest.mark.parametrize("recase", [str.upper, str.lower])
@pytest.mark.parametrize("headers", [True, False])
def test_letter_case_changes_nothing_else(write, recase, headers):
    def facts(sheet: Sheet):
        dated = (sheet.issued, sheet.effective)
        return sheet.number, sheet.revision, sheet.cancels, dated, sheet.entries, sheet.symbols, sheet.text.lower()

    text = write([page if headers else replace(page, header=()) for page in PAGES])
    recased, edition = read(recase(text)), read(text)
    assert list(map(facts, recased.sheets)) == list(map(facts, edition.sheets))
    assert (recased.commission, set(recased.legend), findings(recased)) == ("ID", set(edition.legend), [])


REFUSED = {
    "nothing": (b"", "is empty"),
    "white space": (b"\xef\xbb\xbf \r\n\f\t", "is empty"),
    "binary": (bytes(range(256)) * 20, "is binary"),
    "zeros": (bytes(4000), "is binary"),
    "picture": (b"\x89PNG\r\n\x1a\n", "picture is cut off"),
    "mixed": ("§ 1\n".encode() + "§ 2".encode("cp1252"), "two character sets, at line 2"),
    "Cyrillic": ("Original Page 1\nТариф".encode("cp1251"), "character set other than"),
    "Chinese": ("Original Page 1\n电话资费".encode("gbk"), "character set other than"),
    "cut off": ("Original Page 1".encode("utf-16")[:-1], "cut off"),
    "a letter": (b"Dear Clerk,\n\nOur tariff will follow next week.\n", "does not look like a tariff"),
    "a report": (b"Page 1\n1.1 Aims\nWe grew.\n1.2 Means\nWe sold.\n1.3 Ends\n", "does not look like a tariff"),
    "headers alone": (b"Original Page 1\n\fOriginal Page 2\n", "nothing but headers"),
    "long line": (b"Tariff\n" + b"a" * (limits.MAX_LINE_LENGTH + 1), "Line 2 is longer than the limit of 50,000"),
    "many lines": (b"a\n" * limits.MAX_LINES, "limit of 2,000,000 lines"),
    "many sheets": (b"a\f" * (limits.MAX_SHEETS + 1), "limit of 20,000 sheets"),
}


@pytest.mark.parametrize(("data", "cause"), REFUSED.values(), ids=REFUSED)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(Unreadable, match=cause):
        read_tariff(data)


def test_a_file_too_large_is_refused():
    with pytest.raises(Unreadable, match="larger than the limit of 100 MB"):
        read_tariff(bytes(limits.MAX_BYTES + 1))


def test_sheets_are_counted_without_form_feeds_too(monkeypatch):
    monkeypatch.setattr(limits, "MAX_SHEETS", len(PAGES) - 1)
    with pytest.raises(Unreadable, match="limit of 9 sheets"):
        read(as_markdown(PAGES))


def test_the_commission_asked_for_wins_with_a_note():
    reading = read_tariff(as_text(PAGES).encode(), commission="ri")
    assert reading.edition.commission == "RI"
    assert reading.notes == ("The file reads like a tariff for Idaho, but was taken as one for RI, as asked.",)
