import re

import pytest
from django.contrib.auth.models import User
from django.db import transaction
from django_otp.plugins.otp_totp.models import TOTPDevice

from apps.accounts import services
from apps.accounts.access import can_manage
from apps.accounts.models import Carrier, Event, Person, Role
from apps.looseleaf.refusal import Refused
from tests.support.screens import address, client_for, words


@pytest.fixture
def ours(db):
    return Carrier.objects.create(name="Ours")


@pytest.fixture
def theirs(db):
    return Carrier.objects.create(name="Theirs")


@pytest.fixture
def boss(person, ours):
    return person("administrator", ours)


def press(user, name, target, **data):
    return client_for(user).post(address(f"accounts_person_{name}", target.pk), data, follow=True)


def password_on(page):
    return re.search(r'id="password">(.+?)<', page.text)[1]


def roles_of(user):
    return set(user.grants.values_list("carrier__name", "role"))


def test_an_administrator_adds_a_person(boss, ours):
    answers = {"username": "clerk", "email": "clerk@example.com", "roles": [f"{ours.pk}:preparer"]}
    page = client_for(boss).post(address("accounts_person_add"), answers | {"is_superuser": "on"})
    clerk = User.objects.get(username="clerk", is_staff=True, is_superuser=False, email="clerk@example.com")
    assert clerk.check_password(password_on(page))
    assert "no-store" in page["Cache-Control"]
    assert list(Event.objects.filter(carrier=ours, by=boss).values_list("kind", "summary")) == [
        ("account", "Added the account clerk"),
        ("role", "Made clerk Preparer for Ours"),
    ]


@pytest.mark.parametrize(
    ("username", "carrier", "says"),
    [
        ("PARALEGAL", "ours", "is taken"),
        ("(system)", "ours", "Enter a valid username"),
        ("clerk", "theirs", "not yours to administer"),
        ("clerk", None, "Select at least one role"),
    ],
)
def test_a_person_who_cannot_be_added(boss, paralegal, request, username, carrier, says):
    roles = [f"{request.getfixturevalue(carrier).pk}:auditor"] if carrier else []
    assert says in words(client_for(boss).post(address("accounts_person_add"), {"username": username, "roles": roles}))
    assert User.objects.count() == 2


def test_the_grid_changes_only_the_boxes_that_were_changed(boss, person, ours, theirs):
    clerk = person("preparer", ours, theirs)
    services.change_roles(clerk, by=boss, give=[(ours, Role.AUDITOR)])  # after the page was drawn
    page = press(boss, "change", clerk, shown=f"{ours.pk}:preparer", roles=f"{ours.pk}:reviewer")
    assert roles_of(clerk) == {("Ours", "reviewer"), ("Ours", "auditor"), ("Theirs", "preparer")}
    assert "Theirs" not in words(page) + words(client_for(boss).get(address("accounts_person_changelist")))
    assert Event.objects.last().summary == f"Removed {clerk} as Preparer for Ours"


def test_the_grid_checks_what_is_granted_and_keeps_a_name_as_text(person, ours):
    Carrier.objects.update(name='"><b>{0} & Sons')
    page = client_for(person("administrator", ours)).get(address("accounts_person_change", person("auditor", ours).pk))
    assert "<b>{0}" not in page.text
    assert re.findall(r'name="roles" value="([^"]*)" aria-label="([^"]*)" checked>', page.text) == [
        (f"{ours.pk}:auditor", "Auditor for &quot;&gt;&lt;b&gt;{0} &amp; Sons")
    ]


def test_taking_a_last_role_leads_somewhere(boss, person, ours):
    assert "are saved" in words(press(boss, "change", person("auditor", ours), shown=f"{ours.pk}:auditor"))
    assert "cannot see anything yet" in words(press(boss, "change", boss, shown=f"{ours.pk}:administrator"))


def test_roles_are_given_only_by_that_carriers_administrator(boss, person, ours, theirs):
    for by, carrier in ((boss, theirs), (person("preparer", ours), ours)):
        with pytest.raises(Refused, match="Only an administrator"):
            services.add_person("clerk", by=by, roles=[(carrier, Role.ADMINISTRATOR)])
    assert not User.objects.filter(username="clerk").exists()


