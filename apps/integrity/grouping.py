"""Stored findings that have one cause, as one entry of a list."""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import Exists, OuterRef, Q, QuerySet

from apps.integrity.models import GRAVEST_FIRST, IN_BINDING_ORDER, Finding


def one_of_each_cause(findings: QuerySet[Finding]) -> QuerySet[Finding]:
    """Of those that share a cause, only the first that was stored, which is among the gravest."""
    earlier = findings.filter(
        tariff=OuterRef("tariff"), cause=OuterRef("cause"), state=OuterRef("state"), pk__lt=OuterRef("pk")
    )
    return findings.filter(Q(cause="") | ~Exists(earlier.order_by()))


def with_their_likes(shown: Iterable[Finding], findings: QuerySet[Finding]) -> list[list[Finding]]:
    """For each that is shown, all of `findings` that have its cause."""
    shown, groups = list(shown), defaultdict(list)
    sharing = findings.filter(
        cause__in={each.cause for each in shown} - {""}, tariff__in={each.tariff_id for each in shown}
    )
    for each in sharing.order_by(GRAVEST_FIRST, *IN_BINDING_ORDER):
        groups[each.tariff_id, each.cause, each.state].append(each)
    return [groups.get((each.tariff_id, each.cause, each.state), [each]) for each in shown]
