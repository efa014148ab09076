"""The value types of the rate parser."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from typing import NamedTuple


class RateKind(StrEnum):
    MONEY = "money"
    PERCENT = "percent"
    INDIVIDUAL = "individual-case"
    MIRRORED = "mirrored"  # the sheet prints no figure, and points to another tariff
    UNREAD = "unread"


@dataclass(frozen=True)
class Rate:
    """One printed rate: its amount, its unit, what it is for, and where it stands on its sheet."""

    line: int
    start: int  # in the sheet's `body.plain`
    end: int
    section: str
    service: str  # the headings over it
    row: str  # or the subject of its sentence
    column: str
    printed: str
    amount: str | None  # in dollars or percent, with every printed digit
    kind: RateKind
    unit: str = ""
    starts: date | None = None  # of a dated step
    ends: date | None = None  # its last day
    grandfathered: bool = False
    note: str = ""  # its footnote, what it mirrors, or why it is unread
    condition: str = ""  # like "if monthly usage is less than $20.00"


class Figure(NamedTuple):
    """What stands where a rate does, before it is known what it is for."""

    start: int
    end: int
    kind: RateKind
    amount: str | None = None
    note: str = ""


class LabeledFigure(NamedTuple):
    """A figure with the labels that its own table or sentence gives it."""

    line: int
    figure: Figure  # placed in its line
    row: str
    column: str = ""
    wording: tuple[str, ...] = ()  # what may state its unit, nearest first
    caption: str = ""  # its table's own title
    step: str = ""  # what may state its dates
    condition: str = ""
