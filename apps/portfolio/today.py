from collections import defaultdict
from collections.abc import Callable
from datetime import date

from django.db.models import Exists, OuterRef, Q

from apps.commissions.models import Commission
from apps.tariffs.models import Tariff


def on_or_today(holds_on: Callable[[date], Q], day: date | None) -> Q:
    """A condition on rows of the index. With no day, each tariff is taken on its own commission's today."""
    if day:
        return holds_on(day)
    where: dict[date, list[int]] = defaultdict(list)
    for commission in Commission.objects.all():
        where[commission.today()].append(commission.pk)
    if len(where) == 1:  # as for most of the day
        return holds_on(*where)
    # Not by a join, which the database would start from, and then sort every row to show one page.
    its = Tariff.objects.filter(pk=OuterRef("indexed__tariff"))
    days = (holds_on(today) & Q(Exists(its.filter(commission__in=keys))) for today, keys in where.items())
    return Q(*days, _connector=Q.OR)
