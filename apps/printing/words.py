"""The text of a line, in pieces that know their offset in the sheet, so that a writer can link or mark them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from apps.looseleaf.text.body import Line


class RedlineEdit(StrEnum):
    """How a redline shows a piece. The values are HTML's."""

    STRUCK = "del"
    INSERTED = "ins"


@dataclass(frozen=True, slots=True)
class Piece:
    """Text in one style, with its offset in the sheet."""

    text: str
    start: int  # in `Body.plain`
    bold: bool = False
    edit: RedlineEdit | None = None
    italic: bool = False
    underline: bool = False

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def between(self, start: int, end: int) -> "Piece":
        start = max(start, self.start)
        return replace(self, text=self.text[start - self.start : max(end - self.start, 0)], start=start)


@dataclass(frozen=True, slots=True)
class Words:
    """The text of one paragraph or cell, as pieces, and the symbols beside it."""

    pieces: tuple[Piece, ...] = ()
    symbols: tuple[str, ...] = ()  # change symbols that stand beside these words, not in the margin

    def __bool__(self) -> bool:
        return bool(self.pieces or self.symbols)

    @property
    def text(self) -> str:
        """In a redline, the words as they now read; or as they did, if all are struck."""
        standing = [piece for piece in self.pieces if piece.edit is not RedlineEdit.STRUCK]
        return "".join(piece.text for piece in standing or self.pieces)

    @property
    def bold(self) -> bool:
        return bool(self.pieces) and all(piece.bold or piece.text.isspace() for piece in self.pieces)

    def split(self, length: int) -> tuple["Words", "Words"]:
        """The first `length` characters and the rest, without the gap between them."""
        if not self.pieces:
            return Words(), self
        start, end, rest = self.pieces[0].start, self.pieces[-1].end, self.text[length:]
        resume = start + length + len(rest) - len(rest.lstrip())
        return Words(self.between(start, start + length)), Words(self.between(resume, end), self.symbols)

    def cut(self, offsets: Iterable[int]) -> Iterator[Piece]:
        """The pieces, cut further so that none runs across one of the offsets."""
        stops = sorted(offsets)
        for piece in self.pieces:
            start = piece.start
            for end in (*(stop for stop in stops if piece.start < stop < piece.end), piece.end):
                if end > start:
                    yield piece.between(start, end)
                start = end

    def between(self, start: int, end: int) -> tuple[Piece, ...]:
        return tuple(part for piece in self.pieces if (part := piece.between(start, end)).text)


def cells_of(line: Line, start: int) -> list[Words]:
    """The words of each cell of a line that begins at `start`. A paragraph is one cell."""
    cells = []
    for runs in line.runs():
        pieces: list[Piece] = []
        symbols: list[str] = []
        for run in runs:
            if run.symbol:
                symbols += run.text.split(",")
            else:
                pieces.append(Piece(run.text, start, run.bold, None, run.italic, run.underline))
                start += len(run.text)
        cells.append(Words(tuple(pieces), tuple(symbols)))
        start += 1  # the tab
    return cells
