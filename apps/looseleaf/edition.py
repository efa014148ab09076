"""`Edition`, the value that the rules, screens and exports all start from."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, Generic, TypeVar

from apps.looseleaf.effect.gaps import RecordGaps
from apps.looseleaf.effect.notice_periods import NoticePeriod
from apps.looseleaf.effect.outcomes import TariffEnding
from apps.looseleaf.effect.replacements import ReplacedTariff
from apps.looseleaf.front_matter.contents import ContentsEntry, read_contents, rows_on
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.numbering.sheet_numbers import Series, SheetNumber
from apps.looseleaf.outline.builder import outline_of
from apps.looseleaf.outline.printed_numbers import PrintedNumbers
from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.references import Reference, Resolver
from apps.looseleaf.sheets import CheckSheetEntry, Sheet, as_headed, current_sheets

Result = TypeVar("Result")


class _derived(Generic[Result]):  # noqa: N801 - a decorator
    """A property that is worked out `once`. Python 3.11's `cached_property` would lock all other editions too."""

    def __init__(self, work: Callable[["Edition"], Result]) -> None:
        self.work = work

    def __get__(self, edition: "Edition", owner: type) -> Result:
        result = vars(edition)[self.work.__name__] = edition.once(self.work)
        return result


@dataclass(frozen=True)
class Edition:
    """Every sheet of one tariff at one moment, as an immutable value.

    The reader makes one from a file, and the record makes one for a date. Its outline, references, contents and check
    sheet are derived from the sheets' text when first asked for, and cached.
    """

    sheets: tuple[Sheet, ...]  # in binding order; a cancelled page left in follows its successor
    commission: str | None = None  # the state's code
    carrier: str = ""
    dba: str = ""
    designation: str = ""
    style: HouseStyle = field(default_factory=HouseStyle)
    legend: Mapping[str, str] = field(default_factory=dict)  # letter: meaning
    as_of: date | None = None
    ending: TariffEnding | None = None  # set once the whole tariff has ended, and so has no sheets
    draft: "Draft | None" = None  # set if this is the tariff as a draft filing would leave it
    replaced: ReplacedTariff | None = None  # set for a check, if it replaces another tariff in its entirety
    _worked_out: dict[object, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __getstate__(self) -> dict[str, Any]:
        """For the way back from a reader's process. Results of `once` stay behind: their keys are functions."""
        return vars(self) | {"_worked_out": {}}

    def dated(self, as_of: date) -> "Edition":
        """The same sheets on another day, sharing whatever is worked out from them."""
        edition = replace(self, as_of=as_of)
        vars(edition)["_worked_out"] = self._worked_out
        return edition

    def with_sheets(self, new: Iterable[Sheet]) -> "Edition":
        """A copy with these sheets replacing or added to its own, which must be in order. Pages left in stay."""
        sheets, place = list(self.sheets), self.style.binding.place
        for sheet in new:
            at = bisect_left(sheets, place(sheet.number), key=lambda held: place(held.number))
            is_taken = at < len(sheets) and sheets[at].number == sheet.number and not sheets[at].left_in
            sheets[at : at + is_taken] = [sheet]
        return replace(self, sheets=tuple(sheets))

    def merged(self, work: Callable[[Sequence[Sheet]], dict[SheetNumber, Result]]) -> dict[SheetNumber, Result]:
        return work(self.sheets)

    def standing_where(self, test: Callable[[Sheet], object]) -> list[Sheet]:
        return list(filter(test, self.by_number.values()))

    def sheets_where(self, test: Callable[[Sheet], object]) -> list[Sheet]:
        return list(filter(test, self.sheets))

    @_derived
    def by_number(self) -> Mapping[SheetNumber, Sheet]:
        return current_sheets(self.sheets, self.style.binding.place)

    @_derived
    def check_sheets(self) -> tuple[Sheet, ...]:
        """The sheets that the check sheet is printed on."""
        return tuple(sheet for sheet in self.sheets if sheet.entries and not sheet.left_in)

    @_derived
    def check_sheet(self) -> tuple[CheckSheetEntry, ...]:
        """The check sheet's entries as printed, duplicates included."""
        return tuple(entry for sheet in self.check_sheets for entry in sheet.entries)

    @_derived
    def complete(self) -> bool:
        """Whether the text of every sheet is held. If not, what seems missing may be on such a sheet."""
        return not any(self.gaps)

    @_derived
    def gaps(self) -> RecordGaps:
        sheets = self.sheets
        return RecordGaps(sum(not sheet.on_record for sheet in sheets), sum(sheet.last_known for sheet in sheets))

    @_derived
    def is_excerpt(self) -> bool:
        """Whether it is a schedule or a few sheets read from a file, with none of a whole tariff's front matter."""
        if not any(sheet.furniture for sheet in self.sheets) or self.check_sheet or self.contents:
            return False
        first = self.sheets[0].number
        begins_at_the_start = first.series is not Series.PREFIXED and (first.section, first.parts[:1]) <= (1, (1,))
        return not (first.is_title or (begins_at_the_start and not self.outline.is_doubtful))

    @_derived
    def contents(self) -> tuple[ContentsEntry, ...]:
        by_section = any(sheet.number.series is Series.BY_SECTION for sheet in self.sheets)
        return read_contents(list(filter(rows_on, self.sheets)), by_section)

    @_derived
    @gc_paused()
    def outline(self) -> Outline:
        return outline_of(self.sheets)

    @_derived
    @gc_paused()
    def references(self) -> tuple[Reference, ...]:
        return tuple([reference for sheet in self.sheets for reference in self._resolver.on(sheet)])

    def references_on(self, sheet: Sheet) -> list[Reference]:
        """The references on one sheet, without parsing the others for theirs."""
        return list(self._resolver.on(sheet))

    @_derived
    def _resolver(self) -> Resolver:
        return Resolver(self.sheets, self.outline, self.designation, self.is_excerpt)

    @property
    def printed_numbers(self) -> PrintedNumbers:
        return self._resolver.printed

    def once(self, work: Callable[..., Result], *context: Hashable) -> Result:
        """The cached result of `work(self, *context)`, which must not depend on the date. Do not change the result."""
        if (key := (work, context)) not in self._worked_out:
            self._worked_out.setdefault(key, work(self, *context))  # if two threads race, both get the first result
        result: Result = self._worked_out[key]
        return result

    def name(self, sheet: Sheet) -> str:
        return self.style.name(sheet.number)

    def label(self, sheet: Sheet) -> str:
        return as_headed(sheet, self.style.label(sheet.number, sheet.revision))


@dataclass(frozen=True)
class Draft:
    """What the checks need to know of a filing that is not yet filed."""

    before: Edition  # the tariff on the effective date, were this never filed
    filed_on: date  # the day that notice counts from
    effective: date
    notices: tuple[NoticePeriod, ...] = ()  # one for each kind of change
    whole_tariff: bool = False  # a new or replacement tariff, which takes no change symbols
    short_notice_reason: str = ""
    customer_notice_on: date | None = None
    overtakes: tuple[date, ...] = ()  # when each earlier filing takes effect that this one would come before
    # Each sheet that is built on a revision which takes effect later, with that revision's date.
    brings_early: Mapping[SheetNumber, date] = field(default_factory=dict)
    replaced_on: date | None = None  # when a replacement that is already on file takes effect
    unchanged: tuple[SheetNumber, ...] = ()  # the sheets that staff saved with the words that are on file
    displaced: Mapping[SheetNumber, Sheet] = field(default_factory=dict)  # if its sheets are substitutes
