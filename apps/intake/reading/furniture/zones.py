"""The split of each page into header, body and footer, from its wording and from what recurs across the pages."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Generic, Protocol, TypeVar

from apps.intake.reading.furniture import line_kinds
from apps.intake.reading.furniture.boxed_headers import as_one_line, with_boxes_joined
from apps.intake.reading.furniture.dates import MONTH, dates_alone, read_dates
from apps.intake.reading.furniture.headers import read_label
from apps.intake.reading.furniture.line_kinds import HeaderFields
from apps.intake.reading.furniture.printed_flags import is_own_line
from apps.intake.reading.furniture.terms import TermKind, terms_in
from apps.looseleaf.front_matter.check_sheet_text import is_check_sheet_heading
from apps.looseleaf.front_matter.contents import is_contents_heading
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.text.body import LINE_CACHE_SIZE
from apps.looseleaf.text.headings import is_continued, is_reserved, is_title
from apps.looseleaf.text.moved_notes import moves_in

_DEEPEST = 14  # rows of a header or a footer
_EDGE = 0.22  # of the page's height
_MAX_PAGES = 0.7
_MANY_PAGES = 12  # so many with one line at their foot share a footer, however long the tariff
_MIN_PAGES = 3
_VARYING = re.compile(rf"\d+|\b(?=[JFMASOND])(?i:{MONTH})\b")
_NOTE = re.compile(r"[*†‡⁰¹²³⁴⁵⁶⁷⁸⁹]|\([a-z\d]\) |\([A-Z]\) [-–A-Z]")
_TURN_THE_PAGE = re.compile(r"\(?(?:continued|cont'd)\b[^\t]{0,45}", re.IGNORECASE)


class PositionedLine(Protocol):
    """A line of a page, with its cells apart by tabs. Heights count down from the top."""

    @property
    def text(self) -> str: ...
    @property
    def top(self) -> float: ...
    @property
    def bottom(self) -> float: ...
    @property
    def size(self) -> float: ...


Row = TypeVar("Row", bound=PositionedLine)


@dataclass(slots=True)
class PageZones(Generic[Row]):
    """One page's rows, split into header, body and footer."""

    head: list[Row]
    body: list[Row]
    foot: list[Row]
    fields: list[HeaderFields]

    @property
    def is_a_sheet(self) -> bool:
        """Whether its header or footer gives a revision, or both dates."""
        lines = with_boxes_joined([row.text for row in (*self.head, *self.foot)])
        label, _ = read_label(lines)
        return bool(label and label.names_a_revision) or len(read_dates(lines)) == 2


def divide_pages(pages: Sequence[tuple[list[Row], float]]) -> list[PageZones[Row]]:
    """Split each page into header, body and footer. Each page is given as its rows and its height."""
    zoning = ZoneFinder(pages)
    return [zoning.divide(rows, height) for rows, height in pages]


