"""The parser of a rate's row and column: its rate periods, band, first or additional minute, and options."""

import re
from difflib import get_close_matches
from typing import NamedTuple

from apps.looseleaf.rates.bands import band_in
from apps.looseleaf.terms.periods import period_name
from apps.looseleaf.text.headings import is_title
from apps.pricing.plans.options import words_of
from apps.pricing.plans.plan import BandMeasure, PlanBand, ProvisionKind
from apps.pricing.proposing.hours import own_period

_PERIOD = re.compile(
    r"""\b(?:(?:off|non|on)[- ]?peak|peak|day(?:time)?|eve(?:ning)?s?|nights?(?:\ ?(?:/|and|&)\ ?weekends?)?|weekends?
          |standard|discount|economy)\b(?:\ (?:period|hours))?""",
    re.VERBOSE | re.IGNORECASE,
)
_LONG_NAMES = ("standard", "discount", "economy", "evening")  # long enough to be known through a slip of OCR
_FIRST = re.compile(r"\b(?:first|initial|1st)\b(?: (?:min(?:ute)?|period)\b\.?)?", re.IGNORECASE)
_ADDITIONAL = re.compile(
    r"\b(?:(?:each|ea\.?) )?(?:add(?:itional|['’]?l|\.)|subsequent)(?: (?:min(?:ute)?s?|period)\b\.?)?", re.IGNORECASE
)
_SECONDS = re.compile(r"\b(\d{1,2}) ?sec(?:ond)?s?\b\.?", re.IGNORECASE)
_FILLER = re.compile(
    r"""\b(?:(?:out|in)bound/(?:in|out)bound(?=\ rate)|(?:per|each)\ (?:minute|station|period|call|mile|request)
          |rates?|pricing|prices?|usage|charges?|incremental|retroactive|intrastate|all(?:\ mile(?:s|age))?|any|n/a
          |various\ increments|unlabeled\ row\ \d+|fixed|zero\ miles)\b""",
    re.VERBOSE | re.IGNORECASE,
)
_COMMITMENT = re.compile(r"commit|requirement", re.IGNORECASE)


class RateLabels(NamedTuple):
    options: tuple[str, ...]
    periods: tuple[str, ...]
    band: PlanBand | None
    part: ProvisionKind  # the first minute, an additional one, or any
    seconds: int  # that it buys, if it is headed like "Initial 18 Seconds"


def read_labels(labels: list[str], heading: str) -> RateLabels:
    """`heading` has the words over the table, which say what its bands measure."""
    options, periods, band, part = [], list[str](), None, ProvisionKind.MINUTE
    for label in labels:
        if own_period(label):
            periods.append(label.lower())
        elif (limits := band_in(label)) and not _COMMITMENT.search(heading) and (measure := _measure(label, heading)):
            band = PlanBand(measure, limits.low, limits.high, label.lower().startswith(("less", "under", "below")))
        else:
            rest = _corrected(label)
            part = (
                ProvisionKind.FIRST
                if _FIRST.search(rest)
                else ProvisionKind.ADDITIONAL
                if _ADDITIONAL.search(rest)
                else part
            )
            rest = _SECONDS.sub("", _ADDITIONAL.sub("", _FIRST.sub("", rest)))
            if not words_of(_FILLER.sub("", _PERIOD.sub("", rest))) - {"outbound", "inbound"}:
                periods += periods_named(rest)
                rest = _PERIOD.sub("", rest)
            options += [option] if (option := as_option(rest)) else []
    timed = _SECONDS.search(" ".join(labels))
    return RateLabels(
        tuple(dict.fromkeys(options)), tuple(dict.fromkeys(periods)), band, part, int(timed[1]) if timed else 0
    )


def periods_named(words: str) -> list[str]:
    names = (re.sub(r"s? ?(?:period|hours)?$", "", found.lower()) for found in _PERIOD.findall(words))
    return ["night" if name == "weekend" else period_name(name) for name in names]


def as_option(label: str) -> str:
    """A label without the words that any rate might have. It is empty if nothing else is left."""
    if re.search(r"(?i)\bbase rate\b", label) or band_in(label):
        return label
    words = " ".join(_FILLER.sub("", label).split()).removesuffix(" -").removeprefix("- ").strip(" ,–—:&")
    words = re.sub(r"^\((.*)\)$", r"\1", words)
    return words if words_of(words) else ""


def is_prose(label: str) -> bool:
    return label.startswith("…") or label[:1].islower() or not is_title(label.replace("$", ""))


def _corrected(label: str) -> str:
    def nearest(word: re.Match[str]) -> str:
        return next(iter(get_close_matches(word[0].lower(), _LONG_NAMES, 1, 0.93)), word[0])

    return re.sub(r"[A-Za-z]{7,10}", nearest, label)


def _measure(label: str, heading: str) -> BandMeasure | None:
    for words in (label, heading):
        if re.search(r"(?i)\$|dollar|revenue|\bbilling\b", words):
            return BandMeasure.DOLLARS
        if re.search(r"(?i)\bmile", words):
            return BandMeasure.MILES
        if re.search(r"(?i)\bmin(?:ute)?s\b|\bmou\b", words):
            return BandMeasure.MINUTES
    return None
