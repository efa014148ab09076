"""The lines that every kind of file is reduced to, before anything is made of them."""

from dataclasses import dataclass, fields
from operator import attrgetter

from apps.looseleaf.body import Line


@dataclass(slots=True)
class SourceLine:
    text: str  # sheet text: cells apart by tabs, **bold**
    margin: tuple[str, ...] = ()
    page_break: bool = False  # a new page begins at this line
    heading: bool = False  # set off as a heading, by size or weight
    footnote: bool = False  # opens with a raised mark
    rule: bool = False  # a line drawn across the page
    indent: int = 0  # the column at which its words begin, after any paragraph number
    end: int = 0  # the column at which they end, or 0 if the source does not wrap its lines

    @property
    def plain(self) -> str:
        return Line(self.text).plain if "**" in self.text or "[[" in self.text else self.text

    def copy(self) -> "SourceLine":
        return SourceLine(*_FIELDS(self))


_FIELDS = attrgetter(*(field.name for field in fields(SourceLine)))
