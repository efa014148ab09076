"""Sheet text: the plain form in which a sheet's body is stored and edited.

Each line is a paragraph or, if it holds tabs, a table row. `**Words**` are bold. `[[N]]`, `[[M,T]]` or the
bar `[[|]]` at the end of a line stands in the margin; before a tab, it stands beside that cell's rate.
Italics, alignment and the shape of a table are given by layout codes.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

from apps.looseleaf.text.codes import CODE, GUARD, NAME_IN_BRACES, ROW_CODES, Code, codes_in

BAR = "|"
LINE_CACHE_SIZE = 8192  # lines: each stage of reading and checking asks the same things of them

_MARK = r"\[\[([A-Z]{1,2}(?:,[A-Z]{1,2}){0,8}|\|)\]\]"
_MARGIN = re.compile(rf"(?:^|(?<=.) ){_MARK}\Z", re.DOTALL)
_CELL_MARK = re.compile(rf" {_MARK}(?=\t|\Z)")
_TYPED_MARK = re.compile(r"\[\[ ?([A-Za-z]{1,2}(?: ?, ?[A-Za-z]{1,2}){0,8}|\|) ?\]\](?= ?\t| ?\Z)")
# Bare asterisks are footnote marks in rate tables, so bold must open on a word and close before a gap.
_BOLD = re.compile(r"\*\*(?<![\w*]\*\*)(?=[^\s*])((?:[^*\t]|\*(?!\*[^*]|\*\Z)){1,400}?)(?<=\S)\*\*(?![\w*])")
_INVISIBLE = re.compile(
    f"[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b-\u200d\ufeff\ud800-\udfff\ufffe\uffff]|{GUARD}(?!{NAME_IN_BRACES})"
)
_UNTIDY = ("[[", "  ", " \t", "\t ", " \n", "\n ", "\t\n")
_SPACES = re.compile(r"[^\S\t\n]+")


class TextRun(NamedTuple):
    """Words in one style, or the symbol beside a rate."""

    text: str
    bold: bool = False
    symbol: bool = False
    italic: bool = False
    underline: bool = False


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
        return "\t" in self.text or not ROW_CODES.isdisjoint(codes_in(self.text))

    @property
    def plain(self) -> str:
        """The words alone, without emphasis or symbols. Tabs stay."""
        text = self.text
        return _plain(text) if "**" in text or "[[" in text or GUARD in text else text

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
        return [[run for _, run in _runs(cell)] for cell in self.text.split("\t")]

    def codes(self) -> list[frozenset[Code]]:
        """The layout codes of each cell."""
        return [codes_in(cell) for cell in self.text.split("\t")]

    def offsets(self) -> list[int]:
        """Where each character of the plain words stands in the line as written."""
        offsets: list[int] = []
        at = 0
        for cell in self.text.split("\t"):
            for start, run in _runs(cell):
                offsets += () if run.symbol else range(at + start, at + start + len(run.text))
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
        return tuple(
            [_plain(text) if "**" in text or "[[" in text or GUARD in text else text for text, _ in self.lines]
        )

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


def without_markup(text: str) -> str:
    """Sheet text to be shown as it reads, with the symbols in its margin in parentheses."""
    return "\n".join(" ".join([line.plain, *(f"({each})" for each in line.symbols)]) for line in Body.parse(text).lines)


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
    plain = "\t".join(["".join(_BOLD.split(cell)) for cell in cells])
    # Merging the last cells of a row changes none of its words.
    return CODE.sub("", plain).rstrip("\t") if GUARD in plain else plain


def _runs(cell: str) -> Iterator[tuple[int, TextRun]]:
    """Each run, with its place in the cell as written."""
    beside_rate = _CELL_MARK.search(cell)
    words = cell[: beside_rate.start()] if beside_rate else cell
    at, opened = 0, set[str]()
    for index, piece in enumerate(_BOLD.split(words)):
        for position, part in enumerate(CODE.split(piece) if GUARD in piece else [piece]):
            if position % 2:
                opened = opened - {part[1:]} if part.startswith("/") else opened | {part}
            elif part:
                bold = index % 2 == 1 or Code.BOLD in opened
                yield at, TextRun(part, bold, False, Code.ITALIC in opened, Code.UNDERLINE in opened)
            at += len(Code(part).written if position % 2 else part)
        at += len("**")
    if beside_rate:
        yield beside_rate.start(1), TextRun(beside_rate[1], symbol=True)
