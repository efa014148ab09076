"""The rule that finds one charge with two prices."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from apps.integrity.rules.base import Finding, Severity, rule
from apps.integrity.rules.wording.places import TextPlace, conflict, is_in_schedules, standing
from apps.looseleaf.changes.bill_direction import is_limit
from apps.looseleaf.changes.quantities import Quantity, QuantityKind, quantities_in
from apps.looseleaf.drafting.sections.reserving import lines_of_section
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.references import Reference, ReferenceKind, ReferenceStatus
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.terms.sentences import Sentence, headings_over, sentences_with, service_over
from apps.looseleaf.text.body import Body, Span

# Charges that a tariff has one of, whatever the service, by the words that they go by.
_TARIFF_WIDE = {
    "reconnection": re.compile(r"\bre-?connect|\brestor(?:al|ation|ing|ed?)\b|\breinstat", re.I),
    "a returned check": re.compile(
        r"\b(?:returned|dishonored|bad|NSF) (?:check|payment)|\bcheck\b.{0,60}\b(?:returned|dishonored)"
        r"|insufficient funds",
        re.I,
    ),
    "late payment": re.compile(r"\blate (?:payment|fee|charge)", re.I),
}
_CALLED = r"(?P<name>(?:[A-Za-z][\w-]* ){1,4}?)(?:fee|charge|surcharge)"
_NAMED_BEFORE = re.compile(rf"(?:^|\b(?:an?|the) ){_CALLED}(?: (?:of|is|will be|shall be)|:|\t)\s*$", re.I)
_NAMED_AFTER = re.compile(rf" {_CALLED}\b", re.I)
_COMMONPLACE = re.compile(
    r"\b(?:monthly|recurring|non-?recurring|one-time|installation|set-?up|minimum|maximum|service|usage|additional|per|call"
    r"|flat|basic|access|change|annual|initial|total|customer|following|applicable|fixed|administrative|processing|an?|the)\b",
    re.I,
)
_QUALIFIER = re.compile(
    r"\b(?:business|non-?residen|residen|commercial|after|overtime|weekend|holiday|regular|normal|same.day|first|second|additional|subsequent"
    r"|minimum|maximum|up to|exceed|greater|less|plus|dedicated|switched|line|trunk|premises|visit|meter|pole"
    r"|remote|season|effective)",
    re.I,
)
_POINTS_TO = re.compile(
    r"[^$;]{0,50}?(?:\b(?:set (?:forth|out)|specified|shown|listed|stated|described|provided|given"
    r"|found)(?: for)? (?:in|under)"
    r"|\b(?:fee|charge|rate|surcharge)s? (?:in|under|of)|\(see|\(|\bper|pursuant to) ?",
    re.I,
)
_ELSE = re.compile(
    r"\b(?:and|or|plus|in addition|except|unless|if|than|instead|lieu|subject|who|when|after|off|discount|credit)\b",
    re.I,
)
_WORDED = re.compile("[a-z]{3}|[A-Z]{4}")
_OF_CHARGES = re.compile("charges|fees|payment|miscell", re.IGNORECASE)  # headings that name no service
_OF_RULES = re.compile("regulations|rules|conditions", re.IGNORECASE)
_SUMS = (QuantityKind.MONEY, QuantityKind.PERCENT)


class _Price(NamedTuple):
    """A sentence or row that gives one sum or percentage."""

    sentence: Sentence
    amount: Quantity
    name: str  # as its own words call it, if they do


@rule("charge-conflict", Severity.WARNING, "One charge with two prices", on_wording=True)
def conflicting_charges(edition: Edition) -> Iterator[Finding]:
    """A charge has one price, and a sentence that cites a section for an amount gives that section's."""
    first: dict[object, tuple[Decimal, TextPlace]] = {}
    for sheet in standing(edition):
        for price in _prices(sheet):
            if charge := _charge(edition, sheet, price):
                place, (name, scope) = TextPlace(sheet, price.sentence.span), charge
                terms = frozenset(word.lower() for word in _QUALIFIER.findall(price.sentence.text))
                was, there = first.setdefault((name, scope, price.amount.kind, terms), (price.amount.value, place))
                if was != price.amount.value and not _are_in_one_list(there, place):
                    yield conflict(edition, name, f"The charge for {name} has two prices.", there, place)
    for reference in edition.references:
        if (
            reference.kind is ReferenceKind.SECTION
            and reference.status is ReferenceStatus.RESOLVED
            and _prices(reference.sheet)
        ):
            yield from _against_its_section(edition, reference)


