from datetime import UTC, datetime, time

import pypdfium2
import pytest
from django.test import Client
from django.utils import timezone

from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import NumberSource
from apps.tariffs import services
from tests.builders import make_edition, make_sheet
from tests.filings.office import day
from tests.support.forms import form_on
from tests.support.screens import address, client_for, link, words

pytestmark = pytest.mark.django_db


@pytest.fixture
def posted(office, paralegal):
    services.set_posted(office.tariff, True, by=paralegal)
    return f"/posted/{office.tariff.slug}/"


def at(monkeypatch, offset, hour=17, minute=0):
    monkeypatch.setattr(timezone, "now", lambda: datetime.combine(day(offset), time(hour, minute), UTC))


def test_an_administrator_posts_it_and_takes_it_down(office, person, client):
    tariff = office.tariff
    public, page = f"/posted/{tariff.slug}/", address("tariffs_tariff_page", tariff.pk)
    assert [client.get(path).status_code for path in (public, f"{public}tariff.pdf", "/posted/none/")] == [404] * 3
    with pytest.raises(Refused, match="Only an administrator"):
        services.set_posted(tariff, True, by=person("preparer", tariff.carrier))
    staff = client_for(person("administrator", tariff.carrier))
    form_on(staff, link(staff.get(page), "Post for the public")).send()
    assert link(staff.get(page), "Posted for the public") == public
    assert "The tariff in effect on" in words(reply := client.get(public))
    assert link(reply, "Section").startswith("#sheet-")
    assert len(pypdfium2.PdfDocument(client.get(link(reply, "Download it")).content)) == tariff.sheets.count()
    form_on(staff, link(staff.get(page), "Take down")).send()
    assert client.get(public).status_code == 404


def test_it_changes_on_the_effective_date_and_shows_no_draft_and_no_user(office, posted, client, monkeypatch):
    filing = office.file(office.draft("10", "$20.00", "$27.50"))
    office.draft("10", "8%", "Zeppelin", effective=46)
    at(monkeypatch, 45, 3, 58)  # two minutes before midnight in Rhode Island
    before = client.get(posted)
    assert ("$27.50" in before.text, before["Cache-Control"]) == (False, "public, max-age=120")
    at(monkeypatch, 45, 4, 0)
    assert "$27.50" in client.get(posted, headers={"If-None-Match": before["ETag"]}).text
    at(monkeypatch, 50)
    shown = client_for(office.preparer).get(posted)
    assert shown.content == Client().get(posted).content
    assert not [word for word in ("Zeppelin", office.preparer.username, office.reviewer.username) if word in shown.text]
    office.then(filing, "reject", on=day(49))
    assert "$27.50" not in client.get(posted).text


@pytest.mark.parametrize("part", ["", "tariff.pdf"])
def test_a_stranger_costs_one_query_and_no_printing(posted, client, part, django_assert_num_queries, monkeypatch):
    first = client.get(posted + part)
    monkeypatch.delattr("apps.screens.posted.views.edition_on")
    with django_assert_num_queries(2):
        assert client.get(f"{posted}{part}?as_of=2199-01-01").content == first.content
        assert client.get(posted + part, headers={"If-None-Match": first["ETag"]}).status_code == 304
    assert not first.cookies


def test_unconfirmed_numbers_are_never_shown(office, posted, signed_in, paralegal):
    guessed = make_sheet("77", "9.1 Balloons", number_source=NumberSource.INFERRED)
    services.add_revisions(office.tariff, make_edition(guessed), by=paralegal)
    assert Client().get(posted).status_code == 404
    assert "Its public page is not being shown" in words(signed_in.get(address("tariffs_tariff_page", office.key)))
    assert "Confirm sheet numbers" in words(signed_in.get(address("tariffs_tariff_post", office.key), follow=True))
    with pytest.raises(Refused, match="unconfirmed"):
        services.set_posted(office.tariff, True, by=paralegal)
    services.confirm_tariff(office.tariff, by=paralegal)
    assert Client().get(posted).status_code == 200


def test_an_archived_tariff_is_not_shown(office, posted, client, paralegal):
    assert client.get(posted).status_code == 200
    services.archive(office.tariff, by=paralegal)
    assert client.get(posted).status_code == 404
