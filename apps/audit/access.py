"""The query of the events that a user may see."""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from apps.accounts.access import ANY_ROLE, carriers_for, has_every_role, has_role
from apps.accounts.models import Event, EventKind
from apps.filings.access import filings_for
from apps.tariffs.access import tariffs_for


def events_for(user: User) -> QuerySet[Event]:
    """The events of what the person may see. So auditors see how a filing was drafted once it is filed."""
    if has_every_role(user):
        return Event.objects.all()
    if not has_role(user, ANY_ROLE):
        return Event.objects.none()
    return Event.objects.filter(
        Q(filing_id__in=filings_for(user).values("pk"))
        | Q(filing_id=None, tariff_id__in=tariffs_for(user).values("pk"))
        | Q(tariff_id=None, carrier__in=carriers_for(user))
        | Q(carrier=None, kind=EventKind.RULE)
    )
