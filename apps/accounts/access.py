"""Permission checks: who has which role for which carrier, and whose accounts an administrator may manage.

A superuser has every role, and so has the system account.
"""

from collections import defaultdict
from collections.abc import Collection

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from apps.accounts.models import Carrier, Grant, Person, Role
from apps.looseleaf.refusal import Refused

# No form accepts brackets in a username, so no person's account can have this one.
SYSTEM_USERNAME = "(system)"

ANY_ROLE = tuple(Role)
CAN_SEE_DRAFTS = (Role.PREPARER, Role.REVIEWER, Role.ADMINISTRATOR)  # those who see drafts
CAN_CHECK = (Role.PREPARER, Role.REVIEWER)  # those who comment, check and waive
CAN_EDIT_TARIFF = (Role.PREPARER, Role.ADMINISTRATOR)  # those who bring in tariffs and keep their details

Roles = Role | Collection[Role]


def has_every_role(user: User) -> bool:
    return (user.is_active and user.is_superuser) or user.username == SYSTEM_USERNAME


def carriers_for(user: User, roles: Roles = ANY_ROLE) -> QuerySet[Carrier]:
    if has_every_role(user):
        return Carrier.objects.all()
    return Carrier.objects.filter(pk__in=_grants(user).filter(role__in=_each(roles)).values("carrier"))


def has_role(user: User, roles: Roles, carrier: Carrier | int | None = None) -> bool:
    """Whether the user has one of these roles for the carrier or, with none given, for any. For drawing a screen.

    The grants are read once for each user object, which lasts for a request. A write goes by `require_role`.
    """
    if has_every_role(user):
        return True
    if "roles" not in vars(user):
        vars(user)["roles"] = defaultdict(set)
        for role, key in _grants(user).values_list("role", "carrier"):
            vars(user)["roles"][role].add(key)
    keys = set().union(*(vars(user)["roles"][role] for role in _each(roles)))
    return bool(keys) if carrier is None else (carrier if isinstance(carrier, int) else carrier.pk) in keys


def clear_role_cache(user: User) -> None:
    """Have `has_role` read the grants again."""
    vars(user).pop("roles", None)


def require_role(user: User, roles: Roles, carrier: Carrier) -> None:
    clear_role_cache(user)
    if not has_role(user, roles, carrier):
        names = " or ".join(_each(roles))
        raise Refused(f"Only {'an' if names[0] == 'a' else 'a'} {names} for {carrier} can do this.")


def require_superuser(user: User) -> None:
    if not has_every_role(user):
        raise Refused("This concerns every carrier, so only an administrator of the whole site can do it.")


def _grants(user: User) -> QuerySet[Grant]:
    return Grant.objects.filter(user=user, user__is_active=True).order_by()


def _each(roles: Roles) -> Collection[Role]:
    return [roles] if isinstance(roles, Role) else roles


def people_for(user: User) -> QuerySet[Person]:
    people = Person.objects.exclude(username=SYSTEM_USERNAME)
    if has_every_role(user):
        return people
    if not has_role(user, Role.ADMINISTRATOR):
        return people.none()
    return people.filter(Q(pk__in=grants_for(user).values("user")) | Q(origin__added_by=user))


def grants_for(user: User) -> QuerySet[Grant]:
    return Grant.objects.filter(carrier__in=carriers_for(user, Role.ADMINISTRATOR))


def manageable_users(user: User) -> QuerySet[Person]:
    """The accounts that this administrator may change.

    Whoever can reset a password can sign in with it, so giving someone a role must never bring their account with it.

    Those whose every role is for this administrator's carriers, and who are more than guests there.
    """
    if has_every_role(user):
        return people_for(user)
    elsewhere = Grant.objects.exclude(carrier__in=carriers_for(user, Role.ADMINISTRATOR))
    ours = Q(pk__in=grants_for(user).filter(guest=False).values("user")) | Q(origin__added_by=user)
    return people_for(user).filter(ours, is_superuser=False).exclude(pk__in=elsewhere.values("user"))


def can_manage(user: User, person: User) -> bool:
    return manageable_users(user).filter(pk=person.pk).exists()
