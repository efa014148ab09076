"""The forms that correct a plan: one of its figures, or its rate periods, holidays and assumptions."""

from dataclasses import replace
from decimal import Decimal
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse

from apps.accounts.access import CAN_SEE_DRAFTS
from apps.looseleaf.refusal import Refused
from apps.looseleaf.terms.holidays import HOLIDAYS
from apps.pricing import services
from apps.pricing.models import PlanReview
from apps.pricing.plans.plan import BandMeasure, PeriodSpan, Plan, PlanBand, PlanHolidays, Provision, ProvisionKind
from apps.pricing.plans.questions import QUESTIONS, questions_of
from apps.pricing.plans.week import span_in_words
from apps.pricing.proposing.hours import spans_typed, typed_period
from apps.screens.base.edit_forms import EditForm, locked_if_posted
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.pricing.plans import OpenPlan
from apps.tariffs.models import Tariff

_MEASURES = {
    "": "No band",
    "miles": "Miles",
    "minutes": "Minutes in the month",
    "dollars": "Dollars of usage in the month",
}


def _figure_field(**options: Any) -> forms.DecimalField:
    return forms.DecimalField(
        min_value=0, max_digits=16, decimal_places=8, widget=forms.TextInput, required=False, **options
    )


class ProvisionForm(EditForm):
    label = forms.CharField(
        label="Name", max_length=200, help_text="Say where it comes from, like “Surcharge, Section 2.5”."
    )
    kind = forms.ChoiceField(label="It is", choices=[(kind.value, kind.words) for kind in ProvisionKind])
    amount = _figure_field(
        label="Figure", help_text="In dollars, percent, seconds or hours. Leave it as read, and it follows filings."
    )
    options = forms.CharField(
        label="Only for",
        max_length=400,
        required=False,
        help_text="Terms or kinds of call, with semicolons between them.",
    )
    periods = forms.CharField(label="Rate periods", max_length=400, required=False, help_text="Like “evening; night”.")
    measure = forms.ChoiceField(label="Band", choices=_MEASURES, required=False)
    low = _figure_field(label="From")
    high = _figure_field(label="Through", help_text="Empty for the top band.")

    def clean(self) -> None:
        measure, low, high = (self.cleaned_data.get(name) for name in ("measure", "low", "high"))
        if not measure and (low is not None or high is not None):
            self.add_error("measure", "Say what the band measures.")
        if low is not None and high is not None and high < low:
            self.add_error("high", "This is below where the band begins.")
        is_timing = self.cleaned_data.get("kind") in (ProvisionKind.INITIAL, ProvisionKind.INCREMENT)
        if is_timing and self.cleaned_data.get("amount") not in range(1, 3601):
            self.add_error("amount", "Give a whole number of seconds, up to 3,600.")


def figure(
    admin: ScreenAdmin[PlanReview], request: HttpRequest, key: int, service: str, number: int | None = None
) -> HttpResponse:
    tariff = admin.screens_of(Tariff).fetch_as(request, CAN_SEE_DRAFTS, key)
    with locked_if_posted(request, tariff):
        opened = OpenPlan.open(request, tariff, service)
        if number is not None and number >= len(opened.plan.provisions):
            raise Http404
        old = Provision(ProvisionKind.MINUTE, None, "", None) if number is None else opened.plan.provisions[number]
        form = ProvisionForm(initial=_shown(old), also_stored=opened.words, **form_kwargs(request))
        if number is not None:
            del form.fields["label"]

        def save(
            kind: str, amount: Decimal | None, options: str, periods: str, label: str = old.label, **band: Any
        ) -> str:
            new = replace(old, kind=ProvisionKind(kind), amount=amount, label=label, band=_band(old.band, **band))
            new = replace(new, options=_parts(options), periods=tuple(map(typed_period, _parts(periods))))
            services.correct_provision(tariff, service, opened.day, number, new, by=current_user(request))
            return opened.url

        if done := submit_form(form, save):
            return done
    lead = f"{old.source.label} prints: {old.source.quote}" if old.source else ""
    return _screen(admin, request, opened, form, old.label or "Add a figure", lead)


