"""The routes of the REST export."""

from django.urls import path, re_path

from apps.audit.api import (
    changes,
    commissions,
    documentation,
    editions,
    events,
    evidence,
    filings,
    findings,
    index,
    prices,
    rate_changes,
    rates,
    revisions,
    tariffs,
)
from apps.audit.api.base.views import no_such_route

app_name = "api"
urlpatterns = [
    path("", index.Index.as_view(), name="index"),
    path("commissions/", commissions.Commissions.as_view(), name="commissions"),
    path("tariffs/", tariffs.Tariffs.as_view(), name="tariffs"),
    path("tariffs/<slug:slug>/", tariffs.OneTariff.as_view(), name="tariff"),
    path("tariffs/<slug:slug>/edition/", editions.EditionOn.as_view(), name="edition"),
    path("tariffs/<slug:slug>/check-sheet/", editions.CheckSheetOn.as_view(), name="check_sheet"),
    path("tariffs/<slug:slug>/changes/", changes.Changes.as_view(), name="changes"),
    path("tariffs/<slug:slug>/evidence/", evidence.Evidence.as_view(), name="evidence"),
    path("tariffs/<slug:slug>/price/", prices.Price.as_view(), name="price"),
    path("revisions/", revisions.Revisions.as_view(), name="revisions"),
    path("rates/", rates.Rates.as_view(), name="rates"),
    path("rate-changes/", rate_changes.RateChanges.as_view(), name="rate_changes"),
    path("filings/", filings.Filings.as_view(), name="filings"),
    path("filings/<int:id>/", filings.OneFiling.as_view(), name="filing"),
    path("filings/<int:id>/package/", filings.FrozenPackage.as_view(), name="package"),
    path("findings/", findings.Findings.as_view(), name="findings"),
    path("events/", events.Events.as_view(), name="events"),
    path("events/head/", events.Head.as_view(), name="head"),
    path("events/chain/", events.Chain.as_view(), name="chain"),
    path("schema/", documentation.Schema.as_view(), name="schema"),
    path("docs/", documentation.Swagger.as_view(), name="docs"),
    re_path(r"^(?P<rest>[\s\S]+)/$", no_such_route),
]
