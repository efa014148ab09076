"""`Sheet`, one revision of one sheet as a value, and its parts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from apps.looseleaf.effect.outcomes import EffectStatus
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.text.body import Body


class NumberSource(StrEnum):
    """Where a sheet's number came from."""

    PRINTED = "printed"
    INFERRED = "inferred"
    CONFIRMED = "confirmed"


class CheckSheetEntry(NamedTuple):
    """One line of a check sheet: a sheet number, its revision, and whether it has an asterisk."""

    sheet: SheetNumber
    revision: int | None
    in_filing: bool = False  # the asterisk


@dataclass(frozen=True, slots=True)
class Masthead:
    """The names that head a sheet. One on file keeps those that it was filed under."""

    carrier: str
    dba: str
    designation: str


def full_name(carrier: str, dba: str) -> str:
    return f"{carrier} d/b/a {dba}" if dba else carrier


@dataclass(frozen=True)
class Sheet:
    """One revision of one sheet, as an immutable value: its number, text, dates and stamps.

    It is stored as the model `SheetRevision`. The model named `Sheet` is only the number that revisions share.
    """

    number: SheetNumber
    revision: int | None = 0
    text: str = ""
    cancels: int | None = None
    number_source: NumberSource = NumberSource.PRINTED
    issued: date | None = None
    effective: date | None = None
    issuer: str = ""  # the footer's lines: officer, title, address
    entries: tuple[CheckSheetEntry, ...] = ()  # what it lists, if it is part of the check sheet
    stamps: tuple[str, ...] = ()
    furniture: tuple[str, ...] = ()  # header and footer as the source file had them, so that nothing is lost
    left_in: bool = False  # seemingly a cancelled page that was left beside its successor
    on_record: bool = True  # False: the sheet stood on this date, or may have, but its text then is not held
    masthead: Masthead | None = field(default=None, compare=False)  # None: the tariff's names of today
    drafted: bool = False  # part of a filing that is not yet filed
    issuance: int | None = None  # which filing brought it, counting up; None if it was imported
    held_back: EffectStatus | None = None  # of an earlier revision: why it is not in effect
    overtook: "tuple[Sheet, ...]" = field(default=(), compare=False, repr=False)  # in effect, but never built on
    previous: "Sheet | None" = field(default=None, compare=False, repr=False)  # what it replaced, if held
    key: int | None = field(default=None, compare=False)  # the stored revision, for links back to the record
    scanned: bool = field(default=False, compare=False)  # read by OCR, and not yet compared with its source
    last_known: bool = field(default=False, compare=False)  # a revision that we lack may have replaced it by this date
    headed_substitute: bool = False  # its header says "Substitute"

    def __hash__(self) -> int:
        return hash((self.number, self.text))

    @cached_property
    def body(self) -> Body:
        return Body.parse(self.text)

    @property
    def symbols(self) -> tuple[str, ...]:
        return _symbols(self)

    @property
    def cancelled_text(self) -> str | None:
        return self.previous.text if self.previous else None

    @property
    def is_guess(self) -> bool:
        """Whether staff must confirm its number or revision before anything is printed on the strength of it."""
        return self.inferred or self.revision is None

    @property
    def inferred(self) -> bool:
        return self.number_source is NumberSource.INFERRED


def as_headed(sheet: Sheet, label: str) -> str:
    return f"Substitute {label}" if sheet.headed_substitute else label


def current_sheets(
    sheets: Iterable[Sheet], place: Callable[[SheetNumber], Any] | None = None
) -> dict[SheetNumber, Sheet]:
    """In order, the sheet that stands at each number: not the cancelled page left beside it."""
    standing: dict[SheetNumber, Sheet] = {}
    for sheet in sorted(sheets, key=lambda sheet: sheet.left_in):
        standing.setdefault(sheet.number, sheet)
    return {number: standing[number] for number in sorted(standing, key=place)}


@memoize_by_text
def _symbols(body: Body) -> tuple[str, ...]:
    return body.symbols
