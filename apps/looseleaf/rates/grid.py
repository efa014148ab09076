"""The finder of a sheet's rate tables, with their headings and row labels, repaired where OCR cut them."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from apps.looseleaf.changes.tables import SheetTables
from apps.looseleaf.rates.figures import INDIVIDUAL
from apps.looseleaf.rates.footnotes import SIGN
from apps.looseleaf.rates.labels import clean_label, unnumbered
from apps.looseleaf.rates.steps import DATE
from apps.looseleaf.text.headings import is_title

WIDEST = 40  # cells; a line with more is read as running text
_WORDED = re.compile(r"[A-Za-z]{3}")
_STANDS_IN = re.compile(rf"(?:{SIGN})$|\$[^\W\d]|{INDIVIDUAL.pattern}")
_VALUE = re.compile(rf"\$|\d%|\d\.\d|^[\d.,]*\d$|^(?:{SIGN})$|{INDIVIDUAL.pattern}")
_CUT_WORD = re.compile(r"(?!(?:per|and|for|the|each|over|with|of|or|to|in|on|at|by|up)\b)[a-z]{2,}\b")
_CODE = re.compile(r"\([\d()/ ]*\)|\W*")
_NUMBERING = re.compile(r"\(?\w{1,3}[.)]|\d+(?:\.\d+)+|\W?\w")
_DEPENDENT = re.compile(rf"per |(?:first|(?:each )?additional)(?: \w+)?$|(?:\w+ ){{0,4}}{DATE}", re.IGNORECASE)


def is_row(text: str) -> bool:
    return 0 < text.count("\t") < WIDEST


def tables_in(texts: Sequence[str], sections: Collection[int]) -> Iterator[range]:
    """The line ranges of a sheet's tables.

    A table ends at a sentence or the heading of a section. It runs over subheadings if it resumes as it left off.
    """
    top = last = -1
    for line, text in enumerate(texts):
        is_heading = line in sections and not (is_row(text) and _VALUE.search(text.rpartition("\t")[2]))
        if top >= 0 and (is_heading or (_breaks_off(texts[last:line], text) if is_row(text) else not is_title(text))):
            yield range(top, last + 1)
            top = -1
        if is_row(text) and not (is_heading and _is_cut(text.split("\t"))):
            top, last = line if top < 0 else top, line
    if top >= 0:
        yield range(top, last + 1)


def _breaks_off(since: Sequence[str], row: str) -> bool:
    """Whether a row is no part of the table whose last row opens those lines."""
    follows_headings = since[0].count("\t") > 1 and not _has_rates(since[0].split("\t"))
    leeway = 2 if len(since) == 2 or follows_headings else 1
    resumes = abs(row.count("\t") - since[0].count("\t")) < leeway and _has_rates(row.split("\t"))
    return any(since[1:]) and not resumes


class RateTable:
    """One table. Its rows are counted from its top."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.rows = [text.split("\t") for text in texts]
        self._groups: list[list[str]] = []
        fixed, groups, width = [], list[str](), 0
        for cells in self.rows:
            group = _group(cells) if width > 2 or len(cells) == 1 else ""
            if not (group or _has_rates(cells)) and len(cells) > 1:
                groups = []
            self._groups.append(groups)
            if opens := group or _leads_on(cells):
                # One that ends in a colon stands over the others.
                groups = [*(each for each in groups[:1] if each.endswith(":") and not opens.endswith(":")), opens]
            width = max(width, len(cells))
            fixed.append("" if group or len(cells) == 1 else "\t".join(_repaired(cells)))
        self.tables = SheetTables(fixed)
        self.is_group = [not text for text in fixed]

    def columns(self, row: int) -> list[str]:
        cells = self.rows[row]
        is_aside = len(cells) == 2 and cells[0].endswith(":") and row and len(self.rows[row - 1]) > 2
        return [""] * len(cells) if self.is_group[row] or is_aside else self.tables.columns(row)

    def label(self, row: int, first_rate: int, marker: str) -> str:
        """What the cells before its first rate call the row. A mere unit or date takes its group's name as well."""
        cells, columns = self.rows[row][:first_rate], self.columns(row)
        if len(cells) > 1 and re.search(r"\b(?:to|through)\W*$", columns[1], re.IGNORECASE):
            low, high = cells[:2]
            return f"{low} and over" if re.search(r"(?i)\+|over|above|up$", high) or not high else f"{low} to {high}"
        if len(cells) > 1 and cells[1] and not cells[0]:
            cells[0] = self._ditto(row)
        names = [clean_label(unnumbered(cell, marker)) for cell in _rejoined(cells)]
        worded = [name for name, column in zip(names, columns, strict=False) if not _is_code(name, column)]
        own = ", ".join(worded) or next((name for name in names if name.isalnum()), "")
        depends = not own or _DEPENDENT.match(own)
        return ", ".join(filter(None, (*(map(clean_label, self._groups[row]) if depends else ()), own)))

    def _ditto(self, row: int) -> str:
        """A label that is printed once for several rows, each of which a second column tells apart."""
        above = next((cells for cells in reversed(self.rows[:row]) if cells[0]), [""])
        is_alike = len(above) == len(self.rows[row]) and _has_rates(above) and not _VALUE.search(above[1])
        return above[0] if is_alike and above[1] else ""


def _has_rates(cells: list[str]) -> bool:
    return any(map(_VALUE.search, cells[1:]))


def _is_code(cell: str, column: str) -> bool:
    """A plan's code, an item's number or a speck. Under a head, a lone figure or letter does name its row."""
    return bool(_CODE.fullmatch(cell) or (not column and _NUMBERING.fullmatch(cell)))


def _group(cells: list[str]) -> str:
    """The name of a row that has no rates of its own, and stands over others."""
    if _has_rates(cells) or any(map(_WORDED.search, cells[2:])):
        return ""
    worded = [cell for cell in cells if _WORDED.search(cell)]
    return worded[0] if len(worded) == 1 and (len(cells) == 1 or not _WORDED.search(cells[0])) else ""


def _leads_on(cells: list[str]) -> str:
    """The label of a row that prints no sum, or breaks off at a comma: a "Per minute" below it is its second line."""
    label = next(filter(_WORDED.search, cells[:2]), "")
    is_open = label.endswith(",") or (_has_rates(cells) and not re.search(r"\$ ?[\d.]|[\d%]$", "\t".join(cells)))
    return label if is_open and not _DEPENDENT.match(label) else ""


def _repaired(cells: list[str]) -> list[str]:
    """A row for `SheetTables`: a head with its words whole, or else with a sum for each mark that stands for one."""
    if not _has_rates(cells):
        return _rejoined(cells)
    return [cells[0], *("$0" if _STANDS_IN.match(cell) else cell for cell in cells[1:])]


def _is_cut(cells: list[str]) -> bool:
    return len(cells) == 2 and _CUT_WORD.fullmatch(cells[1]) is not None


def _rejoined(cells: list[str]) -> list[str]:
    """A word that spans two columns may be cut at the rule between them: "Stan", "dard"."""
    cells = list(cells)
    for left, right in pairwise(range(len(cells))):
        if re.fullmatch(r"[A-Za-z][a-z]{1,5}", cells[left]) and _CUT_WORD.match(cells[right]):
            cells[left], cells[right] = cells[left] + cells[right], ""
    return cells
