"""`propose_plans`, which gives the plan of every service that an edition prices."""

import re
from collections.abc import Iterator
from dataclasses import replace
from hashlib import sha256
from typing import Any

from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.rates import Rate, RateKind
from apps.looseleaf.rates.labels import unnumbered
from apps.looseleaf.text.headings import is_title
from apps.pricing.plans.options import needs, words_of
from apps.pricing.plans.plan import ACCESS, BY_TIME, GENERAL, Plan, PlanRule, Provision, ProvisionKind
from apps.pricing.proposing.general import access_elements, call_extras, general_charges, outage_provisions
from apps.pricing.proposing.hours import own_period
from apps.pricing.proposing.labels import as_option
from apps.pricing.proposing.provisions import (
    CALL_KINDS,
    ServiceReader,
    is_directory_call,
    is_usage,
    provisions_in_words,
)
from apps.pricing.proposing.rules import holiday_lists, holidays_of, periods_of, rules_in, schedules_in
from apps.pricing.proposing.text import TariffLine, TariffText
from apps.pricing.proposing.timing import timing_of, timings_in

# Headings that stand over several services, or over rules for all of them.
_A_GROUP = re.compile(
    r"""(?:\W*\b(?:rates?|charges?|prices?|fees?|usage|monthly|general|other|miscellaneous|promotion(?:al|s)?|offerings?|custom
                 |network|services?|plans|schedules?|descriptions?|and|of|per|minute|intrastate|calling)\b)*\W*""",
    re.VERBOSE | re.IGNORECASE,
)
_A_SUBJECT = re.compile(
    r"\b(?:timing|increments?|billing|periods?|holidays?|definitions?|terms|rounding|computation|calculation|distance"
    r"|mileage|application|general)\b",
    re.IGNORECASE,
)
_OF_ONE_SERVICE = ("tiers", "shortfall")  # never taken from a general rule


def propose_plans(edition: Edition) -> dict[str, Plan]:
    """By key. Use it through `edition.once`."""
    return {plan.key: plan for plan in _Proposer(edition.once(TariffText)).plans()}


