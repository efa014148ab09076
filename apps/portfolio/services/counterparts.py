"""Services that keep the counterparts which people choose in comparing two tariffs. A choice holds both ways."""

from django.contrib.auth.models import User
from django.db.models import Q

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.models import EventKind
from apps.portfolio.models import Counterpart
from apps.tariffs.models import Tariff
from apps.tariffs.services import lock_tariff


def counterparts_chosen(tariff: Tariff, other: Tariff) -> tuple[tuple[str, str], ...]:
    """The names of a section of `tariff` and of one of `other`. Either is empty if the other has no counterpart."""
    rows = Counterpart.objects.filter(Q(tariff=tariff, other=other) | Q(tariff=other, other=tariff))
    return tuple(
        (row.section, row.other_section) if row.tariff_id == tariff.pk else (row.other_section, row.section)
        for row in rows
    )


@events.atomic()
def choose_counterpart(tariff: Tariff, other: Tariff, section: str, counterpart: str | None, *, by: User) -> None:
    """An empty `counterpart` says that the section has none. None leaves it to the comparison again."""
    for each in sorted((tariff, other), key=lambda row: row.pk):
        access.require_role(by, access.CAN_CHECK, each.carrier)
        lock_tariff(each)
    for one, two, name in ((tariff, other, section), (other, tariff, counterpart)):
        if name:
            earlier = Q(tariff=one, other=two, section=name) | Q(tariff=two, other=one, other_section=name)
            Counterpart.objects.filter(earlier).delete()
    if counterpart is not None:
        Counterpart.objects.create(tariff=tariff, other=other, section=section, other_section=counterpart)
    # The other tariff is not named, since this carrier's auditors may have no role for it.
    events.log(EventKind.EDIT, f"Set how “{section}” is paired in a comparison", by=by, about=tariff)
