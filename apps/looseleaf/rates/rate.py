"""One entry in the register of rates."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum


class RateKind(StrEnum):
    MONEY = "money"
    PERCENT = "percent"
    INDIVIDUAL = "individual-case"
    MIRRORED = "mirrored"  # the sheet prints no figure, and points to another tariff
    UNREAD = "unread"


@dataclass(frozen=True)
class Rate:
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
