"""Services that change a tariff without a filing: its names, style, legend and notice periods, and archiving."""

from collections.abc import Iterable, Mapping
from dataclasses import fields

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import refuse_if_altered, seals_of
from apps.accounts.models import EventKind, Role
from apps.commissions.models import RULE_FIELDS, NoticeRule
from apps.core import history
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import ChangeSymbol, SheetRevision, Tariff
from apps.tariffs.services.versions import bump_version, lock_for_edit, lock_tariff, recording_day

DETAILS = ("slug", "carrier", "commission", "designation", *(field.name for field in fields(HouseStyle)))


@events.atomic()
def save_tariff(tariff: Tariff, *, by: User) -> Tariff:
    """Store the names and house style of a tariff on record."""
    history.validate(tariff)
    stored = lock_for_edit(tariff, by)
    edits = {name: getattr(tariff, name) for name in DETAILS if getattr(tariff, name) != getattr(stored, name)}
    if edits:
        access.require_role(by, access.CAN_EDIT_TARIFF, tariff.carrier)
        events.log(EventKind.EDIT, history.describe_save(tariff, "the tariff", edits), by=by, about=tariff)
        for name, value in edits.items():
            setattr(stored, name, value)
        history.save(stored, by=by)
        bump_version(tariff, by=by)
    return tariff


@events.atomic()
def save_legend(tariff: Tariff, legend: Mapping[str, str], *, by: User) -> None:
    """Make the legend exactly these letters and meanings."""
    stored = {symbol.letter: symbol for symbol in lock_for_edit(tariff, by).legend.all()}
    if legend == {letter: symbol.meaning for letter, symbol in stored.items()}:
        return
    for letter in stored.keys() - legend.keys():
        history.delete(stored[letter], by=by)
    for letter, meaning in legend.items():
        symbol = stored.get(letter) or ChangeSymbol(tariff=tariff, letter=letter)
        if symbol.pk is None or symbol.meaning != meaning:
            symbol.meaning = meaning
            history.validate(symbol)
            history.save(symbol, by=by)
    listed = "; ".join(f"({letter}) {meaning}" for letter, meaning in sorted(legend.items()))
    events.log(EventKind.EDIT, f"Changed the legend to: {listed or 'nothing'}", by=by, about=tariff)
    bump_version(tariff, by=by)


@events.atomic()
def save_notice_periods(tariff: Tariff, rules: Iterable[NoticeRule], *, by: User) -> None:
    """Make these unsaved rules the tariff's own. Every other kind of filing follows the commission's."""
    stored = lock_tariff(tariff)
    access.require_role(by, Role.ADMINISTRATOR, stored.carrier)  # or a preparer could shorten their own notice
    periods, listed = {}, []
    for rule in rules:
        try:
            rule.full_clean(exclude=["commission"], validate_unique=False, validate_constraints=False)
        except ValidationError as error:
            raise Refused(f"{rule.get_kind_display()}: {' '.join(error.messages)}") from error
        if rule.days is None or not rule.citation.strip():
            raise Refused(f"{rule.get_kind_display()}: Give the days, and the rule or order that sets them.")
        periods[rule.kind] = {name: getattr(rule, name) for name in RULE_FIELDS}
        facts = [rule.citation, *["confirmed"] * rule.confirmed, *["notice to customers"] * rule.customer_notice]
        listed.append(f"{rule.get_kind_display()} {rule.days} days ({', '.join(facts)})")
    if periods != stored.notice_periods:
        tariff.notice_periods = stored.notice_periods = periods
        history.save(stored, by=by, reason="Notice periods")
        summary = f"Changed the tariff's own notice periods to: {'; '.join(listed) or 'none'}"
        events.log(EventKind.RULE, summary, by=by, about=tariff)
        bump_version(tariff, by=by)


@events.atomic()
def mark_cancelled(revision: SheetRevision, *, by: User) -> None:
    """Take a cancelled page that was left in the file out of the tariff, from today. It stays on record."""
    tariff = lock_for_edit(revision.sheet.tariff, by)
    revision.refresh_from_db()
    refuse_if_altered([revision])
    if not revision.left_in:
        raise Refused(f"{revision} was not left beside a successor. Only a new revision can cancel it.")
    if revision.cancelled_on:
        raise Refused(f"{revision} is already marked cancelled.")
    revision.cancelled_on = recording_day(tariff)
    history.save(revision, by=by, reason="Marked cancelled")
    events.log(EventKind.EDIT, f"Marked {revision} cancelled", by=by, about=tariff, seals=seals_of([revision]))
    bump_version(tariff, by=by)


@events.atomic()
def archive(tariff: Tariff, *, by: User) -> None:
    """Put a tariff out of sight and out of the nightly check. Nothing is deleted."""
    stored = lock_for_edit(tariff, by)
    if stored.archived_on:
        raise Refused(f"{tariff} is already archived.")
    tariff.archived_on = stored.archived_on = recording_day(stored)
    history.save(stored, by=by, reason="Archived")
    events.log(EventKind.EDIT, "Archived the tariff", by=by, about=tariff)


@events.atomic()
def restore(tariff: Tariff, *, by: User) -> None:
    stored = lock_for_edit(tariff, by)
    if not stored.archived_on:
        raise Refused(f"{tariff} is not archived.")
    tariff.archived_on = stored.archived_on = None
    history.save(stored, by=by, reason="Restored")
    events.log(EventKind.EDIT, "Restored the tariff", by=by, about=tariff)


@events.atomic()
def archive_samples(*, by: User) -> int:
    """Archive the sample tariffs, and return how many there were."""
    samples = list(
        Tariff.objects.filter(
            is_sample=True, archived_on=None, carrier__in=access.carriers_for(by, access.CAN_EDIT_TARIFF)
        )
    )
    for sample in samples:
        archive(sample, by=by)
    return len(samples)
