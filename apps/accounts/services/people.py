"""Services that add and manage user accounts. None is ever deleted."""

from axes.utils import reset as lift_lockout
from django.contrib.auth import SESSION_KEY
from django.contrib.auth.models import User
from django.contrib.sessions.models import Session
from django.utils import timezone
from django_otp import devices_for_user

from apps.accounts import access
from apps.accounts.credentials import random_secret
from apps.accounts.eventlog import events
from apps.accounts.eventlog.accounts import log_account, log_for_carriers
from apps.accounts.models import EventKind, Identity, Origin
from apps.accounts.services.roles import CarrierRoles, change_roles, lock_person
from apps.core import history
from apps.looseleaf.refusal import Refused


@events.atomic()
def add_person(
    username: str, *, by: User, roles: CarrierRoles = (), first_name: str = "", last_name: str = "", email: str = ""
) -> tuple[User, str]:
    """Create an account. Returns it and its first password, which is not stored."""
    if not roles and not access.has_every_role(by):
        raise Refused("Select at least one role.")
    person = User(username=username, first_name=first_name, last_name=last_name, email=email, is_staff=True)
    person.set_password(password := _new_password())
    person.clean()
    if User.objects.filter(username__iexact=person.username).exists():
        raise Refused(f'The username "{person.username}" is taken. If it is theirs, give roles to that account.')
    history.validate(person)
    person.save()
    Origin.objects.create(user=person, added_by=by)
    log_for_carriers(f"Added the account {person.username}", by=by, carriers={carrier for carrier, _ in roles})
    change_roles(person, by=by, give=roles)
    return person, password


@events.atomic()
def save_person(person: User, *, by: User, first_name: str, last_name: str, email: str) -> None:
    person = _in_charge(person, by)
    person.first_name, person.last_name, person.email = first_name, last_name, email
    history.validate(person)
    fields = ["first_name", "last_name", "email"]
    if summary := history.describe_save(person, f"the account {person.username}", fields):
        person.save(update_fields=fields)
        log_account(summary, by=by, of=person)


@events.atomic()
def set_active(person: User, active: bool, *, by: User) -> None:
    if not active:
        _keep_a_superuser(person, by)
    person = _in_charge(person, by)
    _refuse_own(person, by, "Ask another administrator to deactivate your account.")
    if person.is_active != active:
        person.is_active = active
        person.save(update_fields=["is_active"])
        _end_sessions(person)  # on reactivation too, for one who was deactivated in some other way
        log_account(f"{'Reactivated' if active else 'Deactivated'} the account {person.username}", by=by, of=person)


@events.atomic()
def set_superuser(person: User, superuser: bool, *, by: User) -> None:
    access.require_superuser(by)
    if not superuser:
        _keep_a_superuser(person, by)
    person = lock_person(person)
    if person.is_superuser != superuser:
        person.is_superuser = superuser
        person.save(update_fields=["is_superuser"])
        summary = f"Made {person.username} a superuser" if superuser else f"Removed {person.username} as a superuser"
        events.log(EventKind.ROLE, summary, by=by)


@events.atomic()
def reset_password(person: User, *, by: User) -> str:
    """Set and return a new random password, and sign the person out everywhere."""
    person = _in_charge(person, by)
    _refuse_own(person, by, "Change your own password under Account, which asks for the old one.")
    person.set_password(password := _new_password())
    person.save(update_fields=["password"])
    lift_lockout(username=person.username)
    log_account(f"Reset the password of {person.username}", by=by, of=person)
    return password


@events.atomic()
def reset_two_step(person: User, *, by: User) -> None:
    """Turn off two-step sign-in for someone who has lost their authenticator."""
    person = _in_charge(person, by)
    _refuse_own(person, by, "Ask another administrator to reset your two-step sign-in.")
    devices = list(devices_for_user(person, confirmed=None))
    if not devices:
        raise Refused(f"{person.username} has not set up two-step sign-in.")
    for device in devices:
        device.delete()
    log_account(f"Reset the two-step sign-in of {person.username}", by=by, of=person)


@events.atomic()
def disconnect_sign_on(person: User, *, by: User) -> None:
    """Forget who a person is at the identity provider, so that they can connect their account anew."""
    person = _in_charge(person, by)
    _refuse_own(person, by, "Ask another administrator to disconnect your single sign-on.")
    identities = Identity.objects.filter(user=person)
    if not identities.exists():
        raise Refused(f"{person.username} has not used single sign-on.")
    identities.delete()
    _end_sessions(person)
    log_account(f"Disconnected the single sign-on of {person.username}", by=by, of=person)


def _end_sessions(person: User) -> None:
    live = Session.objects.filter(expire_date__gt=timezone.now()).iterator()
    for session in [each for each in live if each.get_decoded().get(SESSION_KEY) == str(person.pk)]:
        session.delete()


def _in_charge(person: User, by: User) -> User:
    person = lock_person(person)
    if not access.can_manage(by, person):
        raise Refused("You cannot manage this account. Ask an administrator of the whole site.")
    return person


def _refuse_own(person: User, by: User, instead: str) -> None:
    if person.pk == by.pk:
        raise Refused(instead)


def _keep_a_superuser(leaving: User, by: User) -> None:
    """They are all locked, or the last two could remove each other at once."""
    if access.has_every_role(by):
        superusers = User.objects.filter(is_superuser=True, is_active=True).order_by("pk")
        if list(superusers.select_for_update(no_key=True)) == [leaving]:
            raise Refused(f"{leaving.username} is the only active superuser. Make another first.")


def _new_password() -> str:
    return "-".join(random_secret(4) for _ in range(4))
