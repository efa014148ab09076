"""What every write to a tariff does: take its lock, raise its version, and send `tariff_changed`."""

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


def lock_tariff(tariff: Tariff) -> Tariff:
    """Lock the tariff until this transaction ends, and return it as stored."""
    return Tariff.objects.select_for_update(no_key=True).get(pk=tariff.pk)


def lock_for_edit(tariff: Tariff, by: User) -> Tariff:
    """`lock_tariff`, for one who may change the tariff's record without a filing."""
    stored = lock_tariff(tariff)
    access.require_role(by, access.CAN_EDIT_TARIFF, stored.carrier)
    return stored


def bump_version(tariff: Tariff, *, by: User) -> None:
    """Give the tariff a new version, which makes caches and checks stale, and send `tariff_changed`."""
    Tariff.objects.filter(pk=tariff.pk).update(version=F("version") + 1, version_key=uuid4())
    tariff.refresh_from_db(fields=["version", "version_key"])
    send_tariff_changed(tariff, by=by)


def send_tariff_changed(tariff: Tariff, *, by: User) -> None:
    # The change is stored by then, so a follower's failure is logged and not passed off as the change's own.
    transaction.on_commit(lambda: tariff_changed.send_robust(Tariff, tariff=tariff, by=by))


def on_carrier_renamed(carrier: Carrier, by: User, **signal: object) -> None:
    for tariff in carrier.tariffs.all():
        bump_version(tariff, by=by)


def recording_day(tariff: Tariff) -> date:
    """Today by whichever clock is furthest behind, so that what is recorded now shows today by all of them."""
    return min(tariff.commission.today(), timezone.localdate(), timezone.localdate(timezone=UTC))
