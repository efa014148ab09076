"""The forms of the calculators. Each takes the facts, and hands them to the calculator of its kind."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from functools import partial
from typing import Any, ClassVar

from django import forms
from django.http import QueryDict

from apps.looseleaf.dates import YEARS, iso_day
from apps.pricing.book import PlanBook
from apps.pricing.calculating.access import AccessUsage, price_access
from apps.pricing.calculating.bands import MAX_MILES, airline_miles
from apps.pricing.calculating.calls import MAX_SECONDS, PricedCall, price_call
from apps.pricing.calculating.months import MonthUsage, price_month
from apps.pricing.calculating.payments import late_charge, outage_credit
from apps.pricing.calculating.recurring import price_charge, price_line, prorate
from apps.pricing.calculating.worksheet import PriceAnswer
from apps.pricing.callfiles.values import BadCellError, length_seconds
from apps.pricing.plans.options import extras_of, options_of
from apps.pricing.plans.plan import ACCESS, GENERAL, NoPriceError, Plan, Provision, ProvisionKind
from apps.screens.base.choice_fields import LongSelect
from apps.screens.base.forms import DayField

Work = Callable[[Plan], PriceAnswer]

_CHARGES = (ProvisionKind.MONTHLY, ProvisionKind.FEATURE)


def _number(label: str, most: int = 10**10, **options: Any) -> forms.DecimalField:
    return forms.DecimalField(
        label=label, min_value=0, max_value=most, decimal_places=6, widget=forms.TextInput, **options
    )


def _count(label: str, most: int = 10**10, **options: Any) -> forms.IntegerField:
    return forms.IntegerField(
        label=label, min_value=0, max_value=most, required=False, widget=forms.TextInput, **options
    )


def _boxes(label: str, *, required: bool = False) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        label=label, required=required, widget=forms.CheckboxSelectMultiple({"class": "choices"})
    )


def service_choices(plans: list[Plan]) -> list[tuple[str, str]]:
    """One for each option of each service. Its value is the plan's key, a bar, and the option's words."""
    return [
        (f"{plan.key}|{option}", f"{plan}: {option}" if str(option) else str(plan))
        for plan in plans
        for option in options_of(plan)
    ]


class CalculatorForm(forms.Form):
    """Its lists hold what the tariff offers today, and on the day that was typed."""

    title: ClassVar[str]
    lacking: ClassVar[str] = ""  # what is said in its place, where `offer` finds nothing

    day = DayField(label="Date")

    def __init__(self, data: QueryDict, book: PlanBook) -> None:
        today = book.tariff.commission.today()
        super().__init__(data if "day" in data else None, initial={"day": today, **data.dict()})
        typed, self.book = iso_day(data.get("day", "")), book
        days = dict.fromkeys([today, typed if typed and typed.year in YEARS else today, book.record.last_day])
        self.is_offered = self.offer([plan for day in days for plan in book.plans(day)])

    def offer(self, plans: list[Plan]) -> bool:
        """Fill the lists, and say whether there is anything to choose."""
        return True

    def work(self, **facts: Any) -> tuple[Plan, Work]:
        raise NotImplementedError

    def clean_day(self) -> date:
        day: date = self.cleaned_data["day"]
        if day.year not in YEARS:
            raise forms.ValidationError(f"Give a day from {YEARS[0]} to {YEARS[-1]}.")
        return day

    def _fill(self, name: str, choices: list[tuple[str, str]]) -> bool:
        field: Any = self.fields[name]
        field.choices = list(dict(choices).items())
        if not choices and not field.required:
            del self.fields[name]
        return bool(choices)

    def _keep(self, name: str, is_needed: object) -> None:
        if not is_needed:
            del self.fields[name]

    def _chosen(self, service: str, day: date, extras: list[str]) -> tuple[Plan, str]:
        key, _, option = service.partition("|")
        return self.book.plan(key, day), ", ".join([option, *extras])

    def _over_days(self, key: str, work: Work, first: date, last: date | None, *, in_full: bool = False) -> Work:
        """A whole month at one day's rate or, with a last day, those days each at its own."""
        if last is None:
            return work
        rules = self.book.plan(key, first).rules

        def by_day(plan: Plan) -> PriceAnswer:
            tried = {name: rule for name, rule in plan.rules.items() if rules.get(name) != rule}
            return prorate(
                plan, lambda day: work(self.book.plan(key, day).with_rules(tried)), first, last, in_full=in_full
            )

        return by_day


