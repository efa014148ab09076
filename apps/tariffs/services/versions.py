"""What every write to a tariff has in common."""

from datetime import UTC, date
from uuid import uuid4

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import F
from django.dispatch import Signal
from django.utils import timezone

from apps.accounts import access
from apps.accounts.models import Carrier
from apps.tariffs.models import Tariff

tariff_changed = Signal()  # tariff=, by=; sent on commit


def lock(tariff: Tariff) -> Tariff:
    """The tariff as stored, with other writers kept waiting until this transaction ends."""
    return Tariff.objects.select_for_update(no_key=True).get(pk=tariff.pk)


def lock_to_keep(tariff: Tariff, by: User) -> Tariff:
    """`lock`, for one who may change the tariff's record without a filing."""
    stored = lock(tariff)
    access.require(by, access.KEEPERS, stored.carrier)
    return stored


def changed(tariff: Tariff, *, by: User) -> None:
    """Make earlier checks stale, and tell whoever follows the tariff."""
    Tariff.objects.filter(pk=tariff.pk).update(version=F("version") + 1, version_key=uuid4())
    tariff.refresh_from_db(fields=["version", "version_key"])
    announce(tariff, by=by)


def announce(tariff: Tariff, *, by: User) -> None:
    # The change is stored by then, so a follower's failure is logged and not passed off as the change's own.
    transaction.on_commit(lambda: tariff_changed.send_robust(Tariff, tariff=tariff, by=by))


def follow_carrier(carrier: Carrier, by: User, **signal: object) -> None:
    for tariff in carrier.tariffs.all():
        changed(tariff, by=by)


def recording_day(tariff: Tariff) -> date:
    """Today by whichever clock is furthest behind, so that what is recorded now shows today by all of them."""
    return min(tariff.commission.today(), timezone.localdate(), timezone.localdate(timezone=UTC))
