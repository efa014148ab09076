"""The comparison of the check sheet as filed with what it should say."""

from datetime import date
from typing import NamedTuple

from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, Sheet


class CheckSheetComparison(NamedTuple):
    """One sheet number: its entries on the check sheet, its sheet, and the entry that is expected."""

    number: SheetNumber
    listed: tuple[CheckSheetEntry, ...]
    sheet: Sheet | None
    expected: CheckSheetEntry | None  # None if no such sheet is held; what cannot be known is taken as listed

    @property
    def agrees(self) -> bool:
        return self.listed == (self.expected,)


@gc_paused()
def compare_check_sheet(edition: Edition) -> list[CheckSheetComparison]:
    listed: dict[SheetNumber, tuple[CheckSheetEntry, ...]] = {}
    for entry in edition.check_sheet:
        listed[entry.sheet] = (*listed[entry.sheet], entry) if entry.sheet in listed else (entry,)
    filed_on = latest_filing(edition)
    issuance = max((sheet.issuance or 0 for sheet in edition.check_sheets), default=0)
    comparisons, standing = [], edition.by_number
    for number in sorted({**standing, **listed}, key=edition.style.binding.place):
        entries, sheet = listed.get(number, ()), standing.get(number)
        expected = _expected(sheet, entries[0] if entries else None, filed_on, issuance) if sheet else None
        comparisons.append(CheckSheetComparison(number, entries, sheet, expected))
    return comparisons


def latest_filing(edition: Edition) -> date | None:
    """The issue date of the filing that the asterisks mark."""
    return max((sheet.issued for sheet in edition.check_sheets if sheet.issued), default=None)


def uses_asterisks(edition: Edition) -> bool:
    """Whether the check sheet should have asterisks.

    An original tariff, filed whole on one day, often goes without.
    """
    return any(entry.in_filing or entry.revision for entry in edition.check_sheet)


def _expected(sheet: Sheet, entry: CheckSheetEntry | None, filed_on: date | None, issuance: int) -> CheckSheetEntry:
    revision = entry.revision if entry and sheet.revision is None else sheet.revision
    if issuance or sheet.issuance:
        starred = (sheet.issuance or 0) >= issuance  # two filings can bear one date
    elif any(other.in_filing and other.sheet != sheet.number for other in sheet.entries) and not (
        sheet.issued and filed_on and sheet.issued < filed_on
    ):
        starred = True  # whatever lists a new revision was itself revised to do so
    elif sheet.issued and filed_on:
        starred = sheet.issued >= filed_on
    else:
        starred = entry is not None and entry.in_filing
    due = sheet.number, revision, starred
    return entry if entry and entry == due else CheckSheetEntry(*due)  # most are right, and need not be made again