class ZoneFinder:
    """The splitter of one file's pages, which knows the lines that recur at their top and foot."""

    def __init__(self, pages: Sequence[tuple[Sequence[PositionedLine], float]]) -> None:
        tops: Counter[str] = Counter()
        feet: Counter[str] = Counter()
        for rows, height in pages:
            tops.update({_gist(row) for row in rows[:8] if row.top < _EDGE * height})
            feet.update({_gist(row) for row in rows[-8:] if row.bottom > (1 - _EDGE) * height})
        self.few = len(pages) < _MIN_PAGES
        most = max(_MIN_PAGES, _MAX_PAGES * len(pages))
        self.recurring = {gist for gist, count in (tops | feet).items() if count >= most}
        self.frequent = {gist for gist, count in (tops | feet).items() if count >= min(most, _MANY_PAGES)}

    def divide(self, rows: list[Row], height: float) -> PageZones[Row]:
        fields: list[HeaderFields] = []
        end = self._header(rows, height, fields)
        rest = rows[end:]
        start = len(rest) - self._footer(rest[::-1], height, fields)
        # A running heading may stand within the header, and a note under the footer.
        headings = [row for row in rows[:end] if _is_heading(row)]
        notes = [row for row in rest[start:] if _is_note(row.text)]
        taken = set(map(id, headings + notes))
        head, foot = ([row for row in part if id(row) not in taken] for part in (rows[:end], rest[start:]))
        return PageZones(head, headings + rest[:start] + notes, foot, fields)

    def _header(self, rows: Sequence[PositionedLine], height: float, taken: list[HeaderFields]) -> int:
        """How many rows it has: down to its last field, and what adjoins that."""
        depth = 0
        for index, row in enumerate(rows[:_DEEPEST]):
            at_edge, adjoins = row.top < _EDGE * height, index == depth and _is_tight(rows, index)
            if is_own_line(row.text):
                depth = index + 1
            elif at_edge and row.text.count("\t") > 1 and (fields := _boxed_fields(rows, index)):
                depth = index + 2
                taken.append(fields)
            elif index < depth:
                continue
            elif _TURN_THE_PAGE.fullmatch(row.text) and depth:
                break
            elif (at_edge or adjoins) and (fields := line_kinds.read_fields(row.text)):
                # A footer may be typed hard under a sheet that holds only a line or two.
                is_footer = taken and not fields.label and index > depth and all(map(_signs, rows[index + 1 :]))
                if is_footer or _repeats(fields, taken, rows[:index]):
                    break
                depth = index + 1
                taken.append(fields)
            elif (at_edge or adjoins) and _completes_the_label(rows, index, depth):
                depth = index + 1
            elif index == depth and self._goes_with_furniture(row, at_edge, adjoins and depth > 0):
                if any(row.text in above.text.split("\t") for above in rows[:index]):
                    break  # the carrier's name again, on a title page
                depth = index + 1
            elif not at_edge or self._is_body(row):
                break
        return depth

    def _footer(self, rows: Sequence[PositionedLine], height: float, taken: list[HeaderFields]) -> int:
        """The same from the foot of the page up. A sentence may stand under a footer that leaves no doubt."""
        depth, known, passed_text = 0, len(taken), False
        for index, row in enumerate(rows[:_DEEPEST]):
            at_edge, adjoins = row.bottom > (1 - _EDGE) * height, index == depth and _is_tight(rows, index)
            fields = line_kinds.read_fields(row.text)
            if is_own_line(row.text):
                depth, passed_text = index + 1, False
            elif _TURN_THE_PAGE.fullmatch(row.text) and len(taken) > known:
                break
            elif fields and (_is_certain(fields) or ((at_edge or adjoins) and not passed_text)):
                # Under a header that has the label, another at the foot of the text is an entry in a list.
                is_listed = fields.cancels and not fields.dates and any(each.label for each in taken[:known])
                if _repeats(fields, taken, ()) or (is_listed and not adjoins):
                    break
                depth, passed_text = index + 1, False
                taken.append(fields)
            elif (
                line_kinds.is_authority(row.text) and (at_edge or depth) and _is_one_paragraph(rows[depth : index + 1])
            ):
                depth, passed_text = index + 1, False
            elif index == depth and self._goes_with_furniture(row, at_edge, adjoins and depth > 0):
                depth = index + 1
            elif self._is_body(row):
                if "$" in row.text or (len(taken) > known and not _is_within_the_footer(rows, index)):
                    break
                passed_text = True
            elif len(taken) > known and abs(row.top - rows[index - 1].top) > 3 * row.size:
                break
        return depth

    def _is_body(self, row: PositionedLine) -> bool:
        text = row.text
        if is_check_sheet_heading(text) or is_contents_heading(text) or "$" in text:
            return True
        if all(map(is_title, text.split("\t"))):
            return False
        return not (_gist(row) in self.frequent or _signs(row) or line_kinds.is_label_part(text))

    def _goes_with_furniture(self, row: PositionedLine, at_edge: bool, adjoins: bool) -> bool:
        text = row.text
        if _is_heading(row) or _is_note(text) or is_reserved(text) or is_continued(text):
            return False
        if at_edge and (_gist(row) in self.recurring or (self.few and line_kinds.is_masthead(text) and "\t" in text)):
            return True
        return adjoins and bool(
            line_kinds.is_banner(text)
            or line_kinds.names_an_issuer(text)
            or dates_alone(text)
            or line_kinds.is_label_part(text.rpartition("\t")[2])
        )


