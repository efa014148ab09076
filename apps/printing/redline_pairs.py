"""The pairing of a sheet's old and new lines for a redline. A check sheet and the contents go entry by entry."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass, field

from apps.looseleaf.changes import diff_lines
from apps.looseleaf.drafting.revision_wording import RevisionWording
from apps.looseleaf.front_matter.check_sheet_text import PrintedEntry, is_revision_first, read_listing
from apps.looseleaf.front_matter.contents import ContentsRow, read_rows
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.sheets import CheckSheetEntry, Sheet
from apps.looseleaf.text.body import Body, Line

_CONTENTS_KEYS: tuple[Callable[[ContentsRow], Hashable], ...] = (
    lambda row: (row.section, row.title.casefold()),
    lambda row: row.title.casefold(),
    lambda row: row.section,
)


@dataclass
class RedlinePairs:
    """What each new line was, and the old lines that are struck after it. -1 stands for the top of the sheet."""

    old: Body
    was: dict[int, int] = field(default_factory=dict)
    struck_after: defaultdict[int, list[int]] = field(default_factory=lambda: defaultdict(list))

    def add_old(self, cells: Sequence[str]) -> int:
        """Add a row to the old text, to pair or to strike. Returns its line."""
        self.old = Body((*self.old.lines, Line("\t".join(cells))))
        return len(self.old.lines) - 1


def pair_lines(sheet: Sheet, previous: Sheet | None, style: HouseStyle) -> RedlinePairs:
    old, new = previous.body.unmarked() if previous else Body(()), sheet.body
    if previous and previous.entries and sheet.entries and _is_one_entry_to_a_cell(new):
        return _check_sheet(previous, old, new, style)
    rows, old_rows = read_rows(new), read_rows(old)
    return _contents(old, new, old_rows, rows) if rows and old_rows else _by_likeness(old, new)


def _by_likeness(
    old: Body, new: Body, old_apart: Collection[int] = (), new_apart: Collection[int] = ()
) -> RedlinePairs:
    """The pairs among all lines but those set apart."""
    pairs, last = RedlinePairs(old), -1
    for old_line, new_line in diff_lines(_without(old, old_apart), _without(new, new_apart), bool):
        if new_line is not None:
            last = new_line
            pairs.was |= {} if old_line is None else {new_line: old_line}
        elif old_line is not None:
            pairs.struck_after[last].append(old_line)
    return pairs


def _without(body: Body, lines: Collection[int]) -> Body:
    return Body(tuple(Line("") if index in lines else line for index, line in enumerate(body.lines))) if lines else body


def _contents(old: Body, new: Body, old_rows: list[ContentsRow], rows: list[ContentsRow]) -> RedlinePairs:
    pairs = _by_likeness(old, new, {row.line for row in old_rows}, {row.line for row in rows})
    became: dict[int, int] = {}
    for key in _CONTENTS_KEYS:
        free = defaultdict(list)
        for row in reversed(old_rows):
            if row.line not in became:
                free[key(row)].append(row.line)
        for row in rows:
            if row.line not in pairs.was and key(row) and free[key(row)]:
                pairs.was[row.line] = free[key(row)].pop()
                became[pairs.was[row.line]] = row.line
    last = rows[0].line - 1
    for row in old_rows:
        if row.line in became:
            last = became[row.line]
        else:
            pairs.struck_after[last].append(row.line)
    return pairs


def _is_one_entry_to_a_cell(body: Body) -> bool:
    listing = read_listing(body)
    in_cells = {(listed.line, listed.column) for listed in listing if "\t" in body.texts[listed.line]}
    return 0 < len(listing) == len(in_cells)


def _check_sheet(previous: Sheet, old: Body, new: Body, style: HouseStyle) -> RedlinePairs:
    """Each new row is paired with a made-up old one, which has the same sheets as they were listed before."""
    listing, wording = read_listing(new), RevisionWording.of([previous], style)
    before = {entry.sheet: entry for entry in previous.entries}
    step = -1 if is_revision_first(new.texts) else 1
    table = _table_lines(new, listing)
    pairs = _by_likeness(old, new, _table_lines(old, read_listing(old)), table)
    rows = {line: new.texts[line].split("\t") for line in table}
    for listed in listing:
        cells, at = rows[listed.line], listed.column + step
        if (was := before.pop(listed.entry.sheet, None)) is None:
            cells[listed.column] = ""
        if was != listed.entry and 0 <= at < len(cells):
            cells[at] = _as_listed(was, wording, cells[at] if was and was.revision == listed.entry.revision else "")
    pairs.was |= {line: pairs.add_old(cells) for line, cells in rows.items()}
    gone = (pairs.add_old([str(entry.sheet), _as_listed(entry, wording)][::step]) for entry in before.values())
    pairs.struck_after[max(table)][:0] = gone
    return pairs


def _table_lines(body: Body, listing: Sequence[PrintedEntry]) -> set[int]:
    """The rows of entries, and the headings of their columns."""
    lines = {listed.line for listed in listing}
    return lines | {line for line in range(max(lines, default=0)) if body.lines[line].is_row}


def _as_listed(entry: CheckSheetEntry | None, wording: RevisionWording, printed: str = "") -> str:
    if entry is None:
        return ""
    revision = printed.strip(" *") or ("Unknown" if entry.revision is None else wording(entry.revision))
    return revision + " *" * entry.in_filing
