"""The screen of the calculators, which shows an amount with its arithmetic, assumptions and sources."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from apps.pricing.book import PlanBook
from apps.pricing.calculating.worksheet import dollars, with_other_readings
from apps.pricing.models import PlanReview
from apps.pricing.plans.plan import NoPriceError
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.pricing import calculator_forms as forms
from apps.screens.pricing.plans import citation_url, prices_context
from apps.tariffs.models import Tariff

CALCULATORS: dict[str, type[forms.CalculatorForm]] = {
    "call": forms.CallForm,
    "month": forms.MonthForm,
    "charge": forms.ChargeForm,
    "line": forms.LineForm,
    "outage": forms.OutageForm,
    "late": forms.LateForm,
    "access": forms.AccessForm,
}


def calculator(admin: ScreenAdmin[PlanReview], request: HttpRequest, key: int, name: str) -> HttpResponse:
    tariff = admin.screens_of(Tariff).fetch(request, key)
    form = CALCULATORS[name](request.GET, PlanBook(tariff))
    kinds = [
        (each.title, reverse(f"admin:pricing_planreview_{kind}", args=[key])) for kind, each in CALCULATORS.items()
    ]
    result = _result(tariff, form) if form.is_offered and form.is_valid() else {}
    context = prices_context(admin, request, tariff) | result
    return admin.screen(request, "pricing/calculator.html", form.title, form=form, kinds=kinds, **context)


def _result(tariff: Tariff, form: forms.CalculatorForm) -> dict[str, Any]:
    plan = None
    try:
        plan, work = form.work(**form.cleaned_data)
        answer = with_other_readings(plan, work)
    except NoPriceError as reason:
        return {"plan": plan, "reason": f"{reason} {plan.doubts.get('record', '') if plan else ''}"}
    sources = [(source, citation_url(tariff, source)) for source in answer.sources]
    return {"plan": plan, "answer": answer, "amount": dollars(answer.amount), "sources": sources}