class DistanceForm(CalculatorForm):
    miles = _number("Miles", MAX_MILES, required=False)
    coordinates = forms.RegexField(
        r"^\d{1,5}(?:[ ,;]+\d{1,5}){3}$",
        label="Or V&H coordinates",
        max_length=40,
        strip=True,
        required=False,
        help_text="V and H of each end, like 4550 1219 4596 1160.",
        error_messages={"invalid": "Give four whole numbers."},
    )

    def clean(self) -> None:
        if typed := self.cleaned_data.pop("coordinates", ""):
            if self.cleaned_data.get("miles") is not None:
                self.add_error("coordinates", "Give these or the miles, not both.")
            self.cleaned_data["miles"] = airline_miles(*map(int, typed.replace(",", " ").replace(";", " ").split()))


class CallForm(DistanceForm):
    title, lacking = "A call", "No rates for calls were found in this tariff."
    field_order = ["service", "day", "at", "seconds"]

    service = forms.ChoiceField(widget=LongSelect)
    at = forms.TimeField(label="Time answered", widget=forms.TimeInput({"type": "time", "step": 1}), initial=time(10))
    seconds = forms.CharField(label="Length", max_length=20, help_text="In seconds, or minutes and seconds like 3:20.")
    volume = _number("The month's usage", required=False, help_text="Minutes or dollars, where the rate goes by them.")
    stations = _count("Stations", 9999, help_text="Of a conference call.")
    extras = _boxes("Also")

    def offer(self, plans: list[Plan]) -> bool:
        plans = [plan for plan in plans if plan.prices_calls]
        added = (each for plan in plans for each in plan.of_kind(ProvisionKind.SURCHARGE, ProvisionKind.ATTEMPT))
        extras = {each for plan in plans for each in extras_of(plan)} & {", ".join(each.options) for each in added}
        self._fill("extras", [(each, each) for each in sorted(extras)])
        self._keep("volume", any(plan.volume_measure for plan in plans))
        self._keep("stations", any("per station" in each.unit for plan in plans for each in plan.provisions))
        return self._fill("service", service_choices(plans))

    def clean_seconds(self) -> int:
        with suppress(BadCellError):
            if (seconds := length_seconds(self.cleaned_data["seconds"], "seconds", False)) <= MAX_SECONDS:
                return seconds
        raise forms.ValidationError("Give it like 200 or 3:20, and no longer than seven days.")

    def work(self, **facts: Any) -> tuple[Plan, Work]:
        plan, option = self._chosen(facts.pop("service"), facts["day"], facts.pop("extras", []))
        at = datetime.combine(facts.pop("day"), facts.pop("at"))
        return plan, partial(price_call, call=PricedCall(at, option=option, **facts))


class MonthForm(CalculatorForm):
    title, lacking = "A month's usage", CallForm.lacking
    field_order = ["service", "day"]

    service = forms.ChoiceField(widget=LongSelect)
    dollars = _number("Usage in dollars", required=False, help_text="Before discounts.")
    minutes = _number("Or in billed minutes", required=False)
    calls = _count("Or in calls", help_text="For directory assistance.")
    lines = _count("Lines", 10**5, initial=1)
    extras = _boxes("Also")

    def offer(self, plans: list[Plan]) -> bool:
        plans = [plan for plan in plans if plan.prices_calls]
        added = (each for plan in plans for each in plan.of_kind(ProvisionKind.DISCOUNT, ProvisionKind.ALLOWANCE))
        extras = {each for plan in plans for each in extras_of(plan)} & {", ".join(each.options) for each in added}
        self._fill("extras", [(each, each) for each in sorted(extras)])
        return self._fill("service", service_choices(plans))

    def work(self, **facts: Any) -> tuple[Plan, Work]:
        plan, option = self._chosen(facts.pop("service"), facts["day"], facts.pop("extras", []))
        if sum(facts[name] is not None for name in ("dollars", "minutes", "calls")) != 1:
            raise NoPriceError("Give the usage in one way: dollars, minutes or calls.")
        return plan, partial(price_month, month=MonthUsage(option=option, **facts | {"lines": facts["lines"] or 1}))


def _last_day_field() -> DayField:
    return DayField(
        label="Through", required=False, help_text="For part of a month, or a month in which the rate changed."
    )