@pytest.mark.parametrize("kind", ["another carrier's", "with no role", "a superuser", "left by another carrier"])
def test_giving_a_role_does_not_bring_the_account_with_it(boss, person, paralegal, ours, theirs, kind):
    target = paralegal if kind == "a superuser" else person("reviewer", *[theirs] if "carrier" in kind else [])
    answers = {"username": target.username, "roles": f"{ours.pk}:auditor"}
    assert "not your carriers' alone" in words(
        client_for(boss).post(address("accounts_person_admit"), answers, follow=True)
    )
    if kind == "left by another carrier":
        services.change_roles(target, by=paralegal, take=[(theirs, Role.REVIEWER)])
    services.change_roles(target, by=boss, give=[(ours, Role.PREPARER)])

    for name in ("reset_password", "reset_two_step", "details", "deactivate", "promote"):
        assert press(boss, name, target, email="boss@example.com").status_code == 403
    for attempt in (
        lambda: services.reset_password(target, by=boss),
        lambda: services.reset_two_step(target, by=boss),
        lambda: services.set_active(target, False, by=boss),
        lambda: services.save_person(target, by=boss, first_name="", last_name="", email="boss@example.com"),
    ):
        with pytest.raises(Refused, match="cannot manage this account"):
            attempt()


def test_charge_of_an_account_that_one_added(boss, person, paralegal, ours, theirs):
    clerk, _ = services.add_person("clerk", by=boss, roles=[(ours, Role.PREPARER)])
    assert can_manage(person("administrator", ours), clerk)
    services.change_roles(clerk, by=boss, take=[(ours, Role.PREPARER)])
    assert can_manage(boss, clerk)
    services.change_roles(clerk, by=paralegal, give=[(theirs, Role.AUDITOR)])
    assert not can_manage(boss, clerk)


def test_a_reset_password_signs_the_person_out(boss, person, ours):
    clerk = person("preparer", ours)
    signed_in, password = client_for(clerk), password_on(press(boss, "reset_password", clerk))
    assert User.objects.get(pk=clerk.pk).check_password(password)
    assert signed_in.get(address("index")).status_code == 302
    assert Event.objects.get(carrier=ours).summary == f"Reset the password of {clerk}"


def test_a_lost_authenticator_is_forgotten(boss, person, ours):
    clerk = person("preparer", ours)
    for confirmed in (True, False):
        TOTPDevice.objects.create(user=clerk, confirmed=confirmed)
    assert "was removed" in words(press(boss, "reset_two_step", clerk))
    assert not TOTPDevice.objects.exists()
    assert "has not set up two-step" in words(press(boss, "reset_two_step", clerk))


def test_details_are_changed_and_logged(boss, person, ours):
    assert "new@example.com" in words(press(boss, "details", person("preparer", ours), email="new@example.com"))
    assert "to “new@example.com”" in Event.objects.get(kind="account").summary


def test_an_account_is_deactivated_and_never_deleted(boss, person, ours):
    clerk = person("preparer", ours)
    assert "Deactivated" in words(press(boss, "deactivate", clerk))
    assert client_for(clerk).get(address("index")).status_code == 302
    press(boss, "reactivate", clerk)
    assert client_for(clerk).get(address("index")).status_code == 200
    unused = person("preparer")
    for model in (User, Person):
        with pytest.raises(Refused, match="never deleted"), transaction.atomic():
            model.objects.filter(pk=unused.pk).delete()


@pytest.mark.parametrize("name", ["reset_password", "reset_two_step", "deactivate"])
def test_nobody_resets_their_own_account(boss, name):
    assert re.search("Ask another administrator|asks for the old one", words(press(boss, name, boss)))
    assert not Event.objects.exists()


def test_only_superusers_make_superusers_and_one_always_remains(boss, paralegal):
    with pytest.raises(Refused, match="whole site"):
        services.set_superuser(boss, True, by=boss)
    assert "only active superuser" in words(press(paralegal, "demote", paralegal))
    with pytest.raises(Refused, match="only active superuser"):
        services.set_active(paralegal, False, by=services.system_user())
    press(paralegal, "promote", boss)
    press(paralegal, "demote", paralegal)
    assert User.objects.get(is_superuser=True) == boss


def test_the_system_account_is_hidden(signed_in, paralegal):
    system = services.system_user()
    assert "(system)" not in words(signed_in.get(address("accounts_person_changelist")))
    assert press(paralegal, "reactivate", system).status_code == 404
    with pytest.raises(Refused, match="system account"):
        services.set_superuser(system, True, by=paralegal)
