"""The options of a plan, such as a term or a kind of call, and the choice among them by their words."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from apps.looseleaf.changes.quantities import NUMBER, NUMBER_WORD, value_of, value_of_words
from apps.looseleaf.rates.bands import band_in
from apps.pricing.plans.plan import USAGE, NoPriceError, Plan, Provision, ProvisionKind

NO_TERM = "0year"
MAX_WORDS = 200  # characters

Words = frozenset[str]

_SAME = (
    (rf"\b({NUMBER_WORD}) ?\(\d\d?\)", r"\1"),
    (r"\bmonth[ -]to[ -]month\b|\bno[ -]term\b|\bbase\b", NO_TERM),
    (r"\btoll[ -]?free\b|\binbound\b", "inbound"),
    (r"\b(?:calling|travel) card\b", "card"),
    (r"\bpay[ -]?(?:tele)?phones?\b", "payphone"),
    (r"\b(on|off)[ -]net\b", r"\1net"),
    (r"\bvoice grade\b", "voicegrade"),
)
_TERM = re.compile(rf"\b(\d\d?|{NUMBER_WORD})[ -]?(year|yr|month)s?\b")
_TOKEN = re.compile(rf"\d{{1,4}}(?:year|month)|\b[01][+-](?![\w$])|{NUMBER}|[^\W\d_]+")
_IDLE = frozenset(
    ("rate", "service", "plan", "access", "term", "call", "charge", "minute", "usage", "monthly", "billing", "customer")
) | {"commitment", "requirement", "the", "for", "of", "and", "or", "with", "per", "from"}
_UNUSUAL_CALLS = frozenset(("card", "inbound", "directory", "pin", "conference"))


@lru_cache(4096)
def words_of(text: str) -> Words:
    """The words by which options are matched. "Two (2) Year Term" and "24 months" are both {"2year"}."""
    text = text.casefold()
    for pattern, plain in _SAME:
        text = re.sub(pattern, plain, text)
    tokens = _TOKEN.findall(_TERM.sub(_as_term, text))
    plain_tokens = (f"{value_of(each).normalize():f}" if re.fullmatch(NUMBER, each) else each for each in tokens)
    return frozenset(re.sub(r"(?<=\w\w[^su])s$", "", each) for each in plain_tokens) - _IDLE


def _as_term(found: re.Match[str]) -> str:
    count = int(found[1] if found[1].isdigit() else value_of_words(found[1]))
    months = count if found[2] == "month" else 12 * count
    return f" {months}month " if months % 12 else f" {months // 12}year "


def terms_in(words: Words) -> Words:
    return frozenset(word for word in words if re.fullmatch(r"\d+(?:year|month)", word))


def needs(provision: Provision) -> Words:
    return words_of("; ".join(provision.options))


class PlanOption(NamedTuple):
    """One way to take a service: the labels of its rates, and those of its charge by type of call."""

    rates: tuple[str, ...]
    operator: tuple[str, ...] = ()
    extras: Words = frozenset()  # what else was asked for, like "payphone"

    def __str__(self) -> str:
        return ", ".join((*self.rates, *self.operator))

    @property
    def words(self) -> Words:
        return words_of("; ".join((*self.rates, *self.operator))) | self.extras

    def takes(self, provision: Provision) -> bool:
        """Whether a surcharge, fee, discount or timing applies to it."""
        return needs(provision) <= self.words


def options_of(plan: Plan) -> list[PlanOption]:
    rates = dict.fromkeys(each.options for each in plan.of_kind(*USAGE, ProvisionKind.FIXED, ProvisionKind.MILE))
    operators = dict.fromkeys(each.options for each in plan.of_kind(ProvisionKind.OPERATOR)) or [()]
    return [PlanOption(labels, operator) for labels in rates for operator in operators]


def extras_of(plan: Plan) -> list[str]:
    """What may be asked for beside an option, like a payphone or a term's discount."""
    offered = _all_words(options_of(plan))
    kinds = ProvisionKind.SURCHARGE, ProvisionKind.ATTEMPT, ProvisionKind.DISCOUNT, ProvisionKind.ALLOWANCE
    return list(dict.fromkeys(", ".join(each.options) for each in plan.of_kind(*kinds) if needs(each) - offered))


@lru_cache(256)
def matching_options(plan: Plan, typed: str) -> Sequence[PlanOption]:
    """The options that have all these words. Words that fit none are refused, and never passed over."""
    options, asked = options_of(plan), words_of(typed[:MAX_WORDS])
    offered = _all_words(options)
    extras = asked & (words_of("; ".join(extras_of(plan))) - offered)
    wanted = asked - extras - ((plan.described_as | words_of(plan.name)) - offered)
    found = [option for option in options if wanted <= option.words] or _by_commitment(options, wanted, typed)
    if "pin" not in asked and "inbound" in asked:  # a toll-free call is not one by PIN unless that is said
        found = [option for option in found if "pin" not in option.words]
    if not found or len(typed) > MAX_WORDS:
        known = [*filter(None, map(str, options)), *extras_of(plan)]
        raise NoPriceError(f"{plan} has no such option. " + (f"It has: {listed(known)}." if known else "It has none."))
    exact = [option for option in found if wanted and wanted == option.words]
    return [option._replace(extras=extras) for option in exact or found]


def _by_commitment(options: list[PlanOption], wanted: Words, typed: str) -> list[PlanOption]:
    """A sum like "$2,000" chooses the band that holds it."""
    if not (found := re.search(rf"\$ ?({NUMBER})", typed)):
        return []
    committed: Decimal = value_of(found[1])
    return [
        option
        for option in options
        if wanted - words_of(found[0]) <= option.words
        and any(band.low <= committed <= (band.high or committed) for band in filter(None, map(band_in, option.rates)))
    ]


def ordinary(options: Sequence[PlanOption]) -> Sequence[PlanOption]:
    """Those for a direct-dialed call on no term, where the plan has such."""
    outbound = [each for each in options if "outbound" in each.words]
    options = outbound or [each for each in options if not each.words & _UNUSUAL_CALLS] or options
    return [each for each in options if NO_TERM in each.words] or options


def listed(names: Iterable[object], most: int = 12) -> str:
    texts = list(dict.fromkeys(map(str, names)))
    return "; ".join([*texts[:most], *[f"and {len(texts) - most} more"] * (len(texts) > most)])


def _all_words(options: Iterable[PlanOption]) -> Words:
    return frozenset().union(*(option.words for option in options))
