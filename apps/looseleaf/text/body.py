"""Sheet text: the plain form in which a sheet's body is stored and edited.

Each line is a paragraph or, if it holds tabs, a table row. `**Words**` are bold. `[[N]]`, `[[M,T]]` or the
bar `[[|]]` at the end of a line stands in the margin; before a tab, it stands beside that cell's rate.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

BAR = "|"
LINE_CACHE_SIZE = 8192  # lines: each stage of reading and checking asks the same things of them

_MARK = r"\[\[([A-Z]{1,2}(?:,[A-Z]{1,2}){0,8}|\|)\]\]"
_MARGIN = re.compile(rf"(?:^|(?<=.) ){_MARK}\Z", re.DOTALL)
_CELL_MARK = re.compile(rf" {_MARK}(?=\t|\Z)")
_TYPED_MARK = re.compile(r"\[\[ ?([A-Za-z]{1,2}(?: ?, ?[A-Za-z]{1,2}){0,8}|\|) ?\]\](?= ?\t| ?\Z)")
# Bare asterisks are footnote marks in rate tables, so bold must open on a word and close before a gap.
_BOLD = re.compile(r"\*\*(?<![\w*]\*\*)(?=[^\s*])((?:[^*\t]|\*(?!\*[^*]|\*\Z)){1,400}?)(?<=\S)\*\*(?![\w*])")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b-\u200d\u2060\ufeff\ud800-\udfff\ufffe\uffff]")
_UNTIDY = ("[[", "  ", " \t", "\t ", " \n", "\n ", "\t\n")
_SPACES = re.compile(r"[^\S\t\n]+")


class TextRun(NamedTuple):
    """Words in one weight, or the symbol beside a rate."""

    text: str
    bold: bool = False
    symbol: bool = False


class Line(NamedTuple):
    """One line of sheet text: a paragraph or a table row, and the symbols in its margin."""

    text: str
    margin: tuple[str, ...] = ()  # change symbols, or BAR alone

    @classmethod
    def parse(cls, written: str) -> Self:
        match = _MARGIN.search(written, max(0, written.rfind("[[") - 1)) if written.endswith("]]") else None
        return cls(written[: match.start()], tuple(match[1].split(","))) if match else cls(written)

    def __str__(self) -> str:
        if not self.margin:
            return self.text
        return f"{self.text} {mark(self.margin)}" if self.text else mark(self.margin)

    @property
    def is_row(self) -> bool:
        return "\t" in self.text

    @property
    def plain(self) -> str:
        """The words alone, without emphasis or symbols. Tabs stay."""
        text = self.text
        return _plain(text) if "**" in text or "[[" in text else text

    @property
    def cells(self) -> list[str]:
        return self.plain.split("\t")

    @property
    def symbols(self) -> tuple[str, ...]:
        beside_rates = _CELL_MARK.findall(self.text) if "[[" in self.text else []
        letters = [letter for group in beside_rates for letter in group.split(",")] + list(self.margin)
        return tuple(dict.fromkeys(letter for letter in letters if letter != BAR))

    def runs(self) -> list[list[TextRun]]:
        """The runs of each cell; a paragraph is one cell."""
        return [list(_runs(cell)) for cell in self.text.split("\t")]

    def offsets(self) -> list[int]:
        """Where each character of the plain words stands in the line as written."""
        offsets: list[int] = []
        at = 0
        for cell, runs in zip(self.text.split("\t"), self.runs(), strict=True):
            position = at
            for run in (run for run in runs if not run.symbol):
                offsets += range(position + 2 * run.bold, position + 2 * run.bold + len(run.text))
                position += len(run.text) + 4 * run.bold
            at += len(cell) + 1
            offsets.append(at - 1)
        return offsets

    def unmarked(self) -> "Line":
        return Line(_CELL_MARK.sub("", self.text))

    def marked(self, margin: Iterable[str]) -> "Line":
        return Line(self.text, tuple(margin))


_BLANK = Line("")


class Span(NamedTuple):
    """A range of `Body.plain`."""

    start: int
    end: int


@dataclass(frozen=True)
class Body:
    """A sheet's text, parsed into lines."""

    lines: tuple[Line, ...]

    @classmethod
    def parse(cls, text: str) -> Self:
        """Parse sheet text. Any string parses, and `str` gives the same string back."""
        lines = text.split("\n")
        return cls(tuple([_BLANK if not line else Line.parse(line) if "]]" in line else Line(line) for line in lines]))

    def __str__(self) -> str:
        return "\n".join(map(str, self.lines))

    @cached_property
    def texts(self) -> tuple[str, ...]:
        """The plain words of each line."""
        return tuple([_plain(text) if "**" in text or "[[" in text else text for text, _ in self.lines])

    @cached_property
    def plain(self) -> str:
        return "\n".join(self.texts)

    @cached_property
    def folded(self) -> str:
        """The plain text in lower case, for a quick test of whether a slow pattern is worth trying."""
        return self.plain.casefold()

    def mentions(self, *words: str) -> bool:
        return any(map(self.folded.__contains__, words))

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        """Where each line stands in `plain`."""
        spans, start = [], 0
        for length in map(len, self.texts):
            spans.append(Span(start, start + length))
            start += length + 1
        return tuple(spans)

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        marked = (line for line in self.lines if line.margin or "[[" in line.text)
        return tuple(sorted({letter for line in marked for letter in line.symbols}))

    def unmarked(self) -> "Body":
        """A copy without change symbols, and without lines that had nothing else."""
        return Body(tuple(line.unmarked() for line in self.lines if line.text or not line.margin))


def mark(letters: Iterable[str]) -> str:
    return f"[[{','.join(letters)}]]"


def normalize_text(typed: str) -> str:
    """Typed or pasted text as sheet text: one kind of line end and space, and marks in their exact form."""
    if not typed.replace("\n", "").replace("\t", "").isprintable():
        typed = "\n".join(_SPACES.sub(" ", line) for line in _INVISIBLE.sub("", typed).splitlines())
    is_untidy = any(map(f"\n{typed}\n".__contains__, _UNTIDY))
    text = "\n".join([line and _tidy_line(line) for line in typed.split("\n")]) if is_untidy else typed
    return (re.sub(r"\n{3,}", "\n\n", text) if "\n\n\n" in text else text).strip("\n")


def _tidy_line(line: str) -> str:
    if "[[" in line:
        line = re.sub("  +", " ", line)
        line = _TYPED_MARK.sub(lambda found: " " + found[0].upper().replace(" ", ""), line)
    if "  " in line or " \t" in line or "\t " in line:
        line = "\t".join(" ".join(cell.split()) for cell in line.split("\t"))
    return line.strip(" ").rstrip("\t")


@lru_cache(LINE_CACHE_SIZE)
def _plain(text: str) -> str:
    cells = (_CELL_MARK.split(cell)[0] for cell in text.split("\t"))
    return "\t".join(["".join(_BOLD.split(cell)) for cell in cells])


def _runs(cell: str) -> Iterator[TextRun]:
    beside_rate = _CELL_MARK.search(cell)
    words = cell[: beside_rate.start()] if beside_rate else cell
    for index, piece in enumerate(_BOLD.split(words)):
        if piece:
            yield TextRun(piece, bold=index % 2 == 1)
    if beside_rate:
        yield TextRun(beside_rate[1], symbol=True)
