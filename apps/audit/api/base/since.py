"""The `since` filter: what changed after a moment, losing nothing to a transaction that was then in flight."""

from datetime import UTC, datetime, timedelta

from django.db.models import Min, QuerySet
from django.utils import timezone

from apps.accounts.models import Event, EventKind

BEGINNING = datetime(1970, 1, 1, tzinfo=UTC)
MAX_WRITE_TIME = timedelta(minutes=10)


def last_event_time() -> datetime:
    """The time of the latest event.

    Events are numbered as they commit, so whatever is in flight will follow this one.
    """
    return Event.objects.order_by("-number").values_list("at", flat=True).first() or BEGINNING


def events_after(moment: datetime) -> QuerySet[Event]:
    """The events after a moment.

    Counted by number from the event of that very moment, if there is one, since a clock can be set back.
    """
    firsts = [
        number + step
        for events, step in ((Event.objects.filter(at=moment), 1), (Event.objects.filter(at__gt=moment), 0))
        if (number := events.aggregate(first=Min("number"))["first"])
    ]
    return Event.objects.filter(number__gte=min(firsts)) if firsts else Event.objects.none()


def writes_after(moment: datetime) -> QuerySet[Event]:
    return events_after(moment).exclude(kind=EventKind.EXPORT)


def settled(last_edit: datetime | None) -> datetime:
    """A safe `since` for rows that no event names.

    An edit is dated before it commits, so the latest minutes are pulled again.
    """
    return min(last_edit or BEGINNING, timezone.now() - MAX_WRITE_TIME)
