"""The query of the audits of calls that a user may see."""

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from apps.accounts.access import carriers_for
from apps.accounts.models import Role
from apps.pricing.models import CallAudit
from apps.tariffs.access import tariffs_for


def call_audits_for(user: User) -> QuerySet[CallAudit]:
    """Their own, and those of the carriers that they administer. Calls hold customers' telephone numbers."""
    theirs = Q(requested_by=user) | Q(tariff__carrier__in=carriers_for(user, Role.ADMINISTRATOR))
    return CallAudit.objects.filter(theirs, tariff__in=tariffs_for(user))
