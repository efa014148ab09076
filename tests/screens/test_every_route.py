"""The walk: every route in the resolver, with every method, as everyone. A new route is walked with no change here."""

import pytest
from django.contrib import admin
from django.urls import path

from apps.commissions.models import Commission
from apps.filings.models import Filing
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.filings.admin import FilingAdmin
from apps.screens.tariffs import actions
from apps.screens.tariffs.admin import TariffAdmin
from apps.tariffs import services
from apps.tariffs.models import Tariff
from tests.support.routes import queries, routes
from tests.support.visits import Visitor
from tests.support.world import DRAFT, ROLES, SECRET

pytestmark = [pytest.mark.django_db, pytest.mark.full]

PUBLIC = {
    "/",
    "/healthz",
    "calendar",
    "admin:logout",
    "signin:login",
    "signin:code",
    "signin:reset",
    "signin:new_password",
    "api:schema",
    "api:docs",
}
OUTSIDERS = ["stranger", "no role", *(f"other {role}" for role in ROLES)]
PRYING = ("auditor", "other administrator")  # with the most screens open to them, and something kept from them
RARE_METHODS = ("HEAD", "PUT", "PATCH", "DELETE", "OPTIONS")
REFUSALS = (401, 403, 404, 405)


def requests(route, world, who):
    """Reading and posting are tried on each row, and the other methods on the first."""
    posted = {"carrier": world.carrier.pk, "commission": world.tariff.commission_id, "word": "Page"}
    posted |= {"username": world.people["preparer"].username[:3], "roles": f"{world.carrier.pk}:administrator"}
    posted |= dict.fromkeys(["title", "text", "reason", "docket", "designation", "save"], "Words")
    posted |= {"form": "pdf", "on": "2199-01-01", "as_of": "2199-01-01"}
    for index, (address, row) in enumerate(route.addresses(world)):
        for query in [{}, *(queries(route, world) if who in PRYING else ())]:
            yield "GET", address, query, row
        for method in ("POST", *(() if index else RARE_METHODS)):
            yield method, address, posted, row


def faults(who, route, method, row, reply, world):
    told, outsider = reply.told.lower(), who in OUTSIDERS
    refused = reply.status in REFUSALS or (who == "stranger" and reply.location.startswith("/admin/login/"))
    hidden = (outsider and row and not isinstance(row, Commission)) or (who == "auditor" and row in world.drafts)
    if reply.status == 429 or (reply.status >= 500 and (route.name, reply.status) != ("/healthz", 503)):
        yield f"answers {reply.status}"
    if who == "stranger" and not refused and route.name not in PUBLIC:
        yield "is open to strangers"
    if hidden and not refused and method != "OPTIONS":
        yield "answers for a row out of scope"
    if outsider and SECRET.lower() in told:
        yield "tells of another carrier"
    if who == "auditor" and DRAFT.lower() in told:
        yield "tells of a draft"
    if (outsider or who == "auditor") and reply.changed:
        yield f"changes {', '.join(sorted(reply.changed))}"


def walk(world, who, only=""):
    visitor, found, replies = Visitor(world, who), [], []
    for route in routes():
        for method, address, data, row in requests(route, world, who) if only in route.name else ():
            replies.append(reply := visitor.visit(method, address, data))
            found += [f"{method} {address} {fault}" for fault in faults(who, route, method, row, reply, world)]
    return found, replies


@pytest.mark.parametrize("who", [*OUTSIDERS, *ROLES])
def test_the_walk(world, who):
    found, replies = walk(world, who)
    assert not found, "\n".join(found)
    # The markers and the writes are there to be seen, by those who may.
    assert any(SECRET in reply.told for reply in replies) == (who in ROLES)
    insider = who in ROLES and who != "auditor"
    assert any(DRAFT in reply.told for reply in replies) == any(reply.changed for reply in replies) == insider


def test_the_walk_finds_a_scope_that_ignores_the_carrier(world, monkeypatch):
    monkeypatch.setattr(TariffAdmin, "scope", lambda self, user: Tariff.objects.all())
    found, _ = walk(world, "other auditor", only="tariffs_tariff_changelist")
    assert "GET /admin/tariffs/tariff/ tells of another carrier" in found


def test_the_walk_finds_a_scope_that_shows_drafts(world, monkeypatch):
    monkeypatch.setattr(FilingAdmin, "scope", lambda self, user: Filing.objects.all())
    found, _ = walk(world, "auditor", only="filings_filing_changelist")
    assert "GET /admin/filings/filing/ tells of a draft" in found


def test_the_walk_finds_a_write_that_nothing_guards(world, monkeypatch):
    monkeypatch.setattr(actions, "deny_unless", lambda permitted: None)
    monkeypatch.setattr(services, "archive_samples", lambda by: Tariff.objects.update(is_sample=False))
    found, _ = walk(world, "auditor", only="archive_samples")
    assert found == ["POST /admin/tariffs/tariff/archive-samples/ changes tariffs_tariff"]


def test_a_route_that_cannot_be_filled_stops_the_walk(world):
    (route,) = routes([path("dockets/<int:docket>/", print, name="docket")])
    with pytest.raises(AssertionError, match="cannot fill <docket> in docket"):
        route.addresses(world)


def test_every_admin_goes_by_roles():
    assert [screens for screens in admin.site._registry.values() if not isinstance(screens, ScreenAdmin)] == []


def test_an_admin_that_declares_no_scope_shows_and_allows_nothing(world, rf):
    screens, request = ScreenAdmin(Tariff, admin.site), rf.get("/")
    request.user = world.people["superuser"]
    assert not screens.get_queryset(request).exists()
    assert not screens.has_change_permission(request, world.tariff)
