"""Where a page's header ends and its footer begins."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from apps.intake.reading import line_kinds
from apps.intake.reading.dates import dates_alone
from apps.intake.reading.headers import revision_alone
from apps.intake.reading.line_kinds import Fields
from apps.intake.reading.notices import is_own_line
from apps.intake.reading.printed.rows import Row
from apps.looseleaf.check_sheet_text import is_check_sheet_heading
from apps.looseleaf.contents import is_contents_heading
from apps.looseleaf.headings import is_continued, is_reserved, is_title
from apps.looseleaf.markers import Form, read_marker
from apps.looseleaf.moves import moves_in

_DEEPEST = 12  # rows of a header or a footer
_EDGE = 0.2  # of the page's height
_MOST_PAGES = 0.7
_FEWEST_PAGES = 3
_DIGITS = re.compile(r"\d+")
_NOTE = re.compile(r"[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹]|\([a-z\d]\) ")


@dataclass(slots=True)
class Zones:
    head: list[Row]
    body: list[Row]
    foot: list[Row]
    fields: list[Fields]

    @property
    def is_a_sheet(self) -> bool:
        """Whether its header or footer gives a revision, or both dates."""
        dates = {name for found in self.fields for name in found.dates}
        return len(dates) == 2 or any(found.label and found.label.revision is not None for found in self.fields)


class Zoning:
    """Knows which lines come back at the same height on most pages."""

    def __init__(self, pages: Sequence[tuple[list[Row], float]]) -> None:
        seen: Counter[str] = Counter()
        for rows, height in pages:
            at_edge = [row for row in (*rows[:6], *rows[-6:]) if not _EDGE < row.top / height < 1 - _EDGE]
            seen.update({_gist(row) for row in at_edge})
        self.few = len(pages) < _FEWEST_PAGES
        self.recurring = {gist for gist, count in seen.items() if count >= max(_FEWEST_PAGES, _MOST_PAGES * len(pages))}

    def divide(self, rows: list[Row], height: float) -> Zones:
        fields: list[Fields] = []
        end = self._depth(rows, height, fields, from_top=True)
        rest = rows[end:]
        start = len(rest) - self._depth(rest[::-1], height, fields, from_top=False)
        # A running heading may stand within the header, and a note under the footer.
        headings = [row for row in rows[:end] if _is_heading(row)]
        notes = [row for row in rest[start:] if _is_note(row.text)]
        taken = set(map(id, headings + notes))
        head, foot = ([row for row in part if id(row) not in taken] for part in (rows[:end], rest[start:]))
        return Zones(head, headings + rest[:start] + notes, foot, fields)

    def _depth(self, rows: list[Row], height: float, taken: list[Fields], *, from_top: bool) -> int:
        """How many rows, counted from the edge of the page, are furniture: up to the last field, and what adjoins it."""
        depth = 0
        for index, row in enumerate(rows[:_DEEPEST]):
            text = row.text
            at_edge = (row.top if from_top else height - row.bottom) < _EDGE * height
            adjoins = index == depth and (not index or abs(row.top - rows[index - 1].top) < 1.6 * row.size)
            if is_own_line(text):
                depth = index + 1
            elif (fields := line_kinds.read_fields(text)) and (at_edge or adjoins or _is_certain(fields)):
                if _repeats(fields, taken) and not (adjoins and depth and _is_cancelled(taken)):
                    break
                depth = index + 1
                taken.append(fields)
            elif index == depth and self._goes_with_furniture(row, at_edge, adjoins and depth > 0):
                depth = index + 1
            elif _is_body(row, from_top=from_top, past_fields=depth > 0 and bool(taken)) and not self._recurs(row):
                break
        return depth

    def _recurs(self, row: Row) -> bool:
        return _gist(row) in self.recurring

    def _goes_with_furniture(self, row: Row, at_edge: bool, adjoins: bool) -> bool:
        text = row.text
        if _is_heading(row) or _is_note(text) or is_reserved(text) or is_continued(text):
            return False
        if at_edge and (self._recurs(row) or (self.few and line_kinds.is_masthead(text) and len(row.cells) > 1)):
            return True
        return adjoins and bool(
            line_kinds.is_banner(text)
            or line_kinds.names_an_issuer(text)
            or dates_alone(text)
            or revision_alone(row.cells[-1].text) is not None
        )


def _gist(row: Row) -> str:
    return _DIGITS.sub("0", row.text)


def _is_certain(fields: Fields) -> bool:
    return "issued" in fields.dates or fields.issuer is not None


def _repeats(fields: Fields, taken: list[Fields]) -> bool:
    """A second label or a second effective date is the body's: a check sheet's entry, or a promotion's term."""
    if fields.label and fields.label.revision is not None:
        labels = [found.label for found in taken if found.label and found.label.revision is not None]
        if labels and fields.label.number != labels[0].number:
            return True
    dates = {name for found in taken for name, printed in found.dates.items() if printed}
    return bool(fields.dates) and dates.issuperset(fields.dates) and not _is_certain(fields)


def _is_cancelled(taken: list[Fields]) -> bool:
    return bool(taken and taken[-1].cancels and taken[-1].cancels.unfinished)


def _is_heading(row: Row) -> bool:
    text = row.text
    marker = read_marker(text)
    if marker and marker.form in (Form.IN_FULL, Form.SECTION) and marker.rest:
        return not line_kinds.section_named(text) and not line_kinds.read_fields(text)
    return is_check_sheet_heading(text) or is_contents_heading(text)


def _is_note(text: str) -> bool:
    return bool(_NOTE.match(text) or moves_in(text))


def _is_body(row: Row, *, from_top: bool, past_fields: bool) -> bool:
    """Whether no field could lie further from the edge than this row. Anything may be typed under a footer."""
    if not from_top and not past_fields:
        return False
    if is_check_sheet_heading(row.text) or is_contents_heading(row.text) or "$" in row.text:
        return True
    return not all(is_title(cell.text) or line_kinds.names_an_issuer(cell.text.rstrip(",")) for cell in row.cells)
