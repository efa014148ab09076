"""Helpers that read and store a draft's sheets, which the editing services share."""

from dataclasses import replace

from django.contrib.auth.models import User

from apps.core import history
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import compose, sources_of
from apps.filings.models import DraftSheet, Filing
from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.drafting import is_check_sheet
from apps.looseleaf.edition import Edition
from apps.looseleaf.house_style import RENUMBERS
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, normalize_text

MAX_SHEET_LENGTH = 100_000  # characters; a printed page holds about 4,000

Number = SheetNumber | str | int


def write_sheet(baseline: FilingBaseline, number: SheetNumber, source: str, by: User) -> DraftSheet:
    """Store the words of a sheet that exists, inside `editing`."""
    row, base = draft_sheet_of(baseline.filing, number), baseline.base(number)
    if baseline.revised_since(number):
        raise revised_since_refusal(baseline, number)
    if row is None and base is None and number not in baseline.on_file:
        raise _no_such_sheet(baseline, number)
    _refuse_if_renumbered(baseline)
    if base and base.is_guess:
        raise unconfirmed_refusal(baseline, number)
    row = row or DraftSheet(filing=baseline.filing, number=str(number), sort_key=number.sort_key)
    row.inserted = row.inserted or (row.automatic and base is None and number not in baseline.on_file)
    row.source, row.automatic, row.base_id = source, False, base.key if base else None
    return history.save(row, by=by)


def write_new_sheet(baseline: FilingBaseline, after: SheetNumber, source: str, by: User) -> DraftSheet:
    """Store the words of a new sheet, inside `editing`."""
    _refuse_if_renumbered(baseline)
    drafted = [row.sheet_number for row in baseline.filing.sheets.all()]
    if after not in baseline.taken and after not in drafted:
        raise _no_such_sheet(baseline, after)
    if (neighbor := baseline.base(after)) and neighbor.inferred:
        raise unconfirmed_refusal(baseline, after)
    row = DraftSheet(filing=baseline.filing, source=source, inserted=True)
    row.sheet_number = baseline.free_number(after, drafted)
    return history.save(row, by=by)


def _refuse_if_renumbered(baseline: FilingBaseline) -> None:
    if baseline.style.binding.renumbers:
        raise Refused(RENUMBERS)


def working_edition(baseline: FilingBaseline, *numbers: SheetNumber) -> tuple[Edition, list[Sheet]]:
    """The draft's edition, with these sheets holding their working text."""
    edition = compose(
        baseline, sources_of(baseline.filing) | {n: working_text_of(baseline, n) for n in numbers}
    ).edition
    worded = {number: replace(edition.by_number[number], text=working_text_of(baseline, number)) for number in numbers}
    sheets = tuple(sheet if sheet.left_in else worded.get(sheet.number, sheet) for sheet in edition.sheets)
    return replace(edition, sheets=sheets), [worded[number] for number in numbers]


def worded_edition(baseline: FilingBaseline, composed: Edition | None = None) -> Edition:
    """The draft's edition, with every sheet holding the text that an edit of it would start from."""
    sources = {number: row.source for number, row in baseline.rows_on_file.items()} | sources_of(baseline.filing)
    edition = composed or compose(baseline, sources_of(baseline.filing)).edition

    def worded(sheet: Sheet) -> Sheet:
        if sheet.left_in or is_check_sheet(sheet) or not sheet.on_record:
            return sheet
        text = sources.get(sheet.number) or strip_change_marks((baseline.base(sheet.number) or sheet).text)
        return replace(sheet, text=text)

    return replace(edition, sheets=tuple(map(worded, edition.sheets)))


def working_text_of(baseline: FilingBaseline, number: SheetNumber) -> str:
    if row := draft_sheet_of(baseline.filing, number):
        return strip_change_marks(row.text) if row.automatic else row.source
    if filed := baseline.rows_on_file.get(number):
        return filed.source
    if base := baseline.on_file.get(number) or baseline.base(number):
        return strip_change_marks(base.text)
    raise _no_such_sheet(baseline, number)


def draft_sheet_of(filing: Filing, number: SheetNumber) -> DraftSheet | None:
    return filing.sheets.filter(sort_key=number.sort_key).first()


def reloaded(row: DraftSheet) -> DraftSheet:
    row.refresh_from_db()
    return row


def clean_text(text: str) -> str:
    if len(text) > MAX_SHEET_LENGTH:
        raise Refused(f"The text is longer than {MAX_SHEET_LENGTH:,} characters. Spread it over several sheets.")
    if not Body.parse(strip_change_marks(text := normalize_text(text))).plain.strip():
        raise Refused("A sheet cannot be left blank. To empty it, reserve it for future use.")
    return text


def _no_such_sheet(baseline: FilingBaseline, number: SheetNumber) -> Refused:
    if number in baseline.record.revisions_by_sheet:
        return Refused(
            f"{baseline.style.name(number)} is suspended, rejected or withdrawn, so there is nothing to revise."
        )
    return Refused(f"The tariff has no {baseline.style.name(number)}. To add a sheet, insert it after one that exists.")


def revised_since_refusal(baseline: FilingBaseline, number: SheetNumber) -> Refused:
    return Refused(
        f"{baseline.style.name(number)} is not in the filing that these sheets correct, and a later filing has it. "
        "Change it in a filing of its own."
    )


def unconfirmed_refusal(baseline: FilingBaseline, number: SheetNumber) -> Refused:
    return Refused(
        f"The number or revision of {baseline.style.name(number)} was inferred, not read from its header. "
        "Confirm or correct it against the filed copy first."
    )
