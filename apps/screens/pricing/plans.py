"""The list of a tariff's plans, and the page on which one is reviewed beside its sheets."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from apps.accounts.access import CAN_SEE_DRAFTS
from apps.pricing.book import PlanBook
from apps.pricing.calculating.calls import PricedCall, price_call
from apps.pricing.models import PlanReview
from apps.pricing.plans.options import options_of
from apps.pricing.plans.plan import Citation, NoPriceError, Plan, PlanRule, ProvisionKind
from apps.pricing.plans.questions import QUESTIONS, questions_of
from apps.pricing.plans.week import span_in_words
from apps.pricing.services import confirm_plan
from apps.printing.blocks import lay_out
from apps.printing.html import line_anchor, sheet_html
from apps.screens.base.edit_forms import EditForm, locked_if_posted
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.links import sheet_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.base.tariff_as_of import TariffAsOf
from apps.screens.base.tariff_context import tariff_context
from apps.tariffs.models import Tariff

_MOST_SHEETS = 12  # shown beside a plan. A figure on any other links to its sheet's own page.
_TRIED_OPTIONS = 8


@dataclass(frozen=True)
class OpenPlan:
    """The plan that a request names, on the date that it asks for."""

    viewed: TariffAsOf
    book: PlanBook
    day: date
    plan: Plan

    @classmethod
    def open(cls, request: HttpRequest, tariff: Tariff, service: str) -> "OpenPlan":
        viewed, book = TariffAsOf.open(request, tariff), PlanBook(tariff)
        day = viewed.edition.as_of or tariff.commission.today()
        if (plan := next((plan for plan in book.plans(day) if plan.key == service), None)) is None:
            raise Http404
        return cls(viewed, book, day, plan)

    @property
    def url(self) -> str:
        return reverse("admin:pricing_planreview_page", args=[self.viewed.tariff.pk, self.plan.key]) + self.viewed.query

    @property
    def words(self) -> dict[str, str]:
        """For an `EditForm`, which is refused if a filing changes the plan's words while it is open."""
        return {"Version of the sheets' words": self.plan.wording[:8]}


def citation_url(tariff: Tariff, source: Citation) -> str:
    return sheet_url(tariff.pk, source.sheet, line_anchor(source.line), revision=source.revision_id)


def prices_context(admin: ScreenAdmin[Any], request: HttpRequest, tariff: Tariff) -> dict[str, Any]:
    return tariff_context(admin.screens_of(Tariff), request, tariff) | {"opts": Tariff._meta, "in_prices": True}


def plan_list(admin: ScreenAdmin[PlanReview], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.screens_of(Tariff).fetch(request, key)
    viewed, book = TariffAsOf.open(request, tariff), PlanBook(tariff)
    day = viewed.edition.as_of or tariff.commission.today()
    rows = [
        {"plan": plan, "review": book.review_of(plan), "outdated": book.outdated_review(plan), "lack": _lack(plan, day)}
        for plan in book.plans(day)
    ]
    context = prices_context(admin, request, tariff) | {"gaps": viewed.edition.gaps.sentences(viewed.as_of)}
    return admin.screen(request, "pricing/plans.html", "Prices", rows=rows, viewed=viewed, **context)


def plan_page(admin: ScreenAdmin[PlanReview], request: HttpRequest, key: int, service: str) -> HttpResponse:
    tariffs = admin.screens_of(Tariff)
    tariff = tariffs.fetch_as(request, CAN_SEE_DRAFTS, key) if request.method == "POST" else tariffs.fetch(request, key)
    with locked_if_posted(request, tariff):
        opened = OpenPlan.open(request, tariff, service)
        plan, review = opened.plan, opened.book.review_of(opened.plan)
        last = {"Last reviewed": f"by {review.by} (entry {review.pk})" if review else "never"}
        form = EditForm(also_stored=opened.words | last, **form_kwargs(request))

        def confirm() -> str:
            confirm_plan(tariff, service, opened.day, by=current_user(request))
            messages.success(request, f"The plan of {plan} is confirmed.")
            return opened.url

        if done := submit_form(form, confirm):
            return done
    edition = opened.viewed.edition
    sheets = [sheet for sheet in edition.by_number.values() if str(sheet.number) in plan.sheets]
    own = [each.source.sheet for each in plan.provisions if each.source]
    sheets = sorted(sheets, key=lambda sheet: -own.count(str(sheet.number)))[:_MOST_SHEETS]
    prefixes = {str(sheet.number): f"sheet{at}-" for at, sheet in enumerate(sheets)}

    def link(source: Citation | None) -> str:
        if source and source.sheet in prefixes:
            return f"#{prefixes[source.sheet]}{line_anchor(source.line)}"
        return citation_url(tariff, source) if source else ""

    return admin.screen(
        request,
        "pricing/plan.html",
        str(plan),
        **prices_context(admin, request, tariff),
        opened=opened,
        plan=plan,
        form=form,
        review=review,
        first_option=f"{plan.key}|{next(iter(options_of(plan)), '')}",
        outdated=opened.book.outdated_review(plan),
        lack=_lack(plan, opened.day),
        may_review=tariffs.may(request, CAN_SEE_DRAFTS, tariff),
        figures=sorted(
            ((at, each, link(each.source)) for at, each in enumerate(plan.provisions)),
            key=lambda row: row[1].kind is ProvisionKind.UNUSED,
        ),
        periods=[(span_in_words(span), span.source, link(span.source)) for span in plan.periods],
        holidays_link=link(plan.holidays.source if plan.holidays else None),
        rules=[(*rule, link(rule[2])) for rule in _rules(plan)],
        papers=[sheet_html(lay_out(edition, sheet), prefix=prefixes[str(sheet.number)]) for sheet in sheets],
    )


def _rules(plan: Plan) -> Iterator[tuple[str, str, Citation | None]]:
    for name in questions_of(plan):
        question = QUESTIONS[name]
        answer, source = plan.rules.get(name) or PlanRule(next(iter(question.answers)))
        yield question.title, question.answers[answer], source


def _lack(plan: Plan, day: date) -> str:
    """Why a trial call cannot be priced, if it cannot."""
    noon = datetime.combine(day, time(12))
    miles = max(
        (each.band.low for each in plan.provisions if each.band and each.band.measure == "miles"), default=Decimal(1)
    )
    for option in options_of(plan)[:_TRIED_OPTIONS] if plan.prices_calls else ():
        try:
            price_call(plan, PricedCall(noon, 200, miles, str(option)))
        except NoPriceError as reason:
            return str(reason)
    return ""
