"""The steps that every edit of a sheet is made of."""

from dataclasses import replace

from django.contrib.auth.models import User

from apps.core import history
from apps.filings.baseline import Desk
from apps.filings.composing import compose, sources_of
from apps.filings.models import DraftSheet, Filing
from apps.looseleaf.changes import bare
from apps.looseleaf.edition import Edition
from apps.looseleaf.house_style import RENUMBERS
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import tidy

LONGEST_SHEET = 100_000  # characters; a printed page holds about 4,000

Number = SheetNumber | str | int


def write(desk: Desk, number: SheetNumber, source: str, by: User) -> DraftSheet:
    """Store the words of a sheet that exists, inside `editing`."""
    row, base = row_of(desk.filing, number), desk.base(number)
    if row is None and base is None:
        raise _no_such_sheet(desk, number)
    _refuse_if_renumbered(desk)
    if base and base.is_guess:
        raise unconfirmed(desk, number)
    row = row or DraftSheet(filing=desk.filing, number=str(number), sort_key=number.sort_key)
    row.inserted = row.inserted or (row.automatic and base is None)
    row.source, row.automatic, row.base_id = source, False, base.key if base else None
    return history.save(row, by=by)


def insert(desk: Desk, after: SheetNumber, source: str, by: User) -> DraftSheet:
    """Store the words of a new sheet, inside `editing`."""
    _refuse_if_renumbered(desk)
    drafted = [row.sheet_number for row in desk.filing.sheets.all()]
    if after not in desk.taken and after not in drafted:
        raise _no_such_sheet(desk, after)
    if (neighbour := desk.base(after)) and neighbour.inferred:
        raise unconfirmed(desk, after)
    row = DraftSheet(filing=desk.filing, source=source, inserted=True)
    row.sheet_number = desk.free_number(after, drafted)
    return history.save(row, by=by)


def _refuse_if_renumbered(desk: Desk) -> None:
    if desk.style.binding.renumbers:
        raise Refused(RENUMBERS)


def as_worded(desk: Desk, *numbers: SheetNumber) -> tuple[Edition, list[Sheet]]:
    """The draft's edition, with these sheets holding their working text."""
    edition = compose(desk, sources_of(desk.filing) | {n: words_of(desk, n) for n in numbers}).edition
    worded = {number: replace(edition.by_number[number], text=words_of(desk, number)) for number in numbers}
    sheets = tuple(sheet if sheet.left_in else worded.get(sheet.number, sheet) for sheet in edition.sheets)
    return replace(edition, sheets=sheets), [worded[number] for number in numbers]


def words_of(desk: Desk, number: SheetNumber) -> str:
    if row := row_of(desk.filing, number):
        return bare(row.text) if row.automatic else row.source
    if base := desk.base(number):
        return bare(base.text)
    raise _no_such_sheet(desk, number)


def row_of(filing: Filing, number: SheetNumber) -> DraftSheet | None:
    return filing.sheets.filter(sort_key=number.sort_key).first()


def reloaded(row: DraftSheet) -> DraftSheet:
    row.refresh_from_db()
    return row


def tidied(text: str) -> str:
    if len(text) > LONGEST_SHEET:
        raise Refused(f"The text is longer than {LONGEST_SHEET:,} characters. Spread it over several sheets.")
    if not bare(text := tidy(text)).strip():
        raise Refused("A sheet cannot be left blank. To empty it, reserve it for future use.")
    return text


def _no_such_sheet(desk: Desk, number: SheetNumber) -> Refused:
    if number in desk.record.held:
        return Refused(f"{desk.style.name(number)} is suspended, rejected or withdrawn, so there is nothing to revise.")
    return Refused(f"The tariff has no {desk.style.name(number)}. To add a sheet, insert it after one that exists.")


def unconfirmed(desk: Desk, number: SheetNumber) -> Refused:
    return Refused(
        f"The number or revision of {desk.style.name(number)} was inferred, not read from its header. "
        "Confirm or correct it against the filed copy first."
    )
