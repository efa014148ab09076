"""The parser of one sheet's outline: which lines open paragraphs, and the full number of each."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.front_matter.legend import read_legend
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline import item_levels
from apps.looseleaf.outline.item_levels import ListLevel
from apps.looseleaf.outline.markers import Marker, MarkerForm, read_marker
from apps.looseleaf.text.body import LINE_CACHE_SIZE, Body, Line
from apps.looseleaf.text.headings import is_title, same_meaning, without_continued

_EXPLAINS_NUMBERING = re.compile(r"levels of|numbering sequence|paragraph (?:numbering|coding)", re.IGNORECASE)
_AWAITS_A_NUMBER = re.compile(
    r"""(?:\b(?:sections?|paragraphs?|in|under|see|through|(?:pursuant|refer|according)\ to|accordance\ with
            |provisions\ of)|§|\d\.\d{1,2}\ (?:and|or))$""",
    re.VERBOSE | re.IGNORECASE,
)
_RUN_IN_END = re.compile(r" [-–—] |[:\t]|\. ")
NOWHERE = ParagraphNumber(())


class OutlinePosition(NamedTuple):
    """The position reached in the outline, which carries over from sheet to sheet."""

    number: ParagraphNumber = NOWHERE
    base: ParagraphNumber = NOWHERE  # the last number printed in full, down to its first letter
    levels: tuple[ListLevel, ...] = ()
    names_sections: bool = False


_Found = tuple[ParagraphNumber, tuple[int, str, str, bool, bool, bool]]  # a Paragraph, less its sheet


@memoize_by_text
def parse_outline(
    body: Body, place: OutlinePosition, path: tuple[str | None, ...]
) -> tuple[tuple[_Found, ...], OutlinePosition]:
    """The paragraphs on a sheet, and the position after it.

    `path` has the titles of the paragraphs that are still open, below the section: a running heading repeats one.
    """
    titles = zip(place.number.lineage[1:], path, strict=True)
    walk = _Walk(place, {number: title for number, title in titles if title is not None})
    found = tuple(walk.through(body))
    return found, OutlinePosition(walk.number, walk.base, walk.levels, walk.names_sections)


class _Walk:
    """Down one sheet."""

    def __init__(self, place: OutlinePosition, titles: dict[ParagraphNumber, str]) -> None:
        self.number, self.base, self.levels, self.names_sections = place
        self.titles = titles

    def through(self, body: Body) -> Iterator[_Found]:
        lines = body.lines
        marked = markers_in(body)
        left_off = self.number
        first_prose = _first_prose(lines)
        for position, (index, marker) in enumerate(marked):
            following = marked[position + 1][1] if position + 1 < len(marked) else None
            at_head = index <= first_prose
            before, before_levels = self.number, self.levels
            in_full = self._is_in_full(marker, lines[index], following, at_head)
            if in_full:
                self._go_to(marker.number)
            elif marker.form is MarkerForm.ITEM and self.base:
                self.levels = item_levels.levels_after(
                    self.levels, marker.label, marker.brackets, continued=marker.continued
                )
                self.number = ParagraphNumber(self.base + tuple([level.label for level in self.levels]))
            else:
                continue
            number, title = self.number, _title(lines[index], marker)
            is_heading = is_title(marker.rest)
            resumes = at_head and is_heading and number.holds(before)
            repeats = resumes and (len(number) == 1 or same_meaning(title, self.titles.get(number, "")))
            continued = marker.continued or (repeats and (len(number) == 1 or number.holds(left_off)))
            if continued and number.holds(before):
                # A running heading gives only part of the path; the next item goes on from the whole of it.
                self._go_to(before, before_levels)
            self.titles.setdefault(number, title)
            yield number, (index, marker.printed, title, in_full, continued, is_heading)

    def _go_to(self, number: ParagraphNumber, levels: tuple[ListLevel, ...] | None = None) -> None:
        if levels is None and "".join(number[1:] or "0").isdigit():
            levels = ()
        elif levels is None:
            figures = next((depth for depth, part in enumerate(number) if depth and not part.isdigit()), len(number))
            ways = [item_levels.readings(part) for part in number[figures:]]
            levels = tuple(way[-1 if depth > 1 else 0] for depth, way in enumerate(ways) if way)
        self.base = ParagraphNumber(number[: -len(levels)]) if levels else number
        self.number, self.levels = number, levels

    def _is_in_full(self, marker: Marker, line: Line, following: Marker | None, at_head: bool) -> bool:
        section = self.base.section
        if marker.form is MarkerForm.SECTION:
            # A tariff of sections may quote a commission's "Rule 7", or hold an agreement in articles.
            if marker.printed[:3].casefold() in ("rul", "art") and self.base and not self._follows_in_kind(marker):
                return False
            self.names_sections = True
            return True
        if marker.form is MarkerForm.IN_FULL:
            if marker.number.series != self.base.series and (marker.number.series or not marker.opens_like_a_title):
                return False  # T1.403 is a standard, unless the sections are lettered so
            nearby = marker.number.section in (section, section + 1)
            if marker.opens_like_a_title:
                return nearby or not line.is_row
            return _comes_next(self.number, marker.number) or (nearby and len(marker.number) > 2 and bool(marker.rest))
        return self._heads_a_section(marker, following, at_head, section)

    def _follows_in_kind(self, marker: Marker) -> bool:
        return self.names_sections and marker.number.section - self.base.section in (0, 1, 2) and marker.rest.isupper()

    def _heads_a_section(self, marker: Marker, following: Marker | None, at_head: bool, section: int) -> bool:
        """Whether "2. Rules" is a section, as opposed to the second item of a list."""
        is_bare_figure = marker.label.isdigit() and marker.brackets in ("", ".")
        if self.names_sections or not is_bare_figure or not is_title(marker.rest):
            return False
        value = int(marker.label)
        if following and following.form is MarkerForm.IN_FULL and following.number[0] == marker.label:
            return value != section or at_head
        return at_head and marker.rest.isupper() and value in (section, section + 1)


def markers_in(body: Body) -> list[tuple[int, Marker]]:
    """The lines that open with a number, less contents, legend, specimens and references broken across lines."""
    passed_over = {row.line for row in read_rows(body)} | {symbol.line for symbol in read_legend(body)}
    found: list[tuple[int, Marker]] = []
    previous, in_specimens = "", False
    explains = body.mentions("levels of", "numbering", "paragraph coding")
    for index, text in enumerate(body.texts):
        if not text:
            continue
        words = text.split(maxsplit=3) if in_specimens else []
        is_specimen = in_specimens and text[0].isdigit() and (len(words) < 4 or not words[1][0].isalpha())
        if not is_specimen:
            marker = read_marker(text) if index not in passed_over else None
            if marker and not (marker.form is not MarkerForm.ITEM and awaits_a_number(previous)):
                found.append((index, marker))
            in_specimens = explains and text.endswith((":", ".")) and _EXPLAINS_NUMBERING.search(text) is not None
        previous = text
    return _without_specimens(found, body)


def _without_specimens(found: list[tuple[int, Marker]], body: Body) -> list[tuple[int, Marker]]:
    """Numbers one under another, each a level below the last and none with any words, only show the numbering."""
    chains: list[list[tuple[int, Marker]]] = []
    for index, marker in found:
        last_index, last = chains[-1][-1] if chains else (0, None)
        extends = last and not (last.rest or marker.rest) and marker.label.startswith(last.label)
        if extends and not any(body.texts[last_index + 1 : index]):
            chains[-1].append((index, marker))
        else:
            chains.append([(index, marker)])
    return [each for chain in chains if len(chain) < 3 for each in chain]


@lru_cache(LINE_CACHE_SIZE)
def awaits_a_number(text: str) -> bool:
    """Whether a line ends in the middle of a reference, so that a number opening the next is no paragraph's."""
    if text.endswith((".", ")", ":", ";")) or not _AWAITS_A_NUMBER.search(text, max(0, len(text) - 16)):
        return False
    return not is_title(text) or any(word.islower() for word in text.split()[-2:])


def _comes_next(current: ParagraphNumber, number: ParagraphNumber) -> bool:
    """Whether `number` is a first child of `current`, or closely follows it or one of its ancestors."""
    for depth, part in enumerate(number):
        held = current[depth] if depth < len(current) else "0"
        if part != held:
            if not (part.isdigit() and held.isdigit()):
                return depth > 1
            return 0 < int(part) - int(held) <= min(depth + 1, 2) and set(number[depth + 1 :]) <= {"1"}
    return False


def _first_prose(lines: Sequence[Line]) -> int:
    """Running headings stand above this line, or on it."""
    for index, line in enumerate(lines):
        marker = read_marker(line.plain)
        if line.plain and not is_title(marker.rest if marker else line.plain):
            return index
    return len(lines)


def _title(line: Line, marker: Marker) -> str:
    if not is_title(marker.rest):
        runs = line.runs()[0][:2] if "**" in line.text else []
        bold = next((run.text for run in runs if run.bold and len(run.text) > len(marker.printed)), "")
        opening = bold.removeprefix(marker.printed) or _RUN_IN_END.split(marker.rest[:200])[0]
        return " ".join(opening.split()[:12]).strip(" -–—")
    return without_continued(marker.rest)
