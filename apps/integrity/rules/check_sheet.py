"""Rules that compare the check sheet with the sheets."""

from collections.abc import Iterator

from apps.integrity.rules.base import Checked, Finding, NotChecked, Result, Severity, if_inferred, name_sheets, rule
from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.check_sheet import (
    CheckSheetComparison,
    compare_check_sheet,
    latest_filing,
    uses_asterisks,
)
from apps.looseleaf.front_matter.check_sheet_text import originals_implied, read_listing
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body


@rule("check-sheet-revision", Severity.ERROR, "Wrong revision on the check sheet")
def wrong_revisions(edition: Edition) -> Iterator[Result]:
    """The check sheet gives each sheet the revision that its header shows."""
    rows, style = _Rows(edition), edition.style
    # An inferred sheet may have taken its revision from the check sheet, so their agreement proves nothing.
    if compared := [row.sheet for row in _comparisons(edition) if row.sheet and row.listed and not row.sheet.is_guess]:
        yield Checked(f"The check sheet against the headers of {name_sheets(edition, compared)}.")
    for row in _comparisons(edition):
        listed = [entry.revision for entry in row.listed]
        if row.sheet is None or row.sheet.revision is None or not listed or row.sheet.revision in listed:
            continue
        name, actual = style.name(row.number), style.revision(row.sheet.revision)
        if listed[0] is None:
            message = f"The check sheet's revision for {name} cannot be read. It should be {actual}."
            yield rows.finding(row.number, message, "The line may only have been garbled in scanning.")
        else:
            message = (
                f"The check sheet lists {name} as {style.revision(listed[0])}, but it is {actual}. Correct the entry."
            )
            yield rows.finding(row.number, message, if_inferred(row.sheet))


@rule("check-sheet-unlisted", Severity.ERROR, "Sheet not on the check sheet")
def unlisted_sheets(edition: Edition) -> Iterator[Finding]:
    """Every sheet appears on the check sheet."""
    ranges = filter(None, map(_originals_implied, edition.check_sheets))
    _, last = next(ranges, (None, None))
    for row in _comparisons(edition):
        if row.sheet and not row.listed and edition.complete:
            # Such a check sheet still names each inserted sheet, which no range shows to exist.
            is_whole = len(row.number.parts) < 2 and not row.number.letter
            if last and row.number <= last and is_whole and not row.sheet.revision:
                continue
            label = edition.label(row.sheet)
            message = f"{edition.name(row.sheet)} is not on the check sheet. Add it as {label}."
            yield Finding(str(row.number), row.sheet, message, label, doubt=if_inferred(row.sheet))


@rule("check-sheet-absent", Severity.ERROR, "Listed sheet not found")
def absent_sheets(edition: Edition) -> Iterator[Finding]:
    """Every sheet on the check sheet exists."""
    rows, comparisons = _Rows(edition), _comparisons(edition)
    before = _nearest_held(comparisons)
    after = _nearest_held(comparisons[::-1])[::-1]
    for row, *neighbors in zip(comparisons, before, after, strict=True):
        if row.sheet is None:
            message = (
                f"The check sheet lists {edition.style.name(row.number)}, but the tariff has no such sheet. "
                "Find the sheet, or take it off the check sheet."
            )
            yield rows.finding(row.number, message, if_inferred(*neighbors))


@rule("check-sheet-duplicate", Severity.ERROR, "Sheet listed twice")
def duplicate_entries(edition: Edition) -> Iterator[Finding]:
    """No sheet is on the check sheet twice."""
    rows = _Rows(edition)
    for row in _comparisons(edition):
        if len(row.listed) > 1:
            message = f"The check sheet lists {edition.style.name(row.number)} {len(row.listed)} times. Keep one entry."
            yield rows.finding(row.number, message)


@rule("check-sheet-asterisk", Severity.WARNING, "Wrong asterisk on the check sheet", in_draft=Severity.ERROR)
def wrong_asterisks(edition: Edition) -> Iterator[Result]:
    """Asterisks mark the sheets of the latest filing, and no others."""
    if not uses_asterisks(edition):
        return
    rows, filed_on = _Rows(edition), latest_filing(edition)
    if not any(sheet.issuance for sheet in edition.check_sheets):
        if filed_on is None:
            yield NotChecked("The check sheet's asterisks were not checked, since its own issue date is not known.")
        elif undated := [sheet for sheet in edition.by_number.values() if sheet.on_record and not sheet.issued]:
            yield NotChecked(
                f"The check sheet's asterisks were not checked for {name_sheets(edition, undated)}, "
                "for lack of an issue date."
            )
    for row in _comparisons(edition):
        if not (row.sheet and row.expected and row.listed) or row.listed[0].in_filing == row.expected.in_filing:
            continue
        name, issued = edition.name(row.sheet), row.sheet.issued
        if issued and filed_on and issued > filed_on:
            message = (
                f"{name} was issued on {long_date(issued)}, after the check sheet ({long_date(filed_on)}). "
                "Reissue the check sheet, with an asterisk for it."
            )
        elif issued and filed_on and not row.expected.in_filing:
            message = (
                f"{name} has an asterisk, but was issued on {long_date(issued)}, before the latest filing "
                f"({long_date(filed_on)}). Remove the asterisk."
            )
        elif issued:
            message = f"{name} was issued with the latest filing, on {long_date(issued)}, but has no asterisk. Add one."
        else:
            message = f"{name} lists a sheet of the latest filing, so it was revised too, but has no asterisk. Add one."
        yield rows.finding(row.number, message, if_inferred(row.sheet))


@rule("check-sheet-none", Severity.NOTE, "No check sheet")
def no_check_sheet(edition: Edition) -> Iterator[Result]:
    """The tariff has a check sheet."""
    if edition.sheets and not edition.check_sheet:
        yield NotChecked("No check sheet was found, so nothing shows whether a sheet is missing or out of date.")
    if edition.sheets and not edition.check_sheet and edition.complete:
        yield Finding(
            "", None, "The tariff has no check sheet, so its revisions cannot be checked. Consider adding one."
        )


def _comparisons(edition: Edition) -> list[CheckSheetComparison]:
    return edition.once(compare_check_sheet) if edition.check_sheet else []


@memoize_by_text
def _originals_implied(body: Body) -> tuple[SheetNumber, SheetNumber] | None:
    return originals_implied(body)


def _nearest_held(comparisons: list[CheckSheetComparison]) -> list[Sheet | None]:
    nearest: list[Sheet | None] = []
    for row in comparisons:
        nearest.append(row.sheet or (nearest[-1] if nearest else None))
    return nearest


def _listed_on(edition: Edition) -> dict[SheetNumber, Sheet]:
    return {entry.sheet: sheet for sheet in edition.check_sheets for entry in sheet.entries}


class _Rows:
    """Makes findings that quote the row of the check sheet on which a sheet is listed."""

    def __init__(self, edition: Edition) -> None:
        self.sheets = edition.once(_listed_on)
        self.lines: dict[Sheet, dict[SheetNumber, int]] = {}

    def finding(self, number: SheetNumber, message: str, doubt: str = "") -> Finding:
        sheet = self.sheets[number]
        if sheet not in self.lines:
            self.lines[sheet] = {listed.entry.sheet: listed.line for listed in read_listing(sheet.body)}
        finding, line = Finding(str(number), sheet, message, doubt=doubt), self.lines[sheet].get(number)
        return finding if line is None else finding.on_line(line)
