"""What must hold on every screen, over a record in which each field that a user can fill holds markup."""

import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import Carrier
from apps.integrity.services import check_now
from tests.builders import make_sheet
from tests.support.routes import routes
from tests.support.screens import address, client_for, words
from tests.support.visits import Visitor
from tests.support.world import enlarge

pytestmark = pytest.mark.django_db


def test_users_text_stays_text_and_looking_changes_nothing(world):
    visitor, showing = Visitor(world, "superuser"), set()
    for route in routes():
        for url, _ in route.addresses(world):
            reply = visitor.visit("GET", url, {})
            assert reply.status < 500 or route.name == "/healthz", url
            assert reply.changed == [], url
            if "text/html" in reply.told:
                assert "<blink" not in reply.told, url
                assert not re.search(r"<style|\sstyle=|<script(?![^>]*\ssrc=)", reply.told), url
                showing |= {route.name} if "&lt;blink&gt;" in reply.told else set()
    assert len(showing) > 40


def test_the_past_cannot_be_written_back(world):
    client = client_for(world.people["superuser"])
    versions = [url for route in routes() if "simple_history" in route.name for url, _ in route.addresses(world)]
    assert {client.post(url).status_code for url in versions} == {405}


def test_someone_with_no_role_is_told_so(world):
    assert "Your account cannot see anything yet" in words(client_for(world.people["no role"]).get(address("index")))


@pytest.mark.full
@pytest.mark.parametrize("who", ["superuser", "preparer"])
def test_no_page_makes_more_queries_when_there_is_more_of_everything(world, who):
    visitor = Visitor(world, who)
    urls = [url for route in routes() if route.name != "/healthz" for url, _ in route.addresses(world)]
    urls += [address(f"portfolio_{name}", q="deposits") for name in ("passage_changelist", "rate_states")]

    def queries(url):
        with CaptureQueriesContext(connection) as made:
            status = visitor.client.get(url, headers=visitor.headers).status_code
            return status, len(made)

    enlarge(world, 1)  # so that no list is empty, and spared its queries
    before = {url: found for url in urls if (found := queries(url))[0] == 200}
    enlarge(world, 2)
    assert len(before) > 60
    assert {url: (was, now) for url, was in before.items() if (now := queries(url))[0] != 200 or now > was} == {}


@pytest.mark.parametrize(
    "name",
    [
        "index",
        "tariffs_tariff_changelist",
        "tariffs_tariff_page",
        "integrity_finding_changelist",
        "integrity_checkrun_changelist",
        "accounts_person_changelist",
    ],
)
def test_queries_do_not_grow_with_the_sheets(record, paralegal, person, name):
    def queries_after_adding(sheets):
        pages = [make_sheet(str(n), f"Charges are in Section 9.{n} of this tariff.") for n in range(1, sheets + 1)]
        tariff = record(*pages, carrier=f"Carrier of {sheets}")
        check_now(tariff, by=paralegal)
        client = client_for(person("administrator", *Carrier.objects.all()))
        with CaptureQueriesContext(connection) as queries:
            words(client.get(address(name, *[tariff.pk] if name.endswith("page") else [])))
        return len(queries)

    assert queries_after_adding(1) == queries_after_adding(12)
