"""A letter or a report: plain paragraphs and tables that run on over as many pages as they need."""

from dataclasses import dataclass
from enum import Enum, auto


class Setting(Enum):
    PLAIN = auto()
    LETTERHEAD = auto()  # centred, its first line in bold
    HEADING = auto()


@dataclass(frozen=True, slots=True)
class Passage:
    text: str  # printed as typed, each line end kept
    setting: Setting = Setting.PLAIN


@dataclass(frozen=True, slots=True)
class Grid:
    head: tuple[str, ...]  # repeated on each page
    rows: tuple[tuple[str, ...], ...]
    figures: frozenset[int] = frozenset()  # the columns set flush right


@dataclass(frozen=True, slots=True)
class Prose:
    title: str  # its bookmark, and the running head after its first page
    blocks: tuple[Passage | Grid, ...]
