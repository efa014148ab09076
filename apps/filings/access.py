"""The query of the filings that a user may see, on a screen and through the API alike."""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from apps.accounts.access import CAN_SEE_DRAFTS, carriers_for, has_every_role
from apps.filings.models import ON_RECORD, Filing


def filings_for(user: User) -> QuerySet[Filing]:
    """The filings that a user may see. Auditors see only those that were filed."""
    if has_every_role(user):
        return Filing.objects.all()
    filed = Q(ON_RECORD, tariff__carrier__in=carriers_for(user))
    return Filing.objects.filter(Q(tariff__carrier__in=carriers_for(user, CAN_SEE_DRAFTS)) | filed)
