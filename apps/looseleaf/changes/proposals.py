"""The changes on each sheet of a filing, before any letter is chosen. Marking and checking both start here."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import groupby

from apps.looseleaf.changes.alignment import LinePair, diff_lines, line_signature
from apps.looseleaf.changes.amounts import SheetAmounts
from apps.looseleaf.changes.marks import is_running_heading
from apps.looseleaf.changes.quantities import QuantityKind
from apps.looseleaf.changes.rates import RateChange, change_of
from apps.looseleaf.changes.relocation import UnmatchedLine, find_moves
from apps.looseleaf.changes.symbol_lookup import ChangeKind
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.headings import is_reserved, without_continued
from apps.looseleaf.text.moved_notes import MoveDirection


@dataclass(frozen=True)
class Proposal:
    """One change that needs a symbol, with the kinds of change that it is."""

    line: int  # in the new text; for a stretch taken out, the line that it followed, or -1
    old: str
    new: str
    kinds: frozenset[ChangeKind]  # those that are sure
    rates: tuple[RateChange, ...] = ()
    taken_out: tuple[int, ...] = ()  # the lines of the old text
    room: range = range(0)  # the lines of the new text among which they stood
    deleted: tuple[int, ...] = ()  # those taken out that were not moved elsewhere
    origin: tuple[SheetNumber, int] | None = None  # for a line that changed or moved, its old sheet and line

    @property
    def question(self) -> str:
        return next((rate.question for rate in self.rates if rate.kind is None), "")

    @property
    def to_mark(self) -> frozenset[ChangeKind]:
        """The kinds of change to give symbols. While a question is open, no letter speaks of the bill."""
        return (
            self.kinds - {ChangeKind.INCREASE, ChangeKind.REDUCTION, ChangeKind.TEXT} if self.question else self.kinds
        )


@dataclass
class RevisedSheet:
    """One sheet of a filing: its old and new text, and the changes between them."""

    old: Body
    new: Body
    proposals: list[Proposal] = field(default_factory=list)
    moves: set[tuple[MoveDirection, SheetNumber]] = field(default_factory=set)  # the other sheets that it must name


def propose(sheets: Mapping[SheetNumber, tuple[str | None, str]]) -> dict[SheetNumber, RevisedSheet]:
    """The changes on each sheet.

    From the cancelled text, if any, and the new text of each sheet. Marks in either are ignored.
    """
    revised = {
        number: RevisedSheet(Body.parse(old or ""), Body.parse(new)) for number, (old, new) in sorted(sheets.items())
    }
    filing = _Filing(revised)
    for number, sheet in revised.items():
        sheet.proposals = list(filing.proposals(number))
    for (number, _), (origin, _) in filing.origins.items():
        if origin != number:
            revised[number].moves.add((MoveDirection.FROM, origin))
            revised[origin].moves.add((MoveDirection.TO, number))
    return revised


def _line_pairs(old: Body, new: Body) -> list[LinePair]:
    """A line of the contents that keeps its section is the same line, however its title changes."""
    pairs: list[LinePair] = []
    was_for, now_for = ({row.line: row.section for row in read_rows(body) if row.section} for body in (old, new))
    for was, now in diff_lines(old, new):
        gone = pairs[-1].old if pairs and pairs[-1].new is None else None
        if was is None and now in now_for and gone in was_for and was_for[gone] == now_for[now]:
            pairs[-1] = LinePair(gone, now)
        else:
            pairs.append(LinePair(was, now))
    return pairs


class _Filing:
    def __init__(self, sheets: Mapping[SheetNumber, RevisedSheet]) -> None:
        self.sheets = sheets
        self.pairs = {number: _line_pairs(sheet.old, sheet.new) for number, sheet in sheets.items()}
        self.before = {number: SheetAmounts(sheet.old) for number, sheet in sheets.items()}
        self.after = {number: SheetAmounts(sheet.new) for number, sheet in sheets.items()}
        moves = find_moves(list(self._loose(0)), list(self._loose(1)))
        self.origins = {(new.sheet, new.line): (old.sheet, old.line) for new, old in moves.items()}
        self.departed = set(self.origins.values())

    def _loose(self, side: int) -> Iterator[UnmatchedLine]:
        for number, sheet in self.sheets.items():
            texts = (sheet.old, sheet.new)[side].texts
            placed = ((line, pair) for pair in self.pairs[number] if (line := pair[side]) is not None)
            for rank, (line, (was, now)) in enumerate(placed):
                if was is None or now is None:
                    yield UnmatchedLine(number, line, rank, texts[line], reworded=False)
                elif line_signature(sheet.old.texts[was]).frame != line_signature(sheet.new.texts[now]).frame:
                    yield UnmatchedLine(number, line, rank, texts[line], reworded=True)

    def proposals(self, number: SheetNumber) -> Iterator[Proposal]:
        sheet = self.sheets[number]
        runs = [(kept, list(run)) for kept, run in groupby(self._pairs(number), lambda pair: None not in pair)]
        last = -1
        for position, (kept, run) in enumerate(runs):
            lines = () if kept else tuple(was for was, _ in run if was is not None)
            if any(now is not None for _, now in run):  # text in a place that was reserved for it deletes nothing
                lines = tuple(was for was in lines if not is_reserved(line_signature(sheet.old.texts[was]).wording))
            if lines:
                following = runs[position + 1][1][0].new if position + 1 < len(runs) else None
                room = range(last + 1, len(sheet.new.lines) if following is None else following)
                yield self._taken_out(number, lines, room)
            for was, now in run:
                if now is None:
                    continue
                last = now
                if was is None:
                    yield self._added(number, now)
                elif sheet.old.texts[was] != sheet.new.texts[now]:
                    yield self._changed((number, was), (number, now), set())

    def _pairs(self, number: SheetNumber) -> Iterator[LinePair]:
        """Split where a line proved to have moved, and without headings that only gained or lost "(Cont'd.)"."""
        old, new = self.sheets[number].old.texts, self.sheets[number].new.texts
        ran, runs = ({without_continued(text) for text in side if is_running_heading(text)} for side in (old, new))
        for was, now in self.pairs[number]:
            left, arrived = (number, was) in self.departed, (number, now) in self.origins
            if was is not None and now is not None and not (left or arrived):
                yield LinePair(was, now)
                continue
            if was is not None and (left or old[was] not in runs - ran):
                yield LinePair(was, None)
            if now is not None and (arrived or new[now] not in ran - runs):
                yield LinePair(None, now)

    def _taken_out(self, number: SheetNumber, lines: tuple[int, ...], room: range) -> Proposal:
        amounts, follows = self.before[number], room.start - 1
        deleted = [line for line in lines if (number, line) not in self.departed]
        kinds = frozenset(ChangeKind.MOVED if (number, line) in self.departed else ChangeKind.DELETED for line in lines)
        rates = tuple(
            RateChange(max(follows, 0), amount.label, amount.printed, None, ChangeKind.DELETED)
            for line in deleted
            for amount in amounts.on(line)
            if amount.kind is not QuantityKind.BAND
        )
        return Proposal(
            follows, "\n".join(amounts.texts[line] for line in lines), "", kinds, rates, lines, room, tuple(deleted)
        )

    def _added(self, number: SheetNumber, line: int) -> Proposal:
        if origin := self.origins.get((number, line)):
            return self._changed(origin, (number, line), {ChangeKind.MOVED})
        amounts = self.after[number]
        rates = tuple(
            RateChange(line, amount.label, None, amount.printed, ChangeKind.NEW)
            for amount in amounts.on(line)
            if amount.kind is not QuantityKind.BAND
        )
        # "Reserved for Future Use" in the place of deleted text offers nothing new.
        holds_a_place = is_reserved(line_signature(amounts.texts[line]).wording) and self.sheets[number].old.plain
        return Proposal(
            line, "", amounts.texts[line], frozenset([ChangeKind.TEXT if holds_a_place else ChangeKind.NEW]), rates
        )

    def _changed(self, old: tuple[SheetNumber, int], new: tuple[SheetNumber, int], kinds: set[ChangeKind]) -> Proposal:
        before, was, after, now = self.before[old[0]], old[1], self.after[new[0]], new[1]
        rates: tuple[RateChange, ...] = ()
        if before.texts[was] != after.texts[now]:
            rates, reworded = change_of(before, was, after, now)
            kinds = kinds | {rate.kind for rate in rates if rate.kind} | ({ChangeKind.TEXT} if reworded else set())
        return Proposal(now, before.texts[was], after.texts[now], frozenset(kinds), rates, origin=old)
