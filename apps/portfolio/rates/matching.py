"""The matching of rates that price the same thing. Their words decide, and any guess comes with its doubt."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from apps.looseleaf.rates import RateKind
from apps.portfolio.models import Rate

REWORDED = "The wording differs."
REPEATED = "Several rates have these words, so this one was chosen by its place."

_ALIKE = 0.6  # the least share of words in common for a doubtful match
_WORD = re.compile(r"\w+(?:[./,]\d+)*|[<>+]")
_DATE = re.compile(r"\b(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\.? \d\d?,? \d{4}|\b\d\d?/\d\d?/\d{2,4}")
_IDLE = frozenset(("a", "an", "and", "the", "of", "for", "per", "is", "cont", "continued", "grandfathered"))
# These make no two rates alike.
_GENERAL = frozenset(("rate", "charge", "fee", "price", "amount", "service", "other", "general", "miscellaneous"))
_OF_DATES = frozenset(("effective", "from", "to", "through", "on", "after", "before", "beginning", "until"))


class RateWording(NamedTuple):
    """The words by which a rate is matched."""

    service: tuple[str, ...]
    labels: tuple[str, ...]
    unit: tuple[str, ...]
    is_percent: bool


class RateMatch(NamedTuple):
    """A matching rate, and the reason for any doubt about it."""

    rate: Rate
    doubt: str = ""


def wording_of(rate: Rate) -> RateWording:
    dated = bool(rate.starts or rate.ends)
    service, labels, unit = (_words(text, dated) for text in (rate.service, rate.labels, rate.unit))
    return RateWording(service, labels, unit, rate.kind == RateKind.PERCENT)


def distinctive_words(wording: RateWording) -> set[str]:
    """The distinctive words of a rate. No other rate is like it unless it has one of these."""
    return (set(wording.labels) - _GENERAL) or (set(wording.service) - _GENERAL)


def counterpart(rate: Rate, peers: Sequence[Rate], others: Sequence[Rate]) -> RateMatch | None:
    """The match of a rate among `others`. Its `peers`, itself included, each take their own best match first."""
    if rate in others:
        return RateMatch(rate)
    wording = wording_of(rate)
    unmoved = set(peers) & set(others)
    ours, theirs = ([row for row in rows if row not in unmoved] for rows in (peers, others))
    twins, same = ([row for row in rows if wording_of(row) == wording] for rows in (ours, theirs))
    if len(twins) == len(same) == 1:
        return RateMatch(same[0])
    if same:
        place = twins.index(rate)
        in_section = [row for row in same if row.section == rate.section]
        if len(in_section) == 1 and [row.section for row in twins].count(rate.section) == 1:
            return RateMatch(in_section[0], REPEATED)
        return RateMatch(same[place], REPEATED) if place < len(same) else None
    claimed, found = set(map(wording_of, peers)), set(map(wording_of, others))
    free = [row for row in theirs if wording_of(row) not in claimed]
    best = max(free, key=lambda row: rate_similarity(wording, wording_of(row)), default=None)
    if best is None or (score := rate_similarity(wording, wording_of(best))) < _ALIKE:
        return None
    outbid = any(rate_similarity(rival, wording_of(best)) > score for rival in claimed - found)
    return None if outbid else RateMatch(best, REWORDED)


def rate_similarity(one: RateWording, other: RateWording) -> float:
    """How alike two rates are, from 0 to 1. A price by the month is never like one by the minute."""
    if one.is_percent != other.is_percent or (one.unit and other.unit and not set(one.unit) & set(other.unit)):
        return 0
    (service, labels), (their_service, their_labels) = (
        (set(wording.service) - _GENERAL, set(wording.labels) - _GENERAL) for wording in (one, other)
    )
    ours, theirs = service | labels, their_service | their_labels
    # What one tariff puts in a heading, another puts in a row.
    rearranged = _shared(ours, theirs) if labels <= theirs and their_labels <= ours else 0
    above, beside = _shared(service, their_service), _shared(labels, their_labels)
    return max(rearranged, (above + beside) / 2 if above and beside else 0)


def _shared(one: set[str], other: set[str]) -> float:
    return 2 * len(one & other) / (len(one) + len(other)) if one or other else 1


@lru_cache(maxsize=4096)
def _words(text: str, dated: bool) -> tuple[str, ...]:
    """A dated step's dates are no part of its name, so that its steps make one history."""
    text = text.casefold().replace("cont'd", "").replace("cont\u2019d", "")
    idle = _IDLE
    if dated and _DATE.search(text):
        text, idle = _DATE.sub(" ", text), _IDLE | _OF_DATES
    return tuple(re.sub(r"(?<=\w[^su])s$", "", word) for word in _WORD.findall(text) if word not in idle)
