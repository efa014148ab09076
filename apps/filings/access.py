"""Which filings a person may see, on a screen and through the API alike."""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from apps.accounts.access import INSIDERS, carriers_for, holds_everything
from apps.filings.models import Filing


def filings_for(user: User) -> QuerySet[Filing]:
    """Auditors see only what went to the commission."""
    if holds_everything(user):
        return Filing.objects.all()
    filed = Q(tariff__carrier__in=carriers_for(user), issuance__isnull=False)
    return Filing.objects.filter(Q(tariff__carrier__in=carriers_for(user, INSIDERS)) | filed)
