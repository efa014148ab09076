"""The query of the tariffs that a user may see, on a screen and through the API alike."""

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Q, QuerySet

from apps.accounts.access import CAN_SEE_DRAFTS, carriers_for, has_every_role
from apps.tariffs.models import Sheet, Tariff

FEW = 50  # tariffs


def tariffs_for(user: User) -> QuerySet[Tariff]:
    """The tariffs that a user may see.

    A tariff that has never been filed is only a draft, which auditors do not see.
    """
    if has_every_role(user):
        return Tariff.objects.all()
    on_file = Exists(Sheet.objects.filter(tariff=OuterRef("pk")))
    return Tariff.objects.filter(
        Q(carrier__in=carriers_for(user, CAN_SEE_DRAFTS)) | Q(on_file, carrier__in=carriers_for(user))
    )


def keys_if_few(tariffs: QuerySet[Tariff]) -> list[int] | None:
    """The tariffs' keys, or None if they are many.

    To be named in a query of a large table. From a user's grants, PostgreSQL cannot tell how few they are.
    """
    keys = list(tariffs.order_by().values_list("pk", flat=True)[: FEW + 1])
    return keys if len(keys) <= FEW else None
