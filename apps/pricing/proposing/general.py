"""The provisions that belong to no one service: outages, late payment, payphones, features and switched access."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from apps.looseleaf.changes.quantities import QuantityKind, quantities_in
from apps.looseleaf.rates import RateKind
from apps.looseleaf.terms.sentences import sentences_of
from apps.pricing.plans.options import words_of
from apps.pricing.plans.plan import Provision, ProvisionKind
from apps.pricing.proposing.provisions import is_access, is_directory_call, provision_of
from apps.pricing.proposing.text import TariffLine, TariffText

_SHARE = re.compile(r"\b1/(30|720|1440)(?:th)?\b|\bone[ -](thirtieth)\b", re.IGNORECASE)
_EACH = re.compile(
    r"\b(?:each|every|per) (?:full |whole |complete )?(half[ -]hour|hour|day|(?:24|twenty-four)\b)", re.I
)
_LEAST = re.compile(r"\b(?:less than|at least) (?:a |an )?$", re.IGNORECASE)
_HOUR = 3600


def outage_provisions(text: TariffText, lines: list[TariffLine]) -> Iterator[Provision]:
    for line in (line for line in lines if re.search(r"(?i)interrupt|outage", line.text)):
        for sentence in sentences_of(line.text):
            source, share, each = text.cite(line, sentence), _SHARE.search(sentence), _EACH.search(sentence)
            found = []
            if share and each:
                hours = {"hal": "0.5", "hou": "1"}.get(each[1][:3].lower(), "24")
                found += [(ProvisionKind.OUTAGE_SHARE, share[1] or "30"), (ProvisionKind.OUTAGE_STEP, hours)]
            for kind, seconds, start, _ in quantities_in(sentence) if share or "no credit" in sentence.lower() else ():
                if kind in (QuantityKind.PERIOD, QuantityKind.CALL_TIME) and _LEAST.search(
                    sentence[max(start - 15, 0) : start]
                ):
                    found.append((ProvisionKind.OUTAGE_LEAST, f"{seconds / _HOUR:.4g}"))
            yield from (Provision(kind, Decimal(amount), kind.words, source) for kind, amount in found)


def general_charges(text: TariffText, lines: list[TariffLine]) -> Iterator[Provision]:
    """Late charges, and the monthly charges that a customer of any service may have."""
    for line in lines:
        is_late = re.search(r"(?i)\blate\b|past due|overdue|unpaid", line.text) and "deposit" not in line.text.lower()
        for rate in line.rates:
            if rate.kind is RateKind.PERCENT and is_late:
                classes = sorted(words_of(rate.row) & {"residential", "business"})
                late = provision_of(text, line, rate, ProvisionKind.LATE)
                yield replace(
                    late,
                    label=late.kind.words,
                    options=tuple(map(str.capitalize, classes[:1] if len(classes) == 1 else ())),
                )
            elif rate.kind is RateKind.MONEY and "per month" in rate.unit:
                yield provision_of(text, line, rate, ProvisionKind.FEATURE, named=True)


def call_extras(text: TariffText, lines: list[TariffLine]) -> Iterator[Provision]:
    """What is added to a call of any service if it is from a payphone, or is completed by directory assistance."""
    rates = [(line, rate) for line in lines for rate in line.rates if rate.unit in ("", "per call")]
    lookups = [(line, rate) for line, rate in rates if is_directory_call(rate)]
    always = any(re.search(r"(?i)completion.{0,60}whether or not the call is answered", line.text) for line in lines)
    payphones = []
    for line, rate in (each for each in rates if each[1].kind is not RateKind.PERCENT):
        words = words_of(f"{rate.service} {rate.row}")
        if "payphone" in words or {"public", "telephone", "surcharge"} <= words:
            payphones.append(provision_of(text, line, rate, ProvisionKind.SURCHARGE))
        elif {"directory", "completion"} <= words and len(lookups) == 1:
            kind, option = ProvisionKind.ATTEMPT if always else ProvisionKind.SURCHARGE, ("Directory completion",)
            for each in (lookups[0], (line, rate)):
                yield replace(provision_of(text, *each, kind, named=True), options=option)
    for charge in payphones[:1]:
        if any(each.amount != charge.amount for each in payphones):
            charge = replace(charge, amount=None, lack="The tariff gives more than one.")
        yield replace(charge, options=("Payphone",), label="Payphone surcharge")


def access_elements(text: TariffText) -> list[Provision]:
    """Each has a label of its own, but for the dated steps of one rate."""
    found, seen = [], Counter[object]()
    for line, rate in ((each, rate) for each in text.lines for rate in each.rates if is_access(rate)):
        element = provision_of(text, line, rate, ProvisionKind.ELEMENT, named=True)
        label = f"{text.edition.name(line.sheet)}: {element.label}"
        seen[label, rate.starts] += 1
        label += f" ({count})" if (count := seen[label, rate.starts]) > 1 else ""
        assumed = "" if rate.unit else f"“{label}” prints no unit, and is taken to be per minute."
        found.append(replace(element, label=label, assumed=assumed))
    return found
