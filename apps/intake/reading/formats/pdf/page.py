"""The value types of a printed page, upright, in points from its top left corner."""

from dataclasses import dataclass, field

MIN_SIZE = 0.01  # type may be squashed flat, and gaps are measured in its size


@dataclass(slots=True)
class Word:
    """A word on a page, with its box and its style."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    bold: bool = False
    slanted: bool = False  # set at an angle to the rest of the page, as a stamp is
    sure: bool = True  # False: OCR had its doubts
    face: int = 0  # the same for words of one typeface, size and color
    spaced: bool = True  # False: no space comes before it, so it may be the end of the word before
    laid_on: bool = False  # added on top of the finished page, as an annotation is


@dataclass(frozen=True, slots=True)
class Stroke:
    """A drawn line: a rule across the page, the edge of a cell, or a change bar."""

    left: float
    top: float
    right: float
    bottom: float

    @property
    def is_upright(self) -> bool:
        return self.bottom - self.top > self.right - self.left


@dataclass(slots=True)
class PrintedPage:
    """The words and drawn lines of one page of a PDF or a scan."""

    number: int  # in the file, counting from 1
    width: float
    height: float
    words: list[Word] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    scanned: bool = False
    left_out: list[str] = field(default_factory=list)  # what could not be read, such as "a picture"
    stored_text: str = ""  # what our own PDFs keep of a sheet that has layout codes
