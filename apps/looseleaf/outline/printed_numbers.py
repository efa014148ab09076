"""A second look for a section that the outline lacks, among all the numbers that open a line.

The outline takes only what fits its scheme. Before a section is called missing, anything that may be it must be seen.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.numerals import from_roman
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.markers import Marker, MarkerForm
from apps.looseleaf.outline.parser import markers_in
from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body

_REACH = 150  # numbered lines below a heading in which its paragraphs are looked for
_MAX_HEADINGS = 40  # with one number


class _Printed(NamedTuple):
    marker: Marker
    sheet: Sheet


class PrintedNumbers:
    """An index of every number that opens a line, whether or not the outline took it for a paragraph's."""

    def __init__(self, sheets: Sequence[Sheet], outline: Outline) -> None:
        self._sheets, self._outline = sheets, outline

    @cached_property
    def _lines(self) -> list[_Printed]:
        return [_Printed(marker, sheet) for sheet in self._sheets if not sheet.entries for marker in _markers(sheet)]

    @cached_property
    def _places(self) -> dict[tuple[str, ...], list[int]]:
        """II is filed under 2, and C3.3 under 3.3 as well."""
        places = defaultdict(list)
        for place, (marker, _) in enumerate(self._lines):
            number = marker.number
            figures = from_roman(number[0]) if number[0].isupper() else None
            for top in {number[0], str(figures or number.section or number[0])}:
                places[(top, *number[1:])].append(place)
        return places

    def sheet_with(self, number: ParagraphNumber, *, roman: bool = False, local: bool = False) -> Sheet | None:
        """The sheet that seems to hold this paragraph.

        `roman`: its section was cited as II. `local`: it was cited as "of this Rider", which has numbers of its own.
        """
        anywhere = local or self._outline.is_doubtful
        known = sum(self._outline.find(above) is not None for above in number.lineage)
        # Below a paragraph that the outline holds, it has seen all there is.
        shallowest = 1 if roman or anywhere else known + 1
        for depth in range(len(number), shallowest - 1, -1):
            for place in self._places.get(number[:depth], ())[:_MAX_HEADINGS]:
                if self._may_be_a_heading(self._lines[place].marker, roman, anywhere) and (
                    sheet := self._holding(place, number[depth:])
                ):
                    return sheet
        return None

    def has_item(self, label: str, sheets: Iterable[Sheet]) -> bool:
        """Whether a paragraph on one of these sheets has this letter or number."""
        return any(marker.number[-1] == label for sheet in sheets for marker in _markers(sheet))

    def _may_be_a_heading(self, marker: Marker, roman: bool, anywhere: bool) -> bool:
        opening = marker.rest.partition("\t")[0].partition(":")[0]
        if marker.form in (MarkerForm.IN_FULL, MarkerForm.SECTION):
            return marker.opens_like_a_title or not marker.rest
        if not marker.opens_like_a_title or "(" in marker.brackets:
            return False
        if anywhere:
            return marker.form is MarkerForm.ITEM or opening.isupper()
        return opening.isupper() and roman != marker.label.isdigit()

    def _holding(self, place: int, labels: tuple[str, ...]) -> Sheet | None:
        heading, sheet = self._lines[place]
        below = takewhile(lambda line: not _follows(line.marker, heading), self._lines[place + 1 : place + _REACH])
        for label in map(str.casefold, labels):
            items = (line for line in below if line.marker.form is MarkerForm.ITEM)
            found = next((line for line in items if line.marker.label.casefold() == label), None)
            if found is None:
                return None
            sheet = found.sheet
        return sheet


def _follows(marker: Marker, heading: Marker) -> bool:
    """Whether it opens the section after the heading's."""
    is_alike = marker.form is not MarkerForm.ITEM or (
        marker.brackets == heading.brackets and marker.rest[:20].isupper()
    )
    return is_alike and marker.number.section == heading.number.section + 1 > 1


@memoize_by_text
def _markers(body: Body) -> tuple[Marker, ...]:
    return tuple(marker for _, marker in markers_in(body))
