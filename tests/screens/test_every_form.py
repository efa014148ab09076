"""The walk of every form: sent twice, and sent over a colleague's save. A new form needs no change here."""

from contextlib import contextmanager
from urllib.parse import urlsplit

import pytest
from django.contrib.auth.models import User
from django.db import transaction
from django.urls import resolve

from apps.screens.base import submissions
from apps.screens.base.edit_forms import EditForm
from tests.builders import sample
from tests.support.forms import forms_in
from tests.support.routes import routes
from tests.support.screens import client_for, words
from tests.support.visits import tables_written

pytestmark = [pytest.mark.django_db, pytest.mark.full]

ANSWERS = {"date": "2199-01-01", "number": "1", "email": "clerk@example.com", "file": sample("ri").read_bytes()}
BOOKKEEPING = {"django_session", "accounts_submission"}


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


@pytest.fixture(scope="module")
def pages(world, django_db_blocker):
    """(who, address, index) of each form, by its route's name, its fields and its address."""
    found = {}
    with django_db_blocker.unblock(), undone():
        for who in ("superuser", "preparer"):
            client = client_for(world.people[who])
            for address in (address for route in routes() for address, _ in route.addresses(world)):
                if address.startswith("/admin/") and "text/html" in (page := client.get(address)).get(
                    "Content-Type", ""
                ):
                    for index, form in enumerate(forms_in(client, address, page) if page.status_code == 200 else ()):
                        names = tuple(sorted({field.get("name") for field in form.fields}))
                        found.setdefault(
                            (resolve(path := urlsplit(form.action).path).view_name, names, path), (who, address, index)
                        )
    return {kind: place for kind, place in found.items() if kind[0] != "admin:logout"}


def opened(user, address, index):
    client = client_for(user)
    return forms_in(client, address, client.get(address))[index]


def filled_in(form):
    """An answer for each field that needs one."""
    typed, values = {}, form.values
    for field in form.fields:
        name, kind = field.get("name"), field.get("type")
        if kind != "hidden" and field.get("required") is not None and not any(values.get(name, ())):
            options = [option for option in getattr(field, "value_options", ()) if option]
            typed[name] = options[0] if options else ANSWERS.get(kind, "Words")
    return typed


def buttons(form):
    named = [field for field in form.fields if field.tag == "button" or field.get("type") == "submit"]
    return [{field.get("name"): field.get("value", "")} for field in named] or [{}]


def repeated(world, pages):
    """The names of the routes that stored something, and of those that did so again or answered otherwise."""
    stored, again = set(), set()
    for (name, *_), (who, *place) in pages.items():
        for button in buttons(opened(world.people[who], *place)):
            with undone():
                form = opened(User.objects.get(pk=world.people[who].pk), *place)
                with tables_written() as first_wrote:
                    first = form.send(**filled_in(form) | button)
                with tables_written() as second_wrote:
                    second = form.send(**filled_in(form) | button)
            was_refused = first.status_code == 200 and not first.streaming and b"notice error" in first.content
            if (
                first_wrote - BOOKKEEPING and not was_refused and not name.startswith("signin:")
            ):  # a wrong password is counted each time
                stored.add(name)
                replies = [(reply.status_code, reply.get("Location"), reply.getvalue()) for reply in (first, second)]
                is_download = first.streaming and second_wrote <= {*BOOKKEEPING, "accounts_event", "accounts_chainhead"}
                again |= (
                    {name} if (second_wrote - BOOKKEEPING or replies[0] != replies[1]) and not is_download else set()
                )
    return stored, again


def test_every_form_has_an_id(world, pages):
    assert len(pages) > 50
    assert [name for name, fields, _ in pages if "form_id" not in fields] == []


def test_a_form_that_is_sent_twice_is_carried_out_once_and_gets_the_same_reply(world, pages):
    stored, again = repeated(world, pages)
    assert again == set()
    assert len(stored) > 35
    assert {"admin:accounts_token_issue", "admin:accounts_person_add", "admin:filings_filing_start"} <= stored


def test_the_walk_finds_a_form_that_is_carried_out_twice(world, pages, monkeypatch):
    monkeypatch.setattr(submissions, "FORM_ID", "another name")
    tokens = {kind: place for kind, place in pages.items() if kind[0] == "admin:accounts_token_issue"}
    assert repeated(world, tokens)[1] == {"admin:accounts_token_issue"}


def overwritten(world, pages):
    """The names of the routes whose forms edit stored text, and of those that mishandle a colleague's save."""
    editing, faulty = set(), set()
    for (name, *_), (who, *place) in pages.items():
        form = opened(world.people[who], *place)
        texts = [field.get("name") for field in form.fields if field.tag == "textarea" or field.get("type") == "text"]
        save = next((button for button in buttons(form) if {"save", "_save"} & button.keys()), {})
        for field in dict.fromkeys(texts):
            with undone():
                mine, theirs = (opened(world.people[who], *place) for _ in range(2))
                if theirs.send(**filled_in(theirs) | save | {field: "Theirs"}).status_code != 302:
                    continue
                page = mine.client.get(place[0])
                shown = forms_in(mine.client, place[0], page) if page.status_code == 200 else []
                if not any(each.action == mine.action and each.values.get(field) == ["Theirs"] for each in shown):
                    continue
                editing.add(name)
                refused = mine.send(**filled_in(mine) | save | {field: "Mine"})
                if not (
                    refused.status_code == 200
                    and "Theirs" in words(refused)
                    and mine.again(refused).values[field] == ["Mine"]
                    and mine.again(refused).send(**save).status_code == 302
                    and opened(world.people[who], *place).values[field] == ["Mine"]
                ):
                    faulty.add(f"{name} {field}")
    return editing, faulty


def test_a_save_over_a_colleagues_is_refused_shows_both_and_can_be_sent_again(world, pages):
    editing, faulty = overwritten(world, pages)
    assert faulty == set()
    assert len(editing) >= 8
    assert {"admin:filings_filing_details", "admin:filings_filing_edit", "admin:intake_proofreading_page"} <= editing


def test_the_walk_finds_a_form_that_overwrites(world, pages, monkeypatch):
    monkeypatch.setattr(EditForm, "_reconcile", lambda form: ())
    details = {kind: place for kind, place in pages.items() if kind[0] == "admin:filings_filing_details"}
    assert "admin:filings_filing_details title" in overwritten(world, details)[1]
