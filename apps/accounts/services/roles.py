"""Services that grant and revoke roles."""

from collections.abc import Collection

from django.contrib.auth.models import User

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.models import Carrier, EventKind, Grant, Role
from apps.core import history
from apps.looseleaf.refusal import Refused

CarrierRoles = Collection[tuple[Carrier, Role]]


@events.atomic()
def change_roles(person: User, *, by: User, give: CarrierRoles = (), take: CarrierRoles = ()) -> None:
    """Grant and revoke roles. One that is already granted, or already gone, is skipped."""
    for carrier in {carrier for carrier, _ in [*give, *take]}:
        access.require_role(by, Role.ADMINISTRATOR, carrier)
    person = lock_person(person)
    # The carrier's own staff stay so in a new role, even while another carrier shares them.
    own = set(person.grants.filter(guest=False).values_list("carrier", flat=True))
    in_charge = access.can_manage(by, person)
    for carrier, role in give:
        if not person.grants.filter(carrier=carrier, role=role).exists():
            grant = Grant(user=person, carrier=carrier, role=role, guest=not (in_charge or carrier.pk in own))
            history.validate(grant)
            history.save(grant, by=by)
            events.log(EventKind.ROLE, f"Made {person.username} {grant}", by=by, about=carrier)
    for carrier, role in take:
        if held := person.grants.filter(carrier=carrier, role=role).first():
            history.delete(held, by=by)
            events.log(EventKind.ROLE, f"Removed {person.username} as {held}", by=by, about=carrier)


def add_guest(username: str, roles: CarrierRoles, *, by: User) -> User:
    """Give roles to someone who has an account already, such as an outside auditor."""
    if not roles:
        raise Refused("Select at least one role.")
    for carrier, _ in roles:
        access.require_role(by, Role.ADMINISTRATOR, carrier)
    person = User.objects.filter(username=username, is_active=True).first()
    if person is None:
        raise Refused(f'There is no active account named "{username}". Ask them for their exact username.')
    change_roles(person, by=by, give=roles)
    return person


def lock_person(person: User) -> User:
    """Lock and return the account, so that its roles cannot change between a check and a write."""
    stored = User.objects.select_for_update(no_key=True).get(pk=person.pk)
    if stored.username == access.SYSTEM_USERNAME:
        raise Refused("The system account cannot be changed.")
    return stored