class _Proposer:
    def __init__(self, text: TariffText) -> None:
        self.text = text
        numbers = dict.fromkeys(
            self._service_of(line) for line in text.lines if line.section and any(map(_makes_a_service, line.rates))
        )
        services = [number for number in numbers if not numbers.keys() & number.lineage[:-1]]
        named: dict[frozenset[str], list[ParagraphNumber]] = {}
        for number in text.sections():
            if len(number) > 1 and not _A_GROUP.fullmatch(text.name(number)) and not numbers.keys() & number.lineage:
                named.setdefault(words_of(text.name(number)), []).append(number)
        # Each service's own section, then any that describes it under the same name.
        self.sections = {number: [number, *named.get(words_of(text.name(number)), ())] for number in services}
        taken = {section for sections in self.sections.values() for section in sections}
        self.rest = [line for line in text.lines if taken.isdisjoint(line.section.lineage)]
        self.general = [line for line in self.rest if self._is_general(line)]
        self.rules = {name: rule for name, rule in rules_in(text, self.general).items() if name not in _OF_ONE_SERVICE}
        self.timings, self.stray_timings = (list(timings_in(text, lines)) for lines in (self.general, self.rest))
        self.schedules, self.holidays = schedules_in(text, self.general), list(holiday_lists(text, self.general))
        self.discounts = list(
            dict.fromkeys(_outermost(line) for line in self.rest if any(map(_is_a_discount, line.rates)))
        )
        directory = [line for line in text.lines if "directory" in text.name(_outermost(line)).lower()]
        misc = [line for number in services if _A_GROUP.fullmatch(text.name(number)) for line in text.under(number)]
        self.extras = list(call_extras(text, list(dict.fromkeys([*self.rest, *directory, *misc]))))

    def plans(self) -> Iterator[Plan]:
        yield from map(self._service, self.sections)
        text, rules = self.text, self.rules
        if elements := access_elements(text):
            said = {
                found.lower() for line in text.lines for found in re.findall(r"(?i)percent (int\w+state) us", line.text)
            }
            stated = [line for line in text.lines if re.search(r"(?i)percent int\w+state us", line.text)]
            percent = {"percent": PlanRule(min(said), text.cite(stated[0]))} if len(said) == 1 else {}
            yield self._finished(
                Plan(ACCESS, "Switched access", tuple(elements), rules=_only(rules, "miles") | percent), []
            )
        charges = (*outage_provisions(text, self.rest), *general_charges(text, self.rest))
        rules = _only(rules_in(text, self.rest), "month", "outage", "late")
        if any(each.kind is ProvisionKind.OUTAGE_STEP and (each.amount or 0) > 1 for each in charges):
            rules.setdefault("outage", PlanRule("whole"))
        yield self._finished(Plan(GENERAL, "General rules and charges", charges, rules=rules), [])

    def _service(self, number: ParagraphNumber) -> Plan:
        text = self.text
        lines = [line for section in reversed(self.sections[number]) for line in text.under(section)]
        cites = re.compile(rf"Section {re.escape(str(number))}\b(?!\.\d)")
        own = [each for each in self.discounts if any(cites.search(line.text) for line in text.under(each))]
        others = ", ".join(str(each) for each in self.discounts if each not in own)
        reader = ServiceReader(text, number, discounts := [line for each in own for line in text.under(each)])
        provisions = [*reader.provisions(), *provisions_in_words(text, lines)]
        lines += discounts
        plan = Plan(
            str(number),
            text.name(number) or f"Section {number}",
            tuple(provisions),
            rules=_only(self.rules, "rounding", "crossing", "miles", "month") | rules_in(text, lines),
            sections=tuple(map(str, self.sections[number])),
            described_as=words_of(" ".join(line.text for line in lines[:3])) & (CALL_KINDS - {"card"} | {"1+"}),
            doubts={
                "service": _service_doubt(lines),
                "discounts": others and f"No discount of Section {others} applies.",
            },
        )
        if by_time := plan.of_kind(*BY_TIME):
            plan = self._timed(plan, by_time, lines, [*timings_in(text, lines), *reader.timings()])
        return self._finished(plan, lines)

    def _timed(
        self, plan: Plan, rates: tuple[Provision, ...], lines: list[TariffLine], timings: list[Provision]
    ) -> Plan:
        """The plan with what calls by the minute need: timing, rate periods, holidays and the unit."""
        text, offered = self.text, frozenset().union(*map(needs, rates))
        timing = timing_of(timings, self.timings, self.stray_timings, offered)
        extras = [each for each in self.extras if not any(own.options == each.options for own in plan.provisions)]
        names = {name for each in rates for name in each.periods}
        periods = tuple(
            dict.fromkeys(
                span._replace(source=each.source)
                for each in rates
                for name in each.periods
                for span in own_period(name)
            )
        )
        holidays, doubts, rules = None, dict(plan.doubts), dict(plan.rules)
        if names and not periods:
            own = schedules_in(text, lines)
            periods, doubts["periods"] = periods_of(names, [*own, *self.schedules], len(own))
            holidays, doubts["holidays"] = holidays_of([*self.holidays, *holiday_lists(text, lines)])
            if not names & {"night", "off-peak"}:
                rules["weekend"] = PlanRule("same")
        if stated := next((each for each in rates if each.unit), None):
            rules["unit"] = PlanRule("increment" if stated.unit == "per increment" else "minute", stated.source)
        if not stated and any(each.kind is ProvisionKind.FIRST for each in rates):
            rules["unit"] = PlanRule("increment")
        elif stated and stated.options != rates[0].options:  # only a lesser rate gives one
            del rules["unit"]
        provisions = (*timing, *plan.provisions, *extras)
        return replace(plan, provisions=provisions, periods=periods, holidays=holidays, rules=rules, doubts=doubts)

    def _service_of(self, line: TariffLine) -> ParagraphNumber:
        """The outermost heading over a line that names one service."""
        name, within = self.text.name, line.section.lineage[1:] or [line.section]
        for number in within:
            has_a_name = not _A_GROUP.fullmatch(name(number)) and as_option(name(number))
            if has_a_name or (number == line.section and "\t" in line.text and not is_title(line.text)):
                return number
        return within[0]

    def _is_general(self, line: TariffLine) -> bool:
        """Whether it stands under a heading like "Timing of Calls", and under none that names a service."""
        return len(line.section) < 2 or bool(_A_SUBJECT.search(self.text.name(_outermost(line))))

    def _finished(self, plan: Plan, lines: list[TariffLine]) -> Plan:
        """The plan with the sheets and the digest of what it rests on."""
        cited: tuple[Any, ...] = (*plan.provisions, *plan.periods, *plan.rules.values(), *filter(None, [plan.holidays]))
        sources = [each for each in cited if each.source]
        # A call does not need the sheet of a surcharge that it does not bear.
        needed = [*lines, *(self.text.line_of(each.source) for each in sources if each not in self.extras)]
        lines = list(dict.fromkeys([*lines, *(self.text.line_of(each.source) for each in sources)]))
        reading = (
            [(each.kind.value, each.options, each.periods, str(each.band)) for each in plan.provisions],
            [span[:4] for span in plan.periods],
            plan.holidays and plan.holidays[:2],
            sorted((name, rule.answer) for name, rule in plan.rules.items()),
        )
        digest = sha256(repr((list(map(self._wording, lines)), reading)).encode(errors="replace")).hexdigest()
        return replace(plan, wording=digest, sheets=tuple(dict.fromkeys(str(line.sheet.number) for line in needed)))

    def _wording(self, line: TariffLine) -> str:
        """A line without its paragraph number or the amounts of its rates."""
        words, offset = line.text, line.sheet.body.spans[line.at].start
        for rate in reversed(line.rates):
            words = f"{words[: rate.start - offset]}#{words[rate.end - offset :]}" if rate.amount else words
        marker = next((each.marker for each in self.text.edition.outline.on(line.sheet) if each.line == line.at), "")
        return " ".join(unnumbered(words, marker).split())


def _makes_a_service(rate: Rate) -> bool:
    return (
        is_usage(rate) or is_directory_call(rate) or (rate.unit.startswith("per mile") and rate.kind is RateKind.MONEY)
    )


def _is_a_discount(rate: Rate) -> bool:
    return rate.kind is RateKind.PERCENT and "discount" in f"{rate.service} {rate.row} {rate.column}".lower()


def _outermost(line: TariffLine) -> ParagraphNumber:
    return ParagraphNumber(line.section[:2])


def _only(rules: dict[str, PlanRule], *names: str) -> dict[str, PlanRule]:
    return {name: rule for name, rule in rules.items() if name in names}


def _service_doubt(lines: list[TariffLine]) -> str:
    words = " ".join(line.text for line in lines).lower()
    doubts = [
        *["The service is grandfathered, and the customer is one who may keep it."]
        * any(rate.grandfathered for line in lines for rate in line.rates),
        *["Any bonus minutes have been used up."] * ("bonus" in words),
        *["No fee is imposed by the property."] * ("imposed fee" in words),
    ]
    return " ".join(doubts)
