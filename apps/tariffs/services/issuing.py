"""Services that put a filing and its outcomes on record. The caller holds the tariff's lock, and logs the event."""

from datetime import date

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import seals_of
from apps.accounts.models import EventKind
from apps.looseleaf.dates import long_date, refuse_unless_days
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.outcomes import OutcomeKind
from apps.looseleaf.refusal import Refused
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import EndingKind, Issuance, Outcome, Tariff
from apps.tariffs.models.issuances import VOID
from apps.tariffs.services.details import save_legend
from apps.tariffs.services.recording import record_sheets
from apps.tariffs.services.versions import bump_version, lock_for_edit


def issue(issuance: Issuance, edition: Edition, *, by: User) -> Issuance:
    """Store an issuance with the edition's drafted sheets."""
    is_first = not issuance.tariff.sheets.exists()
    issuance.save()
    record_sheets(
        issuance.tariff, edition, [sheet for sheet in edition.sheets if sheet.drafted], by=by, issuance=issuance
    )
    if is_first:
        save_legend(issuance.tariff, edition.legend, by=by)
    _announce(issuance, by)
    return issuance


def record_outcome(issuance: Issuance, kind: OutcomeKind, *, on: date, until: date | None, by: User) -> None:
    Outcome.objects.create(issuance=issuance, kind=kind, on=on, until=until)
    _announce(issuance, by)


def void_outcome(issuance: Issuance, *, by: User) -> None:
    """Undo the last outcome, for every day that it applied to. Its row stays."""
    Outcome.objects.create(issuance=issuance, kind=VOID, on=issuance.tariff.commission.today())
    _announce(issuance, by)


@events.atomic()
def cancel_tariff(tariff: Tariff, *, on: date, docket: str, by: User) -> Issuance:
    """Record that the commission has cancelled a whole tariff. That takes no filing of ours."""
    lock_for_edit(tariff, by)
    refuse_unless_days(on)
    if not docket.strip():
        raise Refused("Give the docket under which the tariff was cancelled.")
    refuse_if_ended(TariffRecord(tariff), on)
    today = tariff.commission.today()
    issuance = Issuance.objects.create(
        tariff=tariff, filed_on=today, effective=on, docket=docket.strip(), ends=tariff, ending=EndingKind.CANCELLED
    )
    summary = f"Recorded the tariff as cancelled from {long_date(on)}, under docket {issuance.docket}"
    events.log(EventKind.OUTCOME, summary, by=by, about=tariff, seals=seals_of([issuance]))
    _announce(issuance, by)
    return issuance


@events.atomic()
def void_cancellation(tariff: Tariff, *, reason: str, by: User) -> None:
    """Undo a cancellation that was recorded by mistake. It stays on record, as withdrawn before it took effect."""
    lock_for_edit(tariff, by)
    if (issuance := cancellation_of(tariff)) is None:
        raise Refused("No cancellation of this tariff is on record.")
    if not reason.strip():
        raise Refused("Say what the mistake was. Auditors will read it.")
    outcome = Outcome.objects.create(issuance=issuance, kind=OutcomeKind.WITHDRAWN, on=issuance.effective)
    summary = f"Voided the cancellation from {long_date(issuance.effective)}, under docket {issuance.docket}"
    events.log(EventKind.OUTCOME, summary, by=by, about=tariff, reason=reason.strip(), seals=seals_of([outcome]))
    _announce(issuance, by)


def cancellation_of(tariff: Tariff) -> Issuance | None:
    return tariff.endings.filter(ending=EndingKind.CANCELLED, outcomes=None).last()


def refuse_if_ended(record: TariffRecord, on: date) -> None:
    if ending := record.ending_on(on):
        raise Refused(f"{record.tariff} is {ending.kind} as of {long_date(ending.on)}, and takes no change after that.")


def _announce(issuance: Issuance, by: User) -> None:
    for tariff in {issuance.tariff, issuance.ends or issuance.tariff}:
        bump_version(tariff, by=by)