def _gist(row: PositionedLine) -> str:
    return _without_figures(row.text)


@lru_cache(LINE_CACHE_SIZE)
def _without_figures(text: str) -> str:
    return _VARYING.sub("0", text)


def _boxed_fields(rows: Sequence[PositionedLine], index: int) -> HeaderFields | None:
    """A row of captions with one row of values under it. With more, it is a list of sheets."""
    captions, values, following = ([row.text for row in rows[index : index + 3]] + ["", ""])[:3]
    line = as_one_line(captions, values)
    label = read_label([line])[0] if line and not as_one_line(captions, following) else None
    return HeaderFields(label) if label else None


def _is_certain(fields: HeaderFields) -> bool:
    return "issued" in fields.dates or fields.issuer is not None


def _completes_the_label(rows: Sequence[PositionedLine], index: int, depth: int) -> bool:
    """Whether the row gives the revision, or a term of the cancels clause, that the rows above it lack."""
    terms = terms_in(rows[index].text)
    if index > depth + 1 or not any(term.kind in (TermKind.REVISION, TermKind.VERB, TermKind.SHEET) for term in terms):
        return False
    lines = [row.text for row in rows[: index + 1]]
    return line_kinds.is_label_part(lines[-1]) and read_label(lines) != read_label(lines[:-1])


def _repeats(fields: HeaderFields, taken: list[HeaderFields], above: Sequence[PositionedLine]) -> bool:
    """A second label or a second effective date is the body's: a check sheet's entry, or a promotion's term."""
    if fields.label and fields.label.revision is not None:
        labels = [found.label for found in taken if found.label and found.label.revision is not None]
        _, cancels = read_label([row.text for row in above])
        is_awaited = cancels is not None and not any(term.kind is TermKind.SHEET for term in cancels.terms)
        is_inner_page = any(term.of_total for term in fields.label.terms)
        if labels and fields.label.number != labels[0].number and not (is_awaited or is_inner_page):
            return True
    if fields.issuer is not None and any(found.issuer is not None for found in taken):
        return True
    dates = {name for found in taken for name, printed in found.dates.items() if printed}
    return len(fields.dates) == 1 and dates.issuperset(fields.dates) and not (fields.label or fields.cancels)


def _is_tight(rows: Sequence[PositionedLine], index: int) -> bool:
    return not index or abs(rows[index].top - rows[index - 1].top) < 1.6 * rows[index].size


def _is_one_paragraph(rows: Sequence[PositionedLine]) -> bool:
    return len(rows) < 5 and all(
        _is_tight(rows, index) or not rows[index - 1].text[-1:].islower() for index in range(len(rows))
    )


def _is_within_the_footer(rows: Sequence[PositionedLine], index: int) -> bool:
    """Whether, counting up from the foot, the row stands hard under the issued date or "Filed pursuant to ..."."""
    for above in range(index + 1, min(index + 4, len(rows))):
        if not _is_tight(rows, above):
            return False
        fields = line_kinds.read_fields(rows[above].text)
        if line_kinds.is_authority(rows[above].text) or (fields and fields.dates.get("issued")):
            return True
    return False


def _signs(row: PositionedLine) -> bool:
    text = row.text
    return line_kinds.names_an_issuer(text) or line_kinds.is_banner(text) or line_kinds.read_fields(text) is not None


def _is_heading(row: PositionedLine) -> bool:
    text = row.text
    marker = read_marker(text)
    if marker and marker.form in (MarkerForm.IN_FULL, MarkerForm.SECTION) and marker.rest:
        return not (line_kinds.section_named(text) or line_kinds.read_fields(text) or line_kinds.is_label_part(text))
    return is_check_sheet_heading(text) or is_contents_heading(text)


def _is_note(text: str) -> bool:
    return bool(_NOTE.match(text) or moves_in(text))
