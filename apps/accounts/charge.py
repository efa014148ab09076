"""Which people an administrator sees, and whose accounts are in their charge.

Whoever can reset a password can sign in with it. So giving someone a role must never bring their account with it.
"""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from apps.accounts.access import SYSTEM_USERNAME, carriers_for, holds, holds_everything
from apps.accounts.models import Grant, Person, Role


def people_for(user: User) -> QuerySet[Person]:
    people = Person.objects.exclude(username=SYSTEM_USERNAME)
    if holds_everything(user):
        return people
    if not holds(user, Role.ADMINISTRATOR):
        return people.none()
    return people.filter(Q(pk__in=grants_for(user).values("user")) | Q(origin__added_by=user))


def grants_for(user: User) -> QuerySet[Grant]:
    return Grant.objects.filter(carrier__in=carriers_for(user, Role.ADMINISTRATOR))


def in_charge_of(user: User) -> QuerySet[Person]:
    """Those whose every role is for this administrator's carriers, and who are more than guests there."""
    if holds_everything(user):
        return people_for(user)
    elsewhere = Grant.objects.exclude(carrier__in=carriers_for(user, Role.ADMINISTRATOR))
    ours = Q(pk__in=grants_for(user).filter(guest=False).values("user")) | Q(origin__added_by=user)
    return people_for(user).filter(ours, is_superuser=False).exclude(pk__in=elsewhere.values("user"))


def has_charge(user: User, person: User) -> bool:
    return in_charge_of(user).filter(pk=person.pk).exists()
