from django.contrib.auth.hashers import make_password
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Value
from django.db.models.functions import Lower
from django.dispatch import Signal

from apps.accounts import history
from apps.accounts.models import Carrier
from apps.looseleaf.refusal import Refused

# No form accepts brackets in a username, so no person's account can have this one.
SYSTEM_USERNAME = "(system)"

carrier_renamed = Signal()  # carrier=, by=; sent inside the transaction


def system_user() -> User:
    """The account that commands and scheduled jobs act as. It cannot sign in."""
    defaults = {"is_active": False, "password": make_password(None)}
    return User.objects.get_or_create(username=SYSTEM_USERNAME, defaults=defaults)[0]


def acting_user(username: str | None) -> User:
    """The user that a command's `--user` names, or else the system account."""
    if username is None:
        return system_user()
    user = User.objects.filter(username=username, is_active=True).first()
    if user is None:
        raise Refused(f'There is no active user named "{username}".')
    return user


@transaction.atomic
def save_carrier(carrier: Carrier, *, by: User) -> Carrier:
    carrier.name = " ".join(carrier.name.split())
    history.validate(carrier)
    renamed = Carrier.objects.filter(pk=carrier.pk).exclude(name=carrier.name, dba=carrier.dba).exists()
    history.save(carrier, by=by)
    if renamed:
        carrier_renamed.send(Carrier, carrier=carrier, by=by)
    return carrier


def find_or_add_carrier(name: str, *, by: User, dba: str = "") -> Carrier:
    """The carrier of this name, in whatever letter case. One that is already known is left as it is."""
    name = " ".join(name.split())
    known = Carrier.objects.alias(folded=Lower("name")).filter(folded=Lower(Value(name))).first()
    return known or save_carrier(Carrier(name=name, dba=dba), by=by)
