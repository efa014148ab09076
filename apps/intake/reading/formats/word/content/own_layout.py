"""The layout codes of a Word file that we wrote: emphasis, alignment, empty lines and the shape of its tables.

In other files such formatting is too loosely used to be taken for part of the tariff.
"""

from collections.abc import Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

from apps.intake.reading.formats.word.content.rows import WordCell
from apps.intake.reading.formats.word.ooxml.values import flag, value
from apps.intake.reading.formats.word.strips import WordStrip
from apps.looseleaf.text.body import Line, TextRun, mark
from apps.looseleaf.text.codes import ALIGNMENTS, GUARD, Code
from apps.looseleaf.text.grids import stated_rows
from apps.looseleaf.text.word_diff import diff_tokens
from apps.looseleaf.text.writing import write_cell

_SIDES = {"left": Code.LEFT, "start": Code.LEFT, "center": Code.CENTER, "right": Code.RIGHT, "end": Code.RIGHT}
_STATED, _BOXED = "StatedTable", "BoxedTable"


def add_layout(strip: WordStrip, typed: Sequence[TextRun], realigned: str) -> None:
    """Give a paragraph's strip its codes. `realigned` is an alignment that was set by hand, against its style."""
    if strip.is_blank and strip.style == "blank line":
        strip.text = Code.SPACE.written
    elif strip.text and "\t" not in strip.text:
        if any(run.bold or run.italic or run.underline for run in typed):
            symbols = Line.parse(strip.text).margin
            if GUARD in (coded := write_cell(_styled(strip.plain, typed))):
                strip.text = f"{coded} {mark(symbols)}" if symbols else coded
        by_style = next((side for side in ALIGNMENTS if strip.style.endswith(f" {side}")), None)
        if side := _SIDES.get(realigned) or by_style:
            strip.text = side.written + strip.text


def _styled(plain: str, typed: Sequence[TextRun]) -> list[TextRun]:
    """Each letter in the style in which it was typed. The gap after a number takes what its two sides share."""
    were = [run._replace(text=letter) for run in typed for letter in run.text]
    letters = [TextRun(letter) for letter in plain]
    for same, old, new in diff_tokens([each.text for each in were], plain):
        if same:
            letters[new] = were[old]
        elif plain[new] == " " and 0 < new.start < len(plain) - 1 and old.stop < len(were):
            sides = zip(letters[new.start - 1][1:], were[old.stop][1:], strict=True)
            letters[new.start] = TextRun(" ", *map(all, sides))
    return letters


def states_its_layout(table: Element) -> bool:
    return value(table, "tblPr/tblStyle") in (_STATED, _BOXED) or table.find("tr/tc/tcPr/vMerge") is not None


def add_row_layout(strip: WordStrip, table: Element, row: Element, cells: Sequence[WordCell], width: int) -> None:
    """Give a row's strip its codes. Its text has a cell for each of the `width` columns, less empty ones at the end."""
    places: list[str | Code] = [*strip.text.split("\t"), *[""] * width][: max(width, strip.text.count("\t") + 1)]
    for start, end in pairwise([*(cell.column for cell in cells), width]):
        places[start + 1 : end] = [place or Code.MERGED_LEFT for place in places[start + 1 : end]]
    for cell in cells:
        if cell.merged and value(cell.element, "tcPr/vMerge") != "restart":
            places[cell.column] = places[cell.column] or Code.MERGED_UP
    [strip.text] = stated_rows([places], flag(row, "trPr/tblHeader"), boxed=value(table, "tblPr/tblStyle") == _BOXED)
