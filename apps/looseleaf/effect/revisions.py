"""The choice of the revision of a sheet that is in effect on a date. It follows from dates alone."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from apps.looseleaf.effect.outcomes import EffectStatus, FilingTimeline


@dataclass(frozen=True, slots=True)
class RevisionDates:
    """The numbers and dates of one stored revision, without its text."""

    key: int
    revision: int | None
    recorded_on: date  # or the earlier day on which staff attest that it was in effect
    cancels: int | None = None
    effective: date | None = None
    left_in: bool = False
    cancelled_on: date | None = None  # when staff marked a left-in page cancelled
    timeline: FilingTimeline | None = None  # None if it was imported
    issuance: int | None = None  # what it went on file with: a filing, or substitute sheets for one
    displaces: "tuple[RevisionDates, ...]" = ()  # the earlier versions of this revision, oldest first
    displaced: bool = False

    @property
    def rank(self) -> int:
        return -1 if self.revision is None else self.revision

    @property
    def change_dates(self) -> set[date]:
        """The only days on which it can come or go."""
        days = self.timeline.change_dates if self.timeline else {self.effective or self.recorded_on}
        return days | {self.cancelled_on} if self.cancelled_on else days

    def held_back(self, on: date) -> EffectStatus | None:
        if self.displaced:
            return EffectStatus.DISPLACED
        status = self.timeline.status_on(on) if self.timeline else EffectStatus.IN_EFFECT
        return None if status is EffectStatus.IN_EFFECT else status

    def has_come(self, on: date) -> bool:
        return not self.held_back(on) if self.timeline else (self.effective or self.recorded_on) <= on

    def follows(self, earlier: "RevisionDates") -> bool:
        """Whether no other revision can have stood between that one and this."""
        return (self.rank - 1 if self.cancels is None else self.cancels) <= earlier.rank

    def substituted_by(self, later: "RevisionDates") -> "RevisionDates":
        return replace(later, displaces=(*self.displaces, replace(self, displaces=(), displaced=True)))

    def version_before(self, later: "RevisionDates") -> "RevisionDates":
        """The version of this revision that was on file when that one was filed. Keys rise in the order of filing."""
        return next((version for version in (self, *reversed(self.displaces)) if version.key < later.key), self)


@dataclass(frozen=True, slots=True)
class SheetInEffect:
    """The revision in effect at one sheet number on a date, with those that it cancels or overtook."""

    current: RevisionDates | None  # None: not on record
    previous: RevisionDates | None = None  # the revision that it replaced, if held
    left_in: tuple[RevisionDates, ...] = ()
    earlier: tuple[RevisionDates, ...] = ()  # what `previous` cancelled, and so on, to just below any that is held back
    # In effect but passed over, each with what it cancelled.
    overtook: tuple[tuple[RevisionDates, RevisionDates | None], ...] = ()
    last_known: bool = False  # a revision that we do not hold, or cannot date, may have replaced `current` by then


def sheet_in_effect(revisions: Iterable[RevisionDates], on: date) -> SheetInEffect | None:
    """What is in effect at one sheet number on a day. None only if the sheet is known not to have existed yet."""
    everything = sorted(revisions, key=lambda revision: (revision.rank, revision.key))
    if len(everything) == 1 and not (only := everything[0]).timeline and not only.left_in and only.has_come(on):
        return SheetInEffect(only)  # most sheets of a large tariff: imported, and never revised
    usable = [revision for revision in everything if not revision.held_back(on)]
    if gone := [page for page in usable if page.cancelled_on and all(other.left_in for other in usable)]:
        return _before_it_went(gone, on)
    line = _succession(usable)
    if not line or (line[0].revision == 0 and line[0].effective and not any(page.has_come(on) for page in usable)):
        return None
    current, is_sure = _current(line, on)
    left_in = tuple(
        page
        for page in usable
        if page.left_in and page is not current and page.has_come(on) and on < (page.cancelled_on or date.max)
    )
    if current is None or current.timeline is None:
        return SheetInEffect(current, _replaced(line, current) if current else None, left_in, last_known=not is_sure)
    numbered: dict[int | None, RevisionDates] = {page.rank: page for page in everything if not page.left_in}
    previous, *earlier = _built_on(current, numbered, on) or [None]
    passed = (page for page in line if page.timeline and (previous.rank if previous else -1) < page.rank < current.rank)
    overtook = tuple((page, numbered.get(page.cancels)) for page in passed)
    return SheetInEffect(current, previous, left_in, tuple(filter(None, earlier)), overtook, not is_sure)


def turning_days(revisions: Sequence[RevisionDates]) -> set[date]:
    """The only days on which `sheet_in_effect` can change its answer. A revision is sure on its own first day."""
    days = {day for page in revisions for day in page.change_dates}
    if len(revisions) > 1 or revisions[0].left_in:
        days |= {page.effective + timedelta(1) for page in revisions if page.effective}
    return days


def to_build_on(revisions: Iterable[RevisionDates], effective: date) -> RevisionDates | None:
    """What a new revision starts from and cancels: the latest on file that has not failed and will not be suspended."""
    usable = (
        page
        for page in revisions
        if not (
            page.left_in
            or (page.timeline and page.timeline.failed)
            or page.held_back(effective) is EffectStatus.SUSPENDED
        )
    )
    return max(usable, key=lambda page: page.rank, default=None)


def _built_on(
    current: RevisionDates, numbered: Mapping[int | None, RevisionDates], on: date
) -> list[RevisionDates | None]:
    chain: list[RevisionDates] = []
    while current.timeline and current.cancels in numbered and numbered[current.cancels].rank < current.rank:
        built_on, current = numbered[current.cancels].version_before(current), numbered[current.cancels]
        # Below a displaced text stands its substitute, which is what a later sheet should have in its place.
        chain += [built_on, current] if built_on.displaced else [current]
    deepest = max((depth for depth, page in enumerate(chain) if page.held_back(on)), default=-1)
    return list(chain[: deepest + 2])


def _succession(revisions: Sequence[RevisionDates]) -> list[RevisionDates]:
    """The revisions in turn. A page left in beside a higher revision had its own day, so it is one of them."""
    line = {revision.rank: revision for revision in revisions if not revision.left_in}
    highest = max(line, default=-1)
    for page in revisions:
        if 0 <= page.rank < highest:
            line.setdefault(page.rank, page)
    return [line[rank] for rank in sorted(line)]


def _current(line: Sequence[RevisionDates], on: date) -> tuple[RevisionDates | None, bool]:
    """The last revision to have come, and whether nothing can have replaced it."""
    successor = None
    for revision in reversed(line):
        if revision.has_come(on):
            is_next_known = successor is None or (successor.effective is not None and successor.follows(revision))
            return revision, is_next_known or on == revision.effective
        successor = revision
    return None, True


def _before_it_went(revisions: Sequence[RevisionDates], on: date) -> SheetInEffect | None:
    """For a sheet that had left the tariff by its `cancelled_on`, on a day that we do not know."""
    first = revisions[0]
    if any(on >= page.cancelled_on for page in revisions if page.cancelled_on):
        return None
    current, is_sure = _current(revisions, on)
    if current is None:
        return None if first.revision == 0 else SheetInEffect(None)
    return SheetInEffect(current, last_known=not is_sure or (current is revisions[-1] and on != current.effective))


def _replaced(line: Sequence[RevisionDates], current: RevisionDates) -> RevisionDates | None:
    # That a page was left in is only the reader's opinion, so no change is measured against one.
    earlier = [revision for revision in line if revision.rank < current.rank and not revision.left_in]
    return earlier[-1] if earlier and current.follows(earlier[-1]) else None
