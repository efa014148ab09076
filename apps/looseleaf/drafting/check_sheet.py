"""The regeneration of a check sheet, which revises as few of its pages as it can."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from math import ceil

from apps.looseleaf.drafting.check_sheet_pages import CheckSheetPage, is_check_sheet, page_of
from apps.looseleaf.drafting.revision_wording import RevisionWording
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.check_sheet import compare_check_sheet, uses_asterisks
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import CheckSheetEntry, Sheet

Entries = tuple[CheckSheetEntry, ...]
_Shares = dict[SheetNumber, list[SheetNumber]]  # for each page, the sheets that it is to list


def regenerate_check_sheet(
    edition: Edition,
    *,
    next_revision: Callable[[SheetNumber], int],
    taken: Callable[[], Collection[SheetNumber]],
    struck: Collection[SheetNumber] = (),
    fix: bool = False,
) -> dict[SheetNumber, tuple[str, Entries]]:
    """The text and entries of each page that must be revised or added."""
    sheets = {sheet.number: sheet for sheet in filter(is_check_sheet, edition.by_number.values())}
    drafting = any(sheet.drafted for sheet in edition.sheets)
    if not sheets or not (drafting or fix):
        return {}
    wanted = _wanted(edition, sheets.values(), struck)
    revised = {number for number, sheet in sheets.items() if sheet.drafted}
    if not drafting:
        if not (faulty := _faulty(edition, sheets, wanted)):
            return {}
        revised |= faulty
    pages = {number: page_of(sheet, edition.style) for number, sheet in sheets.items()}
    dates = {key: day for page in pages.values() for key, day in page.dates.items()}
    unread = {key: text for page in pages.values() for key, text in page.unread.items()}
    shares = _share_out(wanted, sheets)
    # Revising or adding a page changes its own entry, and so perhaps another page.
    while True:
        for number in revised:
            if number in sheets and sheets[number].is_guess:
                name = edition.style.name(number)
                raise Refused(f"The check sheet must be revised. Confirm the number and revision of {name} first.")
            if number not in wanted or not wanted[number].in_filing:
                wanted[number] = CheckSheetEntry(number, next_revision(number), True)
        if len(wanted) != sum(map(len, shares.values())):
            shares = _share_out(wanted, sheets)
        changed, left_over = _lay_out(wanted, shares, sheets, pages, revised)
        if not changed.keys() <= revised:
            revised |= changed.keys()
        elif left_over:
            added = _after(max(pages), edition, {*taken(), *wanted, *edition.by_number})
            pages[added] = pages[max(pages)].continuation()
            revised.add(added)
        else:
            break
    wording = RevisionWording.of(sheets.values(), edition.style)
    return {
        number: (replace(pages[number], dates=dates, unread=unread).write(entries, wording, edition), entries)
        for number, entries in changed.items()
    }


def _wanted(
    edition: Edition, pages: Collection[Sheet], struck: Collection[SheetNumber]
) -> dict[SheetNumber, CheckSheetEntry]:
    wanted: dict[SheetNumber, CheckSheetEntry] = {}
    for entry in (entry for page in pages for entry in page.entries):
        if entry.sheet not in struck:
            wanted.setdefault(entry.sheet, entry._replace(in_filing=False) if entry.in_filing else entry)
    return wanted | {
        number: CheckSheetEntry(number, sheet.revision, sheet.drafted)
        for number, sheet in edition.by_number.items()
        if sheet.on_record and not sheet.is_guess
    }


def _faulty(
    edition: Edition, sheets: Mapping[SheetNumber, Sheet], wanted: Mapping[SheetNumber, CheckSheetEntry]
) -> set[SheetNumber]:
    """The pages that are wrong as they stand, when the asterisks of the last filing are still due."""
    starring = uses_asterisks(edition)
    misstarred = {
        row.number
        for row in compare_check_sheet(edition)
        if starring and row.sheet and row.expected and row.listed and not row.sheet.is_guess
        if row.listed[0].in_filing != row.expected.in_filing
    }
    return {
        number
        for number, share in _share_out(wanted, sheets).items()
        if not _same([wanted[its] for its in share], [it._replace(in_filing=False) for it in sheets[number].entries])
        or not misstarred.isdisjoint(share)
    }


def _share_out(wanted: Collection[SheetNumber], sheets: Mapping[SheetNumber, Sheet]) -> _Shares:
    """An entry stays on its page, and a new one joins the entry before it. Blank pages share alike."""
    shares: _Shares = {number: [] for number in sheets}
    homes = {entry.sheet: share for number, share in reversed(shares.items()) for entry in sheets[number].entries}
    listed, blank = sorted(homes), list(shares.values())
    for position, number in enumerate(sorted(wanted)):
        share = homes.get(number) if listed else blank[position // ceil(len(wanted) / len(blank))]
        if share is None:
            share = homes[listed[max(bisect_left(listed, number) - 1, 0)]]
        share.append(number)
    return shares


def _lay_out(
    wanted: Mapping[SheetNumber, CheckSheetEntry],
    shares: _Shares,
    sheets: Mapping[SheetNumber, Sheet],
    pages: Mapping[SheetNumber, CheckSheetPage],
    revised: Collection[SheetNumber],
) -> tuple[dict[SheetNumber, Entries], list[CheckSheetEntry]]:
    """The entries of the pages that change, and those for which the last page has no room."""
    changed: dict[SheetNumber, Entries] = {}
    spilt: list[CheckSheetEntry] = []
    for number, page in pages.items():
        entries = [wanted[its] for its in shares.get(number, ())]
        if spilt:
            entries = sorted(spilt + entries, key=lambda entry: entry.sheet)
        if number in revised or not _same(entries, sheets[number].entries):
            changed[number], spilt = tuple(entries[: page.room]), entries[page.room :]
    return changed, spilt


def _same(entries: Collection[CheckSheetEntry], others: Collection[CheckSheetEntry]) -> bool:
    return len(entries) == len(others) and (tuple(entries) == tuple(others) or set(entries) == set(others))


def _after(last: SheetNumber, edition: Edition, used: Collection[SheetNumber]) -> SheetNumber:
    following = min((number for number in edition.by_number if number > last), default=None)
    try:
        while (last := last.insert_before(following, lettered=edition.style.lettered_inserts)) in used:
            pass
    except ValueError as error:
        raise Refused(f"The check sheet is full, and cannot grow. {error}") from error
    return last
