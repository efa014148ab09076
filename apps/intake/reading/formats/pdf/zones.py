"""Where a page's header ends and its footer begins."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from apps.intake.reading.formats.pdf.rows import Row
from apps.intake.reading.furniture import line_kinds
from apps.intake.reading.furniture.dates import dates_alone
from apps.intake.reading.furniture.headers import revision_alone
from apps.intake.reading.furniture.line_kinds import Fields
from apps.intake.reading.furniture.notices import is_own_line
from apps.looseleaf.front_matter.check_sheet_text import is_check_sheet_heading
from apps.looseleaf.front_matter.contents import is_contents_heading
from apps.looseleaf.outline.markers import Form, read_marker
from apps.looseleaf.text.headings import is_continued, is_reserved, is_title
from apps.looseleaf.text.moved_notes import moves_in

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
        end = self._header(rows, height, fields)
        rest = rows[end:]
        start = len(rest) - self._footer(rest[::-1], height, fields)
        # A running heading may stand within the header, and a note under the footer.
        headings = [row for row in rows[:end] if _is_heading(row)]
        notes = [row for row in rest[start:] if _is_note(row.text)]
        taken = set(map(id, headings + notes))
        head, foot = ([row for row in part if id(row) not in taken] for part in (rows[:end], rest[start:]))
        return Zones(head, headings + rest[:start] + notes, foot, fields)

    def _header(self, rows: list[Row], height: float, taken: list[Fields]) -> int:
        """How many rows it has: down to its last field, and what adjoins that."""
        depth = 0
        for index, row in enumerate(rows[:_DEEPEST]):
            at_edge, adjoins = row.top < _EDGE * height, index == depth and _is_tight(rows, index)
            if is_own_line(row.text):
                depth = index + 1
            elif (at_edge or adjoins) and (fields := line_kinds.read_fields(row.text)):
                # A footer may be typed hard under a sheet that holds only a line or two.
                is_footer = taken and not fields.label and index > depth and all(map(_signs, rows[index + 1 :]))
                if is_footer or _repeats(fields, taken):
                    break
                depth = index + 1
                taken.append(fields)
            elif index == depth and self._goes_with_furniture(row, at_edge, adjoins and depth > 0):
                if any(row.text == cell.text for above in rows[:index] for cell in above.cells):
                    break  # the carrier's name again, on a title page
                depth = index + 1
            elif not at_edge or self._is_body(row):
                break
        return depth

    def _footer(self, rows: list[Row], height: float, taken: list[Fields]) -> int:
        """The same from the foot of the page up. A sentence may stand under a footer that leaves no doubt."""
        depth, known, passed_text = 0, len(taken), False
        for index, row in enumerate(rows[:_DEEPEST]):
            at_edge, adjoins = row.bottom > (1 - _EDGE) * height, index == depth and _is_tight(rows, index)
            fields = line_kinds.read_fields(row.text)
            if is_own_line(row.text):
                depth, passed_text = index + 1, False
            elif fields and (_is_certain(fields) or ((at_edge or adjoins) and not passed_text)):
                if _repeats(fields, taken):
                    break
                depth, passed_text = index + 1, False
                taken.append(fields)
            elif index == depth and self._goes_with_furniture(row, at_edge, adjoins and depth > 0):
                depth = index + 1
            elif self._is_body(row):
                if len(taken) > known or "$" in row.text:
                    break
                passed_text = True
            elif len(taken) > known and abs(row.top - rows[index - 1].top) > 3 * row.size:
                break
        return depth

    def _is_body(self, row: Row) -> bool:
        text = row.text
        if is_check_sheet_heading(text) or is_contents_heading(text) or "$" in text:
            return True
        return not (self._recurs(row) or all(is_title(cell.text) for cell in row.cells) or _signs(row))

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
            or (row.cells and revision_alone(row.cells[-1].text) is not None)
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
    if fields.issuer is not None and any(found.issuer is not None for found in taken):
        return True
    dates = {name for found in taken for name, printed in found.dates.items() if printed}
    return bool(fields.dates) and dates.issuperset(fields.dates) and len(fields.dates) == 1


def _is_tight(rows: list[Row], index: int) -> bool:
    return not index or abs(rows[index].top - rows[index - 1].top) < 1.6 * rows[index].size


def _signs(row: Row) -> bool:
    text = row.text
    return line_kinds.names_an_issuer(text) or line_kinds.is_banner(text) or line_kinds.read_fields(text) is not None


def _is_heading(row: Row) -> bool:
    text = row.text
    marker = read_marker(text)
    if marker and marker.form in (Form.IN_FULL, Form.SECTION) and marker.rest:
        return not line_kinds.section_named(text) and not line_kinds.read_fields(text)
    return is_check_sheet_heading(text) or is_contents_heading(text)


def _is_note(text: str) -> bool:
    return bool(_NOTE.match(text) or moves_in(text))
