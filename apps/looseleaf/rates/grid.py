"""Where a sheet's tables are, and their heads and row labels, mended where OCR has cut through them."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from apps.looseleaf.changes.tables import Tables
from apps.looseleaf.headings import is_title
from apps.looseleaf.rates.figures import INDIVIDUAL
from apps.looseleaf.rates.labels import tidy, unnumbered
from apps.looseleaf.rates.steps import DATE

WIDEST = 40  # cells; a line with more is read as running text
_WORDED = re.compile(r"[A-Za-z]{3}")
_VALUE = re.compile(rf"\$|\d%|\d\.\d|^[\d.,*]*[\d*]$|{INDIVIDUAL.pattern}")
_CUT_WORD = re.compile(r"(?!(?:per|and|for|the|each|over|with|of|or|to|in|on|at|by|up)\b)[a-z]{2,}\b")
_CODE = re.compile(r"[\d()/ ]*\)|\(?\w{1,3}[.)]|\d+(?:\.\d+)+|\W*|\W?[^\d\s]\W?")
_DATED = re.compile(rf"(?:\w+ ){{0,3}}{DATE}", re.IGNORECASE)


def is_row(text: str) -> bool:
    return 0 < text.count("\t") < WIDEST


def tables_in(texts: Sequence[str], headings: Collection[int]) -> Iterator[range]:
    """A table runs over blank lines and single subheadings, as far as a sentence or the heading of a section."""
    top = last = -1
    for line, text in enumerate(texts):
        between = 0 < line < len(texts) - 1 and is_row(texts[line - 1]) and is_row(texts[line + 1])
        ends = line in headings and not _VALUE.search(unnumbered(text).rpartition("\t")[2])
        if top >= 0 and (ends or (text and not is_row(text) and not (between and is_title(text)))):
            yield range(top, last + 1)
            top = -1
        if is_row(text) and not (ends and _is_cut(text.split("\t"))):
            top, last = line if top < 0 else top, line
    if top >= 0:
        yield range(top, last + 1)


class Grid:
    """One table. Its rows are counted from its top."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.rows = [text.split("\t") for text in texts]
        self._groups: list[tuple[str, ...]] = []
        mended, groups, width, after_group = [], list[str](), 0, False
        for cells in self.rows:
            group = _group(cells) if width > 2 else ""
            if group:
                # One that ends in a colon stands over the others.
                outer = [each for each in groups[:1] if each.endswith(":") and not group.endswith(":")]
                groups = [*outer, group]
            elif len(cells) > 1 and not any(map(_VALUE.search, cells[1:])):
                cells, groups = _rejoined(cells), groups if after_group else []  # noqa: PLW2901
            width, after_group = max(width, len(cells)), bool(group)
            mended.append("" if group else "\t".join(cells))
            self._groups.append(tuple(groups))
        self.tables = Tables(mended)
        self.is_group = [not text for text in mended]

    def columns(self, row: int) -> list[str]:
        return [""] * len(self.rows[row]) if self.is_group[row] else self.tables.columns(row)

    def label(self, row: int, first_rate: int) -> str:
        """What the cells before its first rate call the row. One that is only a unit or a date takes its group's name."""
        cells, columns = self.rows[row][:first_rate], self.columns(row)
        if len(cells) > 1 and re.search(r"\b(?:to|through)\W*$", columns[1], re.IGNORECASE):
            low, high = cells[:2]
            return f"{low} and over" if re.search(r"(?i)\+|over|above|up$", high) or not high else f"{low} to {high}"
        cells = _rejoined(cells)
        named = [tidy(unnumbered(cell) if cell[:1] == "(" or not at else cell) for at, cell in enumerate(cells)]
        worded = [name for name, cell in zip(named, cells, strict=True) if name and not _CODE.fullmatch(cell)]
        own = ", ".join(worded) or next((cell for cell in cells if re.fullmatch(r"[A-Z]|[\d.]+", cell)), "")
        depends = own.lower().startswith(("per ", "each ")) or _DATED.match(own) or not own
        return ", ".join(filter(None, (*(map(tidy, self._groups[row]) if depends else ()), own)))


def _group(cells: list[str]) -> str:
    """The name of a row that has no rates of its own, and stands over others."""
    if any(map(_WORDED.search, cells[2:])) or any(cell.startswith("$") for cell in cells):
        return ""
    worded = [cell for cell in cells if _WORDED.search(cell)]
    is_alone = len(worded) == 1 and (len(cells) == 1 or not _WORDED.search(cells[0]))
    return worded[0] if is_alone and not _VALUE.search(worded[0]) else ""


def _is_cut(cells: list[str]) -> bool:
    return len(cells) == 2 and _CUT_WORD.fullmatch(cells[1]) is not None


def _rejoined(cells: list[str]) -> list[str]:
    """A word that spans two columns may be cut at the rule between them: "Stan", "dard"."""
    cells = list(cells)
    for left, right in pairwise(range(len(cells))):
        if re.fullmatch(r"[A-Z][a-z]{1,5}", cells[left]) and _CUT_WORD.match(cells[right]):
            cells[left], cells[right] = cells[left] + cells[right], ""
    return cells
