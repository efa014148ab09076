"""Services that add and change carriers."""

from django.contrib.auth.models import User
from django.db.models import Value
from django.db.models.functions import Lower
from django.dispatch import Signal

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.models import Carrier, EventKind, Grant, Role
from apps.core import history
from apps.looseleaf.refusal import Refused

carrier_renamed = Signal()  # carrier=, by=; sent inside the transaction


@events.atomic()
def save_carrier(carrier: Carrier, *, by: User) -> Carrier:
    """Add or update a carrier. An administrator who adds a carrier is its first administrator."""
    is_new = carrier.pk is None
    if not is_new:
        access.require_role(by, Role.ADMINISTRATOR, carrier)
    elif not access.has_role(by, Role.ADMINISTRATOR):
        raise Refused("Only an administrator can add a carrier.")
    carrier.name = " ".join(carrier.name.split())
    history.validate(carrier)
    renamed = Carrier.objects.filter(pk=carrier.pk).exclude(name=carrier.name, dba=carrier.dba).exists()
    if summary := history.describe_save(carrier, f"the carrier {carrier}"):
        history.save(carrier, by=by)
        events.log(EventKind.EDIT, summary, by=by, about=carrier)
    if is_new and not access.has_every_role(by):
        grant = history.save(Grant(user=by, carrier=carrier, role=Role.ADMINISTRATOR), by=by)
        events.log(EventKind.ROLE, f"Made {by.username} {grant}", by=by, about=carrier)
    if renamed:
        carrier_renamed.send(Carrier, carrier=carrier, by=by)
    return carrier


def find_or_add_carrier(name: str, *, by: User, dba: str = "") -> Carrier:
    """The user's carrier of this name, in whatever letter case. One that is already known is left as it is."""
    name = " ".join(name.split())
    named = Carrier.objects.alias(folded=Lower("name")).filter(folded=Lower(Value(name)))
    if known := named.filter(pk__in=access.carriers_for(by, access.CAN_EDIT_TARIFF)).first():
        return known
    if named.exists() or not access.has_role(by, Role.ADMINISTRATOR):
        raise Refused(
            f"{name} is not one of your carriers. Choose one that is, "
            "or ask an administrator to add it and give you a role for it."
        )
    return save_carrier(Carrier(name=name, dba=dba), by=by)
