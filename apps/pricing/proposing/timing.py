"""The initial period and increment of a service: its own, or else the tariff's general ones."""

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from apps.looseleaf.terms.sentences import sentences_of
from apps.looseleaf.terms.timing import timing_in
from apps.pricing.plans.options import words_of
from apps.pricing.plans.plan import Provision, ProvisionKind
from apps.pricing.proposing.text import TariffLine, TariffText

_KINDS = (ProvisionKind.INITIAL, ProvisionKind.INCREMENT)


def timings_in(text: TariffText, lines: list[TariffLine]) -> Iterator[Provision]:
    """Every statement of a timing, with the kind of call that it is for as its option."""
    for line in lines:
        for sentence in sentences_of(line.text) if re.search(r"(?i)second|minute", line.text) else ():
            stated = timing_in(sentence)
            if stated and not stated[3] and not (stated[2] and stated[2] <= {"interstate", "international"}):
                kinds = words_of(" ".join(stated[2])) & {"card", "inbound", "outbound"}
                options = tuple(kind.capitalize() for kind in kinds if len(kinds) == 1)
                for kind, seconds in zip(_KINDS, stated[:2], strict=True):
                    if seconds:
                        yield Provision(kind, Decimal(seconds), kind.words, text.cite(line, sentence), options)


def timing_of(
    own: list[Provision], general: list[Provision], stray: list[Provision], offered: frozenset[str]
) -> list[Provision]:
    """`stray` are statements under no service that has rates, and `offered` the words of this one's options."""
    own, general = ([_for(each, offered) for each in group] for group in (own, general))
    if found := own or general:
        return _completed(found)
    if not stray:
        assumed = "Timing: The tariff gives this service no increment, so calls are billed in whole minutes."
        return [Provision(kind, Decimal(60), kind.words, None, assumed=assumed) for kind in _KINDS]
    if len({(each.kind, each.amount) for each in stray}) > len({each.kind for each in stray}):
        return []
    assumed = "Timing: This service gives none, so the one that another section gives is used."
    return _completed([replace(each, options=(), assumed=assumed) for each in stray])


def _for(provision: Provision, offered: frozenset[str]) -> Provision:
    """A kind of call matters only where the plan has other kinds too. That of a card always does."""
    kinds = words_of(" ".join(provision.options))
    return provision if kinds <= offered or (kinds == {"card"} and offered) else replace(provision, options=())


def _completed(statements: list[Provision]) -> list[Provision]:
    found = []
    for options in dict.fromkeys(each.options for each in statements):
        initial, increment = (
            _last([each for each in statements if (each.kind, each.options) == (kind, options)]) for kind in _KINDS
        )
        if initial and increment:
            found += [initial, increment]
        elif given := initial or increment:
            other = _KINDS[given is initial]
            assumed = f"Timing: Only the {given.kind.words.lower()} is given, so the {other.words.lower()} is the same."
            found += sorted(
                [given, replace(given, kind=other, label=other.words, assumed=assumed)],
                key=lambda each: _KINDS.index(each.kind),
            )
    return found


def _last(statements: list[Provision]) -> Provision | None:
    """Of two that disagree, the later is taken, since a schedule's own item follows its description."""
    if not statements:
        return None
    last, others = statements[-1], [each for each in statements if each.amount != statements[-1].amount]
    if not others:
        return last
    conflict = f"Timing: The {last.kind.words.lower()} is given as both {others[0].written} and {last.written}."
    return replace(last, assumed=f"{conflict} The second is used.")
