import pytest
from django.contrib.auth import authenticate

from apps.accounts.models import Carrier
from apps.accounts.services import acting_user, find_or_add_carrier, save_carrier, system_user
from apps.looseleaf.refusal import Refused

pytestmark = pytest.mark.django_db


def test_the_system_account_is_one_and_cannot_sign_in():
    system = system_user()
    assert system == system_user() == acting_user(None)
    assert not system.has_usable_password()
    system.set_password("set by mistake")
    system.save()
    assert authenticate(username=system.username, password="set by mistake") is None


def test_a_command_acts_only_as_an_active_user(paralegal):
    assert acting_user("paralegal") == paralegal
    paralegal.is_active = False
    paralegal.save()
    with pytest.raises(Refused, match='no active user named "paralegal"'):
        acting_user("paralegal")


@pytest.mark.parametrize("name", ["Example Telephone", "TÉLÉPHONE Example"])
def test_a_known_carrier_is_found_and_left_as_it_is(paralegal, name):
    carrier = find_or_add_carrier(name, dba="Extel", by=paralegal)
    found = find_or_add_carrier(name.replace("Example", " EXAMPLE "), dba="Other", by=paralegal)
    assert (found, found.dba) == (carrier, "Extel")
    assert carrier.history.get().history_user == paralegal


@pytest.mark.parametrize(("name", "message"), [(" ", "Name: This field"), ("EXAMPLE", "Another carrier has")])
def test_a_blank_or_repeated_name_is_refused(paralegal, name, message):
    save_carrier(Carrier(name="Example"), by=paralegal)
    with pytest.raises(Refused, match=message):
        save_carrier(Carrier(name=name), by=paralegal)
