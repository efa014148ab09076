"""Sheet text: the plain form in which a sheet's body is stored and edited.

Each line is a paragraph or, if it holds tabs, a table row. `**Words**` are bold. `[[N]]`, `[[M,T]]` or the
bar `[[|]]` at the end of a line stands in the margin; before a tab, it stands beside that cell's rate.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

BAR = "|"

_MARK = r"\[\[([A-Z]{1,2}(?:,[A-Z]{1,2}){0,8}|\|)\]\]"
_MARGIN = re.compile(rf"(?:^|(?<=.) ){_MARK}\Z", re.DOTALL)
_CELL_MARK = re.compile(rf" {_MARK}(?=\t|\Z)")
_TYPED_MARK = re.compile(r"\[\[ ?([A-Za-z]{1,2}(?: ?, ?[A-Za-z]{1,2}){0,8}|\|) ?\]\](?= ?\t| ?\Z)")
# Bare asterisks are footnote marks in rate tables, so bold must open on a word and close before a gap.
_BOLD = re.compile(r"(?<![\w*])\*\*(?=[^\s*])((?:[^*\t]|\*(?!\*[^*]|\*\Z)){1,400}?)(?<=\S)\*\*(?![\w*])")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b-\u200d\u2060\ufeff\ud800-\udfff\ufffe\uffff]")
_SPACES = re.compile(r"[^\S\t\n]+")


@dataclass(frozen=True, slots=True)
class Run:
    """Words in one weight, or the symbol beside a rate."""

    text: str
    bold: bool = False
    symbol: bool = False


@dataclass(frozen=True)
class Line:
    text: str
    margin: tuple[str, ...] = ()  # change symbols, or BAR alone

    @classmethod
    def parse(cls, written: str) -> Self:
        match = _MARGIN.search(written) if written.endswith("]]") else None
        return cls(written[: match.start()], tuple(match[1].split(","))) if match else cls(written)

    def __str__(self) -> str:
        if not self.margin:
            return self.text
        return f"{self.text} {mark(self.margin)}" if self.text else mark(self.margin)

    @property
    def is_row(self) -> bool:
        return "\t" in self.text

    @cached_property
    def plain(self) -> str:
        """The words alone, without emphasis or symbols. Tabs stay."""
        if "**" not in self.text and "[[" not in self.text:
            return self.text
        return "\t".join("".join(run.text for run in cell if not run.symbol) for cell in self.runs())

    @property
    def cells(self) -> list[str]:
        return self.plain.split("\t")

    @property
    def symbols(self) -> tuple[str, ...]:
        beside_rates = _CELL_MARK.findall(self.text) if "[[" in self.text else []
        letters = [letter for group in beside_rates for letter in group.split(",")] + list(self.margin)
        return tuple(dict.fromkeys(letter for letter in letters if letter != BAR))

    def runs(self) -> list[list[Run]]:
        """The runs of each cell; a paragraph is one cell."""
        return [list(_runs(cell)) for cell in self.text.split("\t")]

    def unmarked(self) -> "Line":
        return Line(_CELL_MARK.sub("", self.text))

    def marked(self, margin: Iterable[str]) -> "Line":
        return replace(self, margin=tuple(margin))


@dataclass(frozen=True, slots=True)
class Span:
    """A stretch of `Body.plain`."""

    start: int
    end: int


@dataclass(frozen=True)
class Body:
    lines: tuple[Line, ...]

    @classmethod
    def parse(cls, text: str) -> Self:
        """Any string parses, and `str` gives the same string back."""
        return cls(tuple(map(Line.parse, text.split("\n"))))

    def __str__(self) -> str:
        return "\n".join(map(str, self.lines))

    @cached_property
    def plain(self) -> str:
        return "\n".join(line.plain for line in self.lines)

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        """Where each line stands in `plain`."""
        spans, start = [], 0
        for line in self.lines:
            spans.append(Span(start, start + len(line.plain)))
            start += len(line.plain) + 1
        return tuple(spans)

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        return tuple(sorted({letter for line in self.lines for letter in line.symbols}))

    def unmarked(self) -> "Body":
        """Without change symbols, and without lines that held nothing else."""
        return Body(tuple(line.unmarked() for line in self.lines if line.text or not line.margin))


def mark(letters: Iterable[str]) -> str:
    return f"[[{','.join(letters)}]]"


def tidy(typed: str) -> str:
    """Typed or pasted text as sheet text: one kind of line end and space, and marks in their exact form."""
    lines = (_SPACES.sub(" ", line) for line in _INVISIBLE.sub("", typed).splitlines())
    lines = (_TYPED_MARK.sub(lambda found: " " + found[0].upper().replace(" ", ""), line) for line in lines)
    lines = ("\t".join(" ".join(cell.split()) for cell in line.split("\t")).rstrip("\t") for line in lines)
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip("\n")


def _runs(cell: str) -> Iterator[Run]:
    beside_rate = _CELL_MARK.search(cell)
    words = cell[: beside_rate.start()] if beside_rate else cell
    for index, piece in enumerate(_BOLD.split(words)):
        if piece:
            yield Run(piece, bold=index % 2 == 1)
    if beside_rate:
        yield Run(beside_rate[1], symbol=True)
