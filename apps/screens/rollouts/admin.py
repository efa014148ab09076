"""The screens that start a rollout and follow its filings as a group."""

from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from apps.accounts.access import CAN_SEE_DRAFTS, carriers_for, has_role
from apps.accounts.models import Role
from apps.filings import services as filings
from apps.filings.models import UNFILED, Filing, FilingState
from apps.looseleaf.effect.notice_periods import governing_period
from apps.looseleaf.refusal import Refused
from apps.portfolio.models import Rollout
from apps.portfolio.rollouts import hits_in
from apps.portfolio.services.rollouts import roll_out, submit_all
from apps.screens.base.filing_status import status_badge
from apps.screens.base.forms import form_kwargs
from apps.screens.base.job_admin import PER_PAGE, any_running
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless
from apps.screens.rollouts.forms import KINDS
from apps.tariffs.models import Tariff

PAGE = "admin:portfolio_rollout_change"
MAX_HITS = 5000  # more than anyone can read through before ticking them


def _within(user: User) -> QuerySet[Filing]:
    return Filing.objects.filter(tariff__carrier__in=carriers_for(user, CAN_SEE_DRAFTS))


@admin.register(Rollout)
class RolloutAdmin(ScreenAdmin[Rollout]):
    """Of a change for several carriers, each person sees the filings of their own."""

    readers = CAN_SEE_DRAFTS

    def scope(self, user: User) -> QuerySet[Rollout]:
        return Rollout.objects.filter(pk__in=_within(user).values("rollouts"))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.may(request, Role.PREPARER)

    def get_urls(self) -> list[URLPattern]:
        return [self.route("<int:key>/submit/", RolloutAdmin.submit, "submit", methods=["POST"]), *super().get_urls()]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        own = Q(filings__in=_within(current_user(request)))
        counts = {
            "count": Count("filings", filter=own),
            "unfiled": Count("filings", filter=own & Q(filings__state__in=UNFILED)),
        }
        rows = self.get_queryset(request).select_related("by").annotate(**counts).order_by("-pk")
        page = Paginator(rows, PER_PAGE).get_page(request.GET.get("p"))
        context = {"page": page, "may_add": self.has_add_permission(request)}
        return self.screen(request, "portfolio/rollouts.html", "Changes across states", **context)

    def add_view(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        deny_unless(self.has_add_permission(request))
        own = Tariff.objects.filter(carrier__in=carriers_for(current_user(request), Role.PREPARER), archived_on=None)
        kind = request.GET["kind"] if request.GET.get("kind") in KINDS else ""
        form = KINDS[kind][1](own.select_related("carrier", "commission"), **form_kwargs(request))
        asking: dict[str, Any] = {
            "form": form,
            "kind": kind,
            "kinds": [(key, name) for key, (name, _) in KINDS.items()],
        }
        checked = request.POST.getlist("hit") if "draft" in request.POST else None
        if not form.is_valid() or "back" in request.POST:
            return self.screen(request, "portfolio/rollout_form.html", "Make one change in many states", **asking)
        tariffs, change, refusal = form.cleaned_data["tariffs"], form.change, ""
        if checked is not None:
            try:
                rollout = roll_out(tariffs, change, checked, by=current_user(request), title=form.cleaned_data["title"])
            except Refused as error:
                refusal = str(error)
            else:
                if left := tariffs.exclude(pk__in=rollout.filings.values("tariff")):
                    names = "; ".join(map(str, left))
                    messages.warning(request, f"Nothing was selected, so no filing was drafted, for: {names}.")
                return redirect(PAGE, rollout.pk)
        found = [(tariff, hits_in(tariff, change)) for tariff in tariffs]
        if (count := sum(len(hits) for _, hits in found)) > MAX_HITS:
            form.add_error(None, f"That is in {count:,} places. Give more of the wording, or choose fewer tariffs.")
            return self.screen(request, "portfolio/rollout_form.html", "Make one change in many states", **asking)
        checked = [hit.key for _, hits in found for hit in hits if hit.likely] if checked is None else checked
        context = {"form": form, "found": found, "count": count, "checked": set(checked), "refusal": refusal}
        return self.screen(request, "portfolio/rollout_hits.html", "Select the places to change", **context)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        rollout, user = self.fetch(request, object_id), current_user(request)
        own = self._filings(request, rollout).prefetch_related(
            "sheets", "steps", "issuance__outcomes", "tariff__commission__notice_rules", "checks", "findings", "waivers"
        )
        rows = list(map(_row, own))
        behind = {f.tariff.carrier for f in own if f.issuer and f.tariff.carrier.issuer.split() != f.issuer.split()}
        return self.screen(
            request,
            "portfolio/rollout.html",
            rollout.title,
            rollout=rollout,
            rows=rows,
            behind=sorted(behind, key=str),
            may_submit=any(
                f.state == FilingState.DRAFT and has_role(user, Role.PREPARER, f.tariff.carrier_id) for f in own
            ),
            waiting=any(row["checking"] for row in rows),
        )

    def submit(self, request: HttpRequest, key: int) -> HttpResponse:
        own = self._filings(request, self.fetch(request, key))
        drafts = own.filter(tariff__carrier__in=carriers_for(current_user(request), Role.PREPARER))
        deny_unless(drafts.exists())
        for refusal in submit_all(drafts, by=current_user(request)):
            messages.error(request, refusal)
        return redirect(PAGE, key)

    def _filings(self, request: HttpRequest, rollout: Rollout) -> QuerySet[Filing]:
        own = _within(current_user(request)).filter(rollouts=rollout).order_by("tariff__commission__state", "pk")
        return own.select_related("tariff__carrier", "tariff__commission", "issuance")


def _row(filing: Filing) -> dict[str, Any]:
    commission = filing.tariff.commission
    notice, soonest = governing_period(filing.tariff.notices(filing.kinds)), commission.filing_day()
    return {
        "filing": filing,
        "badge": status_badge(filing),
        "notice": notice,
        "earliest": notice.earliest(soonest) if filing.is_open and filing.file_by < soonest else None,
        "checking": filing.is_open and any_running(next(iter(filing.checks.all()), None)),
        "errors": filings.blocking_errors(filing) if filing.is_open else [],
        "warnings": [found for found in filing.findings.all() if found.introduced and found.severity == "warning"],
    }
