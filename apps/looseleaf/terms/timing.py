"""The reader of how calls are timed: the initial period, and the increment after it."""

import re
from functools import lru_cache
from typing import NamedTuple

from apps.looseleaf.changes.quantities import QuantityKind, quantities_in
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.terms.sentences import Sentence, sentences_with
from apps.looseleaf.text.body import LINE_CACHE_SIZE, Body

_BILLING = re.compile(r"\b(?:bill(?:ed|ing)|timed|rounded|increments?|(?:initial|additional) period)\b", re.I)
_NOT_A_CALL = re.compile(r"\b(?:interrupt|outage|credit|labor|technician|maintenance|repair|overtime|demand)", re.I)
_INITIAL = r"(?:initial|minimum|first)"
_INITIAL_BEFORE = re.compile(rf"\b{_INITIAL}\b(?:(?!additional|subsequent|\bthen\b|\band\b)[^;]){{0,60}}$", re.I)
_INITIAL_AFTER = re.compile(rf" ?(?:call )?{_INITIAL}\b", re.I)
_FURTHER_BEFORE = re.compile(
    r"\b(?:(?:additional|subsequent)(?: billing)?(?: (?:period|increment|interval)s?)?|(?<!minimum )(?<!initial )"
    r"(?<!minimum billing )(?<!initial billing )increments?|steps|next(?: higher)?|up to a)(?: (?:is|are|of))?[:\s]*$",
    re.I,
)
_FURTHER_AFTER = re.compile(r"[ -]?(?:additional |billing )?increment", re.I)
_WHOLE_MINUTES = re.compile(r"\b(whole|full) minutes\b", re.I)
_KINDS = re.compile(
    r"card|inbound|outbound|toll.free|dedicated|switched|international|interstate|operator|conferenc", re.I
)


class Timing(NamedTuple):
    """What one sentence says of the timing of calls, in seconds. It may give only one of the two."""

    sentence: Sentence
    initial: int | None
    increment: int | None
    kinds: frozenset[str]  # of call, if it speaks only of some
    is_a_limit: bool  # as in "a maximum of 60 second increments"


@memoize_by_text
def timings_on(body: Body) -> tuple[Timing, ...]:
    sentences = sentences_with(body, "second", "increment", "whole minute", "full minute", "initial period")
    return tuple(Timing(sentence, *stated) for sentence in sentences if (stated := timing_in(sentence.text)))


@lru_cache(LINE_CACHE_SIZE)
def timing_in(sentence: str) -> tuple[int | None, int | None, frozenset[str], bool] | None:
    """The facts of a `Timing`. They are cached, since service after service repeats the same words."""
    text = _WHOLE_MINUTES.sub(r"\1 minute ", sentence)
    if not _BILLING.search(text) or _NOT_A_CALL.search(text) or "$" in text:
        return None
    initial, further, since = set(), set(), 0
    for kind, value, start, end in quantities_in(text):
        before, since = text[max(since, start - 80) : start], end
        if kind is not QuantityKind.CALL_TIME or not 0 < value <= 600 or value % 1:
            continue
        if _INITIAL_AFTER.match(text, end):
            initial.add(int(value))
        elif _FURTHER_BEFORE.search(before):
            further.add(int(value))
        elif _INITIAL_BEFORE.search(before):
            initial.add(int(value))
        elif _FURTHER_AFTER.match(text, end):
            further.add(int(value))
    if not (initial or further) or len(initial) > 1 or len(further) > 1:
        return None
    kinds = frozenset(kind.lower().replace("-", " ") for kind in _KINDS.findall(text))
    return min(initial, default=None), min(further, default=None), kinds, "maximum" in text.lower()