@memoize_by_text
def _prices(body: Body) -> tuple[_Price, ...]:
    prices = []
    for sentence in sentences_with(body, "$", "%"):
        text = sentence.text
        if text.count("$") + text.count("%") != 1 or not _WORDED.search(text):
            continue
        for amount in [each for each in quantities_in(text) if each.kind in _SUMS and each.value][:1]:
            before, after = text[max(amount.start - 120, 0) : amount.start], text[amount.end :]
            if not is_limit(before, after):
                is_called = "fee" in (last := before[-30:].lower()) or "charge" in last
                named = (is_called and _NAMED_BEFORE.search(before)) or _NAMED_AFTER.match(after)
                name = " ".join(_COMMONPLACE.sub("", named["name"]).lower().split()) if named else ""
                prices.append(_Price(sentence, amount, name))
    return tuple(prices)


def _charge(edition: Edition, sheet: Sheet, price: _Price) -> tuple[str, object] | None:
    """What a price is for, and within what part of the tariff that can have only one."""
    text, line = price.sentence.text, price.sentence.line
    number = edition.outline.at(sheet, line)
    heading = (
        ""
        if price.name or "\t" in text
        else "".join(each.title for each in headings_over(edition.outline, number)[-1:])
    )
    if re.search(r"(?i)tamper|deposit|credit|interest on|liab", text):
        return None
    for words in (price.name + " charge", text, heading if re.search(r"(?i)charge|fee", text) else ""):
        if len(names := [name for name, pattern in _TARIFF_WIDE.items() if pattern.search(words)]) == 1:
            return names[0], sheet if is_in_schedules(edition) else None
        if price.name:
            break
    if (
        not price.name
        or price.amount.kind is QuantityKind.PERCENT
        or is_in_schedules(edition)
        or re.search(r"(?i)\bplus\b", text)
    ):
        return None
    service, section = service_over(edition.outline, sheet, line), headings_over(edition.outline, number)[:1]
    if service is None or price.name in service.title.lower() or _OF_CHARGES.search(service.title):
        return price.name, None
    return price.name, None if any(_OF_RULES.search(each.title) for each in section) else service.number


def _are_in_one_list(one: TextPlace, other: TextPlace) -> bool:
    """Rows, or short lines close together, differ in something that the words over them say."""
    return one.sheet is other.sheet and all("\t" in each.words or len(each.words) < 50 for each in (one, other))


def _against_its_section(edition: Edition, reference: Reference) -> Iterator[Finding]:
    sheet, cited = reference.sheet, reference.paragraph
    beside = [
        each for each in _prices(sheet) if each.sentence.span.start <= reference.span.start < each.sentence.span.end
    ]
    for sentence, amount, _ in beside:
        if cited is None or len(cited.number) < 2 or cited.number.holds(edition.outline.at(sheet, sentence.line)):
            continue
        ends = sentence.span.start + amount.end
        between = sentence.text[amount.end : reference.span.start - sentence.span.start]
        if not (ends <= reference.span.start < sentence.span.end and _POINTS_TO.fullmatch(between)) or _ELSE.search(
            between
        ):
            continue
        lines = [(on, line) for on, own in lines_of_section(edition, cited.number).items() for line in own]
        sums = {
            (on, line): [each.value for each in quantities_in(on.body.texts[line]) if each.kind is amount.kind]
            for on, line in lines
        }
        if any(sums.values()) and not any(amount.value in values for values in sums.values()):
            on, line = next(place for place, values in sums.items() if values)
            printed = sentence.text[amount.start : amount.end]
            fault = f"{printed} is said to be in Section {cited.number}, which has no such amount."
            there = TextPlace(on, Span(*on.body.spans[line]))
            yield conflict(edition, f"{printed} in {cited.number}", fault, there, TextPlace(sheet, sentence.span))