def _shown(provision: Provision) -> dict[str, Any]:
    measure, low, high, _ = provision.band or ("", None, None, False)
    labels = {"options": "; ".join(provision.options), "periods": "; ".join(provision.periods)}
    return {
        "kind": provision.kind.value,
        "amount": provision.amount,
        "measure": str(measure),
        "low": low,
        "high": high,
    } | labels


def _band(old: PlanBand | None, measure: str, low: Decimal | None, high: Decimal | None) -> PlanBand | None:
    new = PlanBand(BandMeasure(measure), low or Decimal(0), high) if measure else None
    return old if old and new and old[:3] == new[:3] else new


def _parts(typed: str) -> tuple[str, ...]:
    return tuple(filter(None, (" ".join(part.split()) for part in typed.split(";"))))


class PlanRulesForm(EditForm):
    periods = forms.CharField(
        label="Rate periods",
        max_length=4000,
        required=False,
        widget=forms.Textarea({"rows": 5}),
        help_text="One to a line, like “Day: 8:00 AM to 5:00 PM Monday through Friday” or “Night: all other times”.",
    )
    holidays = forms.MultipleChoiceField(
        choices=[(name, name) for name in HOLIDAYS],
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "choices"}),
    )
    holiday_period = forms.CharField(label="The period whose rate holidays take", max_length=60, required=False)

    def __init__(self, plan: Plan, **options: Any) -> None:
        names, period, _ = plan.holidays or ((), "", None)
        initial = {
            "periods": "\n".join(map(span_in_words, plan.periods)),
            "holidays": list(names),
            "holiday_period": period,
        }
        for name in questions_of(plan):
            initial[name] = plan.rules[name].answer if name in plan.rules else next(iter(QUESTIONS[name].answers))
        super().__init__(initial=initial, **options)
        for name in () if any(each.periods for each in plan.provisions) else ("periods", "holidays", "holiday_period"):
            del self.fields[name]
        for name in questions_of(plan):
            self.fields[name] = forms.ChoiceField(label=QUESTIONS[name].title, choices=QUESTIONS[name].answers)

    def clean_periods(self) -> list[PeriodSpan]:
        try:
            return spans_typed(self.cleaned_data["periods"].splitlines())
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from None

    def clean_holiday_period(self) -> str:
        if self.cleaned_data.get("holidays") and not self.cleaned_data["holiday_period"]:
            raise forms.ValidationError("Say which rate these holidays take, like “evening”.")
        return typed_period(self.cleaned_data["holiday_period"])


def rules(admin: ScreenAdmin[PlanReview], request: HttpRequest, key: int, service: str) -> HttpResponse:
    tariff = admin.screens_of(Tariff).fetch_as(request, CAN_SEE_DRAFTS, key)
    with locked_if_posted(request, tariff):
        opened = OpenPlan.open(request, tariff, service)
        form = PlanRulesForm(opened.plan, also_stored=opened.words, **form_kwargs(request))

        def save(**typed: Any) -> str:
            changed = {name for name in form.changed_data if name != "periods" or _periods_differ(form)}
            holidays = PlanHolidays(tuple(typed.get("holidays", ())), typed.get("holiday_period", ""))
            if changed:
                services.correct_rules(
                    tariff,
                    service,
                    opened.day,
                    by=current_user(request),
                    answers={name: typed[name] for name in QUESTIONS if name in changed},
                    periods=typed["periods"] if "periods" in changed else None,
                    holidays=holidays if changed & {"holidays", "holiday_period"} else None,
                )
            return opened.url

        if done := submit_form(form, save):
            return done
    return _screen(
        admin,
        request,
        opened,
        form,
        "Rules and assumptions",
        "What you change here is listed as an assumption with each price that uses it.",
    )


def _periods_differ(form: PlanRulesForm) -> bool:
    """A browser sends other line ends than it was given."""
    return bool(form.data.get("periods", "").split() != form.initial["periods"].split())


def _screen(
    admin: ScreenAdmin[PlanReview], request: HttpRequest, opened: OpenPlan, form: forms.Form, title: str, lead: str
) -> HttpResponse:
    warning = "The plan is confirmed. After a change, it must be confirmed again." * opened.plan.confirmed
    context = {"form": form, "about": opened.plan, "back": opened.url, "lead": lead, "warning": warning}
    return admin.screen(request, "screens/form.html", title, button="Save", opts=Tariff._meta, **context)
