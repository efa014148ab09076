"""Source lines, the common form that the reader of each format produces."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from enum import Enum, auto
from operator import attrgetter

from apps.looseleaf.text.body import Line
from apps.looseleaf.text.codes import GUARD

Progress = Callable[[int, int], None]  # pages done, and pages in all


class Zone(Enum):
    """Where on its page a line stood, if the file shows that for certain."""

    HEAD = auto()
    BODY = auto()
    FOOT = auto()
    STAMP = auto()


@dataclass(slots=True)
class SourceLine:
    """One line of a file, with whatever its format shows of its position and role."""

    text: str  # sheet text: cells apart by tabs, **bold**
    margin: tuple[str, ...] = ()
    page_break: bool = False  # a new page begins at this line
    heading: bool = False  # set off as a heading, by size or weight
    footnote: bool = False  # opens with a raised mark
    rule: bool = False  # a line drawn across the page
    indent: int = 0  # the column at which its words begin, after any paragraph number
    end: int = 0  # the column at which they end, or 0 if the source does not wrap its lines
    place: int = 0  # in the file, counting from 1: its page or, in a text file, its line
    zone: Zone | None = None
    whole: bool = False  # a whole paragraph or row, which is joined to no other line
    settled: bool = False  # its symbols were found by position, so a letter that ends its text is text
    scanned: bool = False  # read by OCR
    doubt: str = ""  # what staff should compare with the source, as a sentence

    @property
    def plain(self) -> str:
        text = self.text
        return Line(text).plain if "**" in text or "[[" in text or GUARD in text else text

    def copy(self) -> "SourceLine":
        return SourceLine(*_FIELDS(self))


_FIELDS = attrgetter(*(field.name for field in fields(SourceLine)))


@dataclass(frozen=True, slots=True)
class Extract:
    """What the reader of one kind of file hands to the shared stages."""

    lines: list[SourceLine]
    notes: tuple[str, ...] = ()  # what was inferred or left out, as sentences
    fixed_pages: bool = False  # every page break is in the lines, as in a PDF, so each page is one sheet
    letter: str = ""  # the text of the pages that are a cover letter or an order, and no sheets
