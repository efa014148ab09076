"""Detection of tables typed with tabs and spaces, as opposed to paragraphs that those only indent."""

import re
from collections.abc import Sequence
from itertools import groupby

from apps.intake.reading.formats.word.ooxml.lists import BULLET
from apps.intake.reading.formats.word.strips import Extent, WordStrip
from apps.looseleaf.front_matter.check_sheet_text import opens_with_an_entry
from apps.looseleaf.outline.markers import MarkerForm, read_marker

# Typists put two spaces after a period, so it takes three to separate columns, and after a period five.
_SPACES = re.compile(r"(?<=[^\s.:;,?!$]) {3,}(?=\S)|(?<=[^\s$]) {5,}(?=\S)|(?<=[.:]) {3,}(?=[$(|])")
_LEADER = re.compile(r"(?<![.… ])(?: ?\.){4,} ?|(?<![.… ]) ?…{2,}\.* ?")
_PROSE = 45  # characters


def split_cells(text: str) -> list[str]:
    """A line's cells, including the empty ones between consecutive tabs."""
    if ".." in text or ". . " in text or "…" in text:
        text = _LEADER.sub(lambda found: "\t" if text[found.end() :].strip() else found[0], text)
    return (_SPACES.sub("\t", text) if "   " in text else text).split("\t")


def belongs_with(cell: str, following: str, *, opens_line: bool, wraps: bool = False) -> str | None:
    """What joins two cells that are one: a number and its paragraph, a dollar sign and its figure."""
    if cell == "$" and re.match(r"[\d.]", following):
        return ""
    if opens_line and _is_number_of(cell, following):
        return " "
    is_prose = wraps and len(cell) > _PROSE and (following[:1].islower() or len(following) > _PROSE)
    return " " if is_prose else None


def _is_number_of(cell: str, words: str) -> bool:
    if cell in (BULLET, "-", "–", "*", "**", "†") or (cell and not cell.strip("⁰¹²³⁴⁵⁶⁷⁸⁹")):
        return True
    marker = read_marker(f"{cell} {words}") if len(cell) < 25 else None
    if marker is None or marker.printed.strip() != cell or opens_with_an_entry(f"{cell}\t{words}"):
        return False
    if marker.form is MarkerForm.BARE:
        return len(words) > _PROSE or (words.isupper() and len(words) > 8)
    is_worded = words[:1].isalpha() or words[:1] in '"“[-–' or words.count(" ") > 3
    return is_worded or marker.opens_like_a_title or read_marker(words) is not None


def align_tab_rows(strips: Sequence[WordStrip]) -> None:
    """Give each row of a table made with tabs its empty cells, so that a rate stays under its heading."""
    printed = (strip for strip in strips if strip.text or strip.turn)
    for _, group in groupby(printed, lambda strip: len(strip.reaches) > 1):
        rows = list(group)
        columns = max((row.reaches for row in rows), key=len)
        for row in rows:
            if 1 < len(row.reaches) < len(columns):
                places = [_nearest(reach, columns) for reach in row.reaches]
                if places == sorted(set(places)):
                    cells = dict(zip(places, row.text.split("\t"), strict=True))
                    row.text = "\t".join(cells.get(place, "") for place in range(places[-1] + 1))
            row.reaches = ()


def _nearest(reach: Extent, columns: Sequence[Extent]) -> int:
    def distance(column: Extent) -> float:
        return min(abs(column.left - reach.left), abs(column.right - reach.right), abs(sum(column) - sum(reach)) / 2)

    return min(range(len(columns)), key=lambda index: distance(columns[index]))
