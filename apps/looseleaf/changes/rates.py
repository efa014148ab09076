"""The diff of the amounts in one line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import zip_longest
from typing import NamedTuple

from apps.looseleaf.changes.amounts import Amount, SheetAmounts
from apps.looseleaf.changes.bill_direction import BillDirection
from apps.looseleaf.changes.quantities import QuantityKind
from apps.looseleaf.changes.symbol_lookup import ChangeKind

_NOT_OFFERED = {"", "-", "--", "–", "—", "n/a", "na"}


@dataclass(frozen=True)
class RateChange:
    """One amount that changed, and whether that is an increase or a reduction."""

    line: int
    label: str  # the row and column, or the subject of the sentence
    old: str | None  # as printed
    new: str | None
    kind: ChangeKind | None  # None: the direction is unclear

    @property
    def question(self) -> str:
        if self.old and self.new:
            what = f"the change from {self.old} to {self.new}" if self.old != self.new else f"the new use of {self.new}"
        else:
            what = f"adding {self.new}" if self.new else f"taking out {self.old}"
        where = f" ({self.label})" if self.label else ""
        return f"Does {what}{where} raise the customer's bill, lower it, or neither?"


class LineChange(NamedTuple):
    """The rate changes in a line, and whether its words changed too."""

    rates: tuple[RateChange, ...]
    reworded: bool  # something changed besides those amounts


class _Cell(NamedTuple):
    text: str
    amounts: Sequence[Amount]

    def without(self, amounts: Sequence[Amount]) -> list[str]:
        words, at = [], 0
        for amount in sorted(amounts, key=lambda amount: amount.start):
            words += self.text[at : amount.start].split()
            at = amount.start + len(amount.printed)
        return words + self.text[at:].split()


_NO_CELL = _Cell("", ())


def change_of(old: SheetAmounts, was: int, new: SheetAmounts, now: int) -> LineChange:
    rates: list[RateChange] = []
    reworded = False
    for before, after in _paired_cells(old, was, new, now):
        is_new, is_gone = (cell.text.lower() in _NOT_OFFERED for cell in (before, after))
        if (is_new and after.amounts) or (is_gone and before.amounts):
            rates += [RateChange(now, each.label, None, each.printed, ChangeKind.NEW) for each in after.amounts]
            rates += [RateChange(now, each.label, each.printed, None, ChangeKind.DELETED) for each in before.amounts]
            continue
        reordered = _is_reordered(before, after)
        changed = [pair for pair in _paired_amounts(before.amounts, after.amounts) if not _is_same(*pair)]
        for one, other in changed:
            label = next(amount.label for amount in (other, one) if amount)
            kind = _direction(one, other) if one and other and not reordered else None
            rates.append(RateChange(now, label, one.printed if one else None, other.printed if other else None, kind))
        rest = before.without([one for one, _ in changed if one])
        reworded |= rest != after.without([other for _, other in changed if other])
    return LineChange(tuple(rates), reworded or not rates)


def _cells(amounts: SheetAmounts, line: int) -> list[_Cell]:
    found = defaultdict(list)
    for amount in amounts.on(line):
        found[amount.cell].append(amount)
    return [_Cell(text, found[index]) for index, text in enumerate(amounts.texts[line].split("\t"))]


def _paired_cells(old: SheetAmounts, was: int, new: SheetAmounts, now: int) -> Iterator[tuple[_Cell, _Cell]]:
    """By heading where columns were added, dropped or reordered, and otherwise by place."""
    before, after = _cells(old, was), _cells(new, now)
    named = dict(zip(old.tables.columns(was), before, strict=True))
    renamed = dict(zip(new.tables.columns(now), after, strict=True))
    are_distinct = len(named) == len(before) > 1 and len(renamed) == len(after) > 1
    if are_distinct and (named.keys() <= renamed.keys() or renamed.keys() <= named.keys()):
        yield from ((named.get(name, _NO_CELL), renamed.get(name, _NO_CELL)) for name in named | renamed)
    elif len(before) == len(after):
        yield from zip(before, after, strict=True)
    elif min(len(before), len(after)) == 1:
        yield _run_together(before), _run_together(after)
    else:
        texts = [cell.text for cell in before], [cell.text for cell in after]
        for _, start, end, new_start, new_end in SequenceMatcher(None, *texts, autojunk=False).get_opcodes():
            some, others = before[start:end], after[new_start:new_end]
            if some and others and len(some) != len(others):
                yield _run_together(some), _run_together(others)
            else:
                yield from zip_longest(some, others, fillvalue=_NO_CELL)


def _run_together(cells: Sequence[_Cell]) -> _Cell:
    text, amounts = "", []
    for cell in cells:
        amounts += [amount._replace(start=amount.start + len(text)) for amount in cell.amounts]
        text += f"{cell.text} "
    return _Cell(text, amounts)


def _paired_amounts(old: Sequence[Amount], new: Sequence[Amount]) -> Iterator[tuple[Amount | None, Amount | None]]:
    if len(old) == len(new):
        yield from zip(old, new, strict=True)
        return
    values = [(each.kind, each.value) for each in old], [(each.kind, each.value) for each in new]
    for _, start, end, new_start, new_end in SequenceMatcher(None, *values, autojunk=False).get_opcodes():
        some, others = list(old[start:end]), list(new[new_start:new_end])
        if len(some) == len(others):
            yield from zip(some, others, strict=True)
            continue
        for amount in some:
            namesake = next((other for other in others if other.label == amount.label), None)
            others = [other for other in others if other is not namesake]
            yield amount, namesake
        yield from ((None, other) for other in others)


def _is_reordered(before: _Cell, after: _Cell) -> bool:
    """The same amounts among other words: their places no longer say which became which."""
    same_values = sorted(each.value for each in before.amounts) == sorted(each.value for each in after.amounts)
    return same_values and before.without(before.amounts) != after.without(after.amounts)


def _is_same(old: Amount | None, new: Amount | None) -> bool:
    if old is None or new is None or _is_other_measure(old, new):
        return False
    if new.kind is QuantityKind.BAND or "/" in old.printed + new.printed:
        return list(filter(str.isdigit, old.printed)) == list(filter(str.isdigit, new.printed))
    return old.value == new.value and {old.sense, new.sense} != {BillDirection.CHARGE, BillDirection.BENEFIT}


def _is_other_measure(old: Amount, new: Amount) -> bool:
    is_respelled = old.printed == new.printed or not (old.value and new.value)
    return (old.kind is not new.kind and not is_respelled) or bool(old.per and new.per and old.per != new.per)


def _direction(old: Amount, new: Amount) -> ChangeKind | None:
    if _is_other_measure(old, new) or old.sense is not new.sense or new.sense is BillDirection.UNCLEAR:
        return None
    if old.value == new.value:
        return None
    return (
        ChangeKind.INCREASE if (new.value > old.value) == (new.sense is BillDirection.CHARGE) else ChangeKind.REDUCTION
    )
