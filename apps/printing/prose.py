"""The value types of a letter or a report: paragraphs and tables that run over as many pages as they need."""

from dataclasses import dataclass
from enum import Enum, auto


class ProseStyle(Enum):
    PLAIN = auto()
    LETTERHEAD = auto()  # centered, its first line in bold
    HEADING = auto()


@dataclass(frozen=True, slots=True)
class ProseParagraph:
    text: str  # printed as typed, each line end kept
    setting: ProseStyle = ProseStyle.PLAIN


@dataclass(frozen=True, slots=True)
class ProseTable:
    head: tuple[str, ...]  # repeated on each page
    rows: tuple[tuple[str, ...], ...]
    figures: frozenset[int] = frozenset()  # the columns set flush right


@dataclass(frozen=True, slots=True)
class Prose:
    """A letter or a report, ready for any writer."""

    title: str  # its bookmark, and the running head after its first page
    blocks: tuple[ProseParagraph | ProseTable, ...]
