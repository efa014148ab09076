"""The service by which staff attest that undated sheets were in effect by a day."""

from collections.abc import Collection
from datetime import date

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Q, QuerySet

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import refuse_if_altered, seals_of
from apps.accounts.models import EventKind
from apps.core import history
from apps.looseleaf.dates import long_date, refuse_unless_days
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services.versions import bump_version, lock_for_edit


def undated_revisions(tariff: Tariff) -> QuerySet[SheetRevision]:
    return SheetRevision.objects.filter(sheet__tariff=tariff, effective=None, left_in=False)


@events.atomic()
def attest_in_effect(
    tariff: Tariff, day: date | None, *, by: User, reason: str, sheets: Collection[SheetNumber] = ()
) -> tuple[int, int]:
    """Record that these undated sheets, or all of them, were in effect no later than a day. None takes that back.

    Returns how many it applied to, and how many it passed over because their own dates say otherwise.
    """
    lock_for_edit(tariff, by)
    refuse_unless_days(day)
    if not reason.strip():
        raise Refused("Say how you know. Auditors will read it.")
    undated = undated_revisions(tariff)
    if sheets:
        undated = undated.filter(sheet__sort_key__in=[number.sort_key for number in sheets])
    rows = list(undated.exclude(_contradicted(day)) if day else undated.exclude(attested_on=None))
    if not rows:
        raise Refused(
            "No undated sheet can take that day, which must lie between a sheet's issue and its import."
            if day
            else "Nothing has been attested of those sheets."
        )
    refuse_if_altered(rows)
    for row in rows:
        row.attested_on = day
    history.update_all(rows, ["attested_on"], by=by, reason="Attested" if day else "Attestation taken back")
    count = f"{len(rows):,} undated {'sheet' if len(rows) == 1 else 'sheets'}"
    summary = (
        f"Attested {count} as in effect no later than {long_date(day)}"
        if day
        else f"Took back the attested date of {count}"
    )
    events.log(EventKind.EDIT, summary, by=by, about=tariff, reason=reason.strip(), seals=seals_of(rows))
    bump_version(tariff, by=by)
    return len(rows), undated.count() - len(rows) if day else 0


def _contradicted(day: date) -> Q:
    earlier = SheetRevision.objects.filter(sheet=OuterRef("sheet"), revision__lt=OuterRef("revision"))
    return Q(recorded_on__lt=day) | Q(issued__gt=day) | Q(Exists(earlier.filter(effective__gt=day)))