class ChargeForm(CalculatorForm):
    title, lacking = "A monthly charge", "No monthly charges were found in this tariff."
    field_order = ["charge", "day"]

    charge = forms.ChoiceField(widget=LongSelect)
    last = _last_day_field()
    count = _count("How many", 10**6, initial=1, help_text="Lines, numbers or features.")

    def offer(self, plans: list[Plan]) -> bool:
        charges = ((plan, each) for plan in plans for each in plan.of_kind(*_CHARGES))
        return self._fill("charge", [(f"{plan.key}|{_name(each)}", f"{plan}: {_name(each)}") for plan, each in charges])

    def work(self, **facts: Any) -> tuple[Plan, Work]:
        key, _, name = facts["charge"].partition("|")

        def named(plan: Plan) -> Provision:
            found = [each for each in plan.of_kind(*_CHARGES) if _name(each) == name]
            if len({each.amount for each in found}) != 1:
                raise NoPriceError(f"{plan} has {'more than one' if found else 'no'} such charge on that day.")
            return found[0]

        def whole_month(plan: Plan) -> PriceAnswer:
            return price_charge(plan, named(plan), facts["count"] or 1)

        plan = self.book.plan(key, facts["day"])
        return plan, self._over_days(key, whole_month, facts["day"], facts["last"], in_full=named(plan).in_full)


def _name(charge: Provision) -> str:
    return ", ".join(dict.fromkeys((charge.label, *(each for each in charge.options if each not in charge.label))))


class LineForm(DistanceForm):
    title, lacking = "A private line", "No rates for private lines were found in this tariff."
    field_order = ["service", "day", "last"]

    service = forms.ChoiceField(widget=LongSelect)
    last = _last_day_field()

    def offer(self, plans: list[Plan]) -> bool:
        return self._fill("service", service_choices([plan for plan in plans if not plan.prices_calls]))

    def work(self, **facts: Any) -> tuple[Plan, Work]:
        plan, option = self._chosen(facts["service"], facts["day"], [])
        whole_month = partial(price_line, miles=facts["miles"], option=option)
        return plan, self._over_days(plan.key, whole_month, facts["day"], facts["last"])


class OutageForm(CalculatorForm):
    title = "An outage credit"

    monthly = _number("Fixed monthly charge", help_text="In dollars, for what was out of service.")
    hours = _number("Hours", 10**4)
    minutes = _count("And minutes", 59)

    def work(self, **facts: Any) -> tuple[Plan, Work]:
        hours = facts["hours"] + Decimal(facts["minutes"] or 0) / 60
        return self.book.plan(GENERAL, facts["day"]), partial(outage_credit, monthly=facts["monthly"], hours=hours)


class LateForm(CalculatorForm):
    title = "A late charge"

    balance = _number("Amount overdue", help_text="In dollars.")
    months = _count("Months overdue", 120, initial=1)
    option = forms.ChoiceField(label="Class of customer", required=False)

    def offer(self, plans: list[Plan]) -> bool:
        classes = (", ".join(each.options) for plan in plans for each in plan.of_kind(ProvisionKind.LATE))
        self._fill("option", [(each, each) for each in classes if each])
        return True

    def work(self, **facts: Any) -> tuple[Plan, Work]:
        return self.book.plan(GENERAL, facts.pop("day")), partial(
            late_charge, **facts | {"months": facts["months"] or 1}
        )


class AccessForm(DistanceForm):
    title, lacking = "Switched access", "No rates for switched access were found in this tariff."
    field_order = ["day", "minutes", "unknown_minutes", "percent", "queries", "terminations"]

    minutes = _number("Intrastate minutes", required=False)
    unknown_minutes = _number("Minutes of unknown jurisdiction", required=False)
    percent = _count("Percentage reported for those", 100)
    queries = _count("Database queries")
    terminations = _count("Terminations", 99, initial=1)
    elements = _boxes("Elements that the traffic used", required=True)

    def offer(self, plans: list[Plan]) -> bool:
        elements = (each for plan in plans for each in plan.of_kind(ProvisionKind.ELEMENT))
        self.fields["elements"].widget.attrs["class"] = "elements"
        return self._fill(
            "elements", [(each.label, each.label + " (no figure)" * (each.amount is None)) for each in elements]
        )

    def work(self, **facts: Any) -> tuple[Plan, Work]:
        given = {name: value for name, value in facts.items() if value is not None}
        usage = AccessUsage(**given | {"elements": tuple(facts["elements"])})
        return self.book.plan(ACCESS, usage.day), partial(price_access, usage=usage)
