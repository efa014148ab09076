"""The search terms of a rate, by which a query or another rate finds it."""

from functools import lru_cache

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.rates import RateKind
from apps.looseleaf.search.queries import Choice
from apps.looseleaf.search.terms import BREAK, indexed, section_term, tokens
from apps.portfolio.models import Rate
from apps.portfolio.rates.matching import distinctive_words, wording_of

_KINDS: dict[str | None, Choice] = {RateKind.PERCENT: ("k1",), RateKind.INDIVIDUAL: ("k2",), RateKind.MIRRORED: ("k3",)}


def terms_of(rate: Rate) -> str:
    """A rate's search terms. A section's number finds the rates of all that stands under it."""
    value = rate.amount and (f"{rate.amount}%" if rate.kind == RateKind.PERCENT else f"${rate.amount}")
    wording = wording_of(rate)
    in_order: list[str] = []
    senses = set(map(section_term, ParagraphNumber.parse(rate.section).lineage if rate.section else ()))
    for text in filter(None, (rate.service, rate.labels, rate.printed, rate.unit, rate.note, rate.condition)):
        terms, others = _read(text)
        in_order += (*terms, BREAK)
        senses.update(others)
    for text in (value, *wording.service, *wording.labels):
        senses.update(*_read(text))
    return indexed(in_order[:-1], senses.difference(in_order) | set(kind_terms(rate.kind)))


def kind_terms(kind: str | None) -> Choice:
    """The search terms of a kind of rate.

    For the kinds that few rates are of. The unread have an index of their own.
    """
    return _KINDS.get(kind, ())


def counterpart_terms(rate: Rate) -> list[Choice]:
    """What any counterpart of this rate holds. It is nothing if the rate has no word that sets it apart."""
    firsts = [_read(word)[0][:1] for word in distinctive_words(wording_of(rate))]
    return [tuple(sorted(term for first in firsts for term in first))] if any(firsts) else []


@lru_cache(maxsize=4096)
def _read(text: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    found = list(tokens(text))
    return tuple(token.term for token in found), tuple(sense for token in found for sense in token.senses)
