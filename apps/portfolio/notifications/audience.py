"""The recipients of notifications, and the query of those that a person may still read."""

from collections import defaultdict

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from apps.accounts.access import SYSTEM_USERNAME, carriers_for
from apps.accounts.models import Grant, Role
from apps.portfolio.models import Notice, NoticeKind


class StaffDirectory:
    """Every carrier's active people, by their keys, read once."""

    def __init__(self) -> None:
        superusers = User.objects.filter(is_active=True, is_superuser=True).exclude(username=SYSTEM_USERNAME)
        self._superusers = set(superusers.values_list("pk", flat=True))
        self._granted: defaultdict[tuple[str, int], set[int]] = defaultdict(set)
        for role, carrier, user in Grant.objects.filter(user__is_active=True).values_list("role", "carrier", "user"):
            self._granted[role, carrier].add(user)

    def with_role(self, role: Role, carrier: int) -> set[int]:
        return self._granted[role, carrier] | self._superusers

    def responsible_for(self, role: Role, carrier: int, barred: frozenset[int] = frozenset()) -> set[int]:
        """The people to notify. Superusers have every role, but are included only if nobody else can act."""
        return (self._granted[role, carrier] - barred) or (self._superusers - barred)


def notices_for(user: User) -> QuerySet[Notice]:
    """The notifications that a user may read.

    A notice is read only while its person holds the role that it came to them for.
    """
    reviewing = Q(kind=NoticeKind.REVIEW)
    return Notice.objects.filter(
        (reviewing & Q(tariff__carrier__in=carriers_for(user, Role.REVIEWER)))
        | (~reviewing & Q(tariff__carrier__in=carriers_for(user, Role.PREPARER))),
        user=user,
        closed=False,
    ).select_related("tariff__carrier", "tariff__commission")
