"""The rows of the rate exhibit, which the notice to customers repeats."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from itertools import zip_longest
from typing import Any

from apps.accounts.eventlog.hashing import digest_of
from apps.filings.package.changes import FilingChanges, Place, ServiceChange, ServiceEvent, TariffSide
from apps.looseleaf.changes import ChangeKind, RateChange
from apps.looseleaf.changes.proposals import Proposal
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.rates import Rate, RateKind
from apps.looseleaf.rates.labels import is_general
from apps.looseleaf.text.headings import in_a_sentence

NONE = "—"
EDITABLE = ("service", "unit", "old", "new", "change")

_DIRECTIONS = {ChangeKind.INCREASE: "Increase", ChangeKind.REDUCTION: "Reduction"}
_WITHOUT_FIGURE = {RateKind.INDIVIDUAL: "ICB", RateKind.MIRRORED: "As in another tariff"}


@dataclass(frozen=True)
class ExhibitRow:
    """One rate that changes, or one whole service that comes or goes."""

    sheet: SheetNumber
    section: str
    service: str
    unit: str
    old: str
    new: str
    change: str
    key: str = ""  # what staff's edits are stored under. It changes with the amounts, so a stale edit lapses.
    dropped: bool = False


def exhibit_rows(changes: FilingChanges) -> list[ExhibitRow]:
    by_name = defaultdict(list)  # one section may describe a service, and another price it
    for service in changes.services:
        by_name[service.event, service.name.casefold()].append(service)
    rows = [_service_row(parts) for parts in by_name.values() if any(part.is_offering for part in parts)]
    for number, sheet in changes.revised.items():
        rows += [row for proposal in sheet.proposals for row in _rows_of(changes, number, proposal)]
    place, seen = changes.after.edition.style.binding.place, list[ExhibitRow]()
    keyed = []
    for row in sorted(rows, key=lambda row: place(row.sheet)):
        facts = {"row": [row.section, row.service, row.old, row.new], "repeat": seen.count(row)}
        keyed.append(replace(row, key=digest_of(facts)[:16]))
        seen.append(row)
    return keyed


def with_edits(rows: Sequence[ExhibitRow], edits: Mapping[str, Any]) -> list[ExhibitRow]:
    return [replace(row, **edits.get(row.key, {})) for row in rows]


def service_names(rate: Rate) -> list[str]:
    """The headings over a rate, from the outermost, without one that another repeats."""
    names = [in_a_sentence(name) for name in rate.service.split(" › ") if name]
    return [
        name
        for index, name in enumerate(names)
        if not any(name.casefold() in other.casefold() for other in names[:index])
        if not any(name.casefold() in other.casefold() and name != other for other in names[index + 1 :])
    ]


def _rate_name(rate: Rate) -> str:
    """The service, then what its table or sentence calls the rate. Words that add nothing are left out."""
    service = ", ".join(service_names(rate))
    labels = (label.removesuffix(rate.unit).strip(" ,-–") for label in (rate.row, rate.column))
    new = [label for label in labels if label.casefold() not in service.casefold()]
    telling = [label for label in new if not is_general(label) or (" " in label and not rate.unit)]
    return ": ".join(filter(None, (service, ", ".join(telling if service else new))))


def _service_row(parts: Sequence[ServiceChange]) -> ExhibitRow:
    service, rates = parts[0], [rate for part in parts for rate in part.rates]
    prices, units = _price_range(rates), {rate.unit for rate in rates}
    return ExhibitRow(
        service.start.sheet.number,
        ", ".join(str(part.start.number) for part in parts),
        in_a_sentence(service.name),
        unit=units.pop() if len(units) == 1 else "",
        old=NONE if service.event is ServiceEvent.NEW else prices,
        new=NONE if service.event is ServiceEvent.WITHDRAWN else prices,
        change=service.event.value,
    )


def _price_range(rates: Sequence[Rate]) -> str:
    if len(values := {_value(rate) for rate in rates}) == 1:
        return values.pop()
    if rates and all(rate.kind is RateKind.MONEY and rate.unit == rates[0].unit for rate in rates):
        low, high = (pick(rates, key=lambda rate: Decimal(rate.amount or 0)) for pick in (min, max))
        return f"{_value(low)} to {_value(high)}"
    return "Various" if rates else "See the tariff"


def _rows_of(changes: FilingChanges, number: SheetNumber, proposal: Proposal) -> Iterator[ExhibitRow]:
    place, before, after = (number, proposal.line), changes.before, changes.after
    for line in proposal.deleted:
        if not changes.service_at((number, line), ServiceEvent.WITHDRAWN):
            yield from (_row(number, rate, None) for rate in before.rates.get((number, line), ()))
    if proposal.taken_out or changes.service_at(place, ServiceEvent.NEW):
        return
    olds, news = before.rates.get(proposal.origin, []) if proposal.origin else [], after.rates.get(place, [])
    untold = list(proposal.rates)
    for old, new in _paired(olds, news):
        told = next((each for each in untold if _is_about(each, old, new)), None)
        untold = [each for each in untold if each is not told]
        if not (old and new) or (old.kind, _amount(old)) != (new.kind, _amount(new)) or (told and old.unit != new.unit):
            yield _row(number, old, new, _direction(told, changes.kinds_at(place)))
    for each in untold:  # such as a billing increment, which is no price but moves the bill
        if each.old and each.new and (direction := _direction(each, changes.kinds_at(place))):
            yield _term_row(after, place, each, direction)


def _paired(olds: list[Rate], news: list[Rate]) -> Iterator[tuple[Rate | None, Rate | None]]:
    """By column, if each has its own and some are in both; otherwise by place, once those that stay are set aside."""
    old_by, new_by = ({rate.column: rate for rate in rates} for rates in (olds, news))
    are_distinct = len(old_by) == len(olds) > 1 and len(new_by) == len(news) > 0
    if are_distinct and (old_by.keys() <= new_by.keys() or new_by.keys() <= old_by.keys()):
        yield from ((old_by.get(column), new_by.get(column)) for column in new_by | old_by)
        return
    if len(olds) != len(news):
        olds, news = list(olds), list(news)
        for old in list(olds):
            if same := next((new for new in news if _value(new) == _value(old)), None):
                olds.remove(old)
                news.remove(same)
    yield from zip_longest(olds, news)


def _is_about(change: RateChange, old: Rate | None, new: Rate | None) -> bool:
    sides = (change.old, old), (change.new, new)
    return all(
        printed in rate.printed or rate.printed in printed
        if printed and rate
        else not (printed or (rate and rate.amount))
        for printed, rate in sides
    )


def _direction(change: RateChange | None, marked: frozenset[ChangeKind]) -> str:
    """Where the amounts do not tell, the drafter's symbol does."""
    kinds = {change.kind} if change and change.kind else marked
    named = [word for kind, word in _DIRECTIONS.items() if kind in kinds]
    return named[0] if len(named) == 1 else ""


def _row(sheet: SheetNumber, old: Rate | None, new: Rate | None, direction: str = "") -> ExhibitRow:
    rate = new or old
    assert rate is not None
    unit = rate.unit or (old.unit if old else "")
    if old and new:
        is_like = old.kind is new.kind is RateKind.MONEY and old.unit == new.unit
        change = " ".join(filter(None, (direction or "Changed", _percent(old, new) if is_like else "")))
        unit = unit if old.unit in ("", unit) else f"{unit} (was {old.unit})"
    else:
        change = "New" if new else "Discontinued"
    return ExhibitRow(sheet, rate.section, _rate_name(rate), unit, _value(old), _value(new), change)


def _term_row(side: TariffSide, place: Place, change: RateChange, direction: str) -> ExhibitRow:
    name, section = side.subject_at(place)
    service = ": ".join(dict.fromkeys(filter(None, (in_a_sentence(name), change.label))))
    return ExhibitRow(place[0], str(section), service, "", change.old or NONE, change.new or NONE, direction)


def _value(rate: Rate | None) -> str:
    if rate is None:
        return NONE
    is_bare = rate.kind is RateKind.MONEY and rate.printed.replace(",", "").replace(".", "").isdigit()
    return _WITHOUT_FIGURE.get(rate.kind) or "$" * is_bare + rate.printed


def _amount(rate: Rate) -> Decimal | str:
    return Decimal(rate.amount) if rate.amount else _value(rate)


def _percent(old: Rate, new: Rate) -> str:
    was, now = Decimal(old.amount or 0), Decimal(new.amount or 0)
    if not was:
        return ""
    percent = (now - was) / was * 100
    step = Decimal("0.1" if abs(percent) >= 1 else "0.01")
    return f"{percent.quantize(step, ROUND_HALF_UP):+,}%".replace("-", "−")
