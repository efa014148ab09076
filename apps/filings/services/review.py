"""The review steps of a filing (submit, approve, file) and their conditions. The caller is inside `lock_filing`."""

from datetime import date, timedelta

from apps.filings.approval import approval_of, changes_since_approval
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import Composition, composition_of
from apps.filings.models import Filing, FilingState, Step
from apps.filings.particulars import missing_particulars
from apps.filings.services.checking import blocking_errors, check_now, is_fresh
from apps.filings.services.draft_sheets import revised_since_refusal, unconfirmed_refusal
from apps.filings.services.outcomes import refuse_if_ended_twice, refuse_unless_pending
from apps.filings.services.packages import freeze
from apps.filings.services.recompute import is_stale, recompute_draft, return_to_draft
from apps.filings.services.transmittals import next_transmittal, refuse_if_used
from apps.looseleaf.dates import long_date
from apps.looseleaf.effect.notice_periods import governing_period
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Issuance
from apps.tariffs.services import issue, refuse_if_ended

_MAX_CHANGES_SHOWN = 6
_YEAR = timedelta(365)


class NotAsApproved(Refused):
    """A filing differs from what was approved. Unlike other refusals, it leaves a change: a return to draft."""


def submit(filing: Filing, step: Step) -> None:
    if step.reason and filing.effective < _earliest(filing, filing.sheets_issued):
        filing.short_notice_reason = step.reason
        recompute_draft(filing, by=step.by)
    _refuse_unless_sound(filing, step)


def approve(filing: Filing, step: Step) -> None:
    _refuse_unless_sound(filing, step)
    filing.transmittal = filing.transmittal or next_transmittal(filing)
    step.own_work = filing.editors.filter(pk=step.by.pk).exists()


def record_approval(filing: Filing, step: Step) -> None:
    """Store what this step approved."""
    approval_of(filing, composition_of(filing), step).save()


def file(filing: Filing, step: Step) -> None:
    step.on = step.on or filing.tariff.commission.filing_day()
    if step.on < min(filing.issued, filing.tariff.commission.today()) - _YEAR:
        raise Refused(
            f"{long_date(step.on)} is over a year before its issue date, {long_date(filing.issued)}. Check the year."
        )
    if step.until and step.until != filing.effective:
        if filing.substitutes:
            raise Refused("Substitute sheets keep their filing's effective date. To move it, record a deferral there.")
        if step.until < filing.effective:
            raise Refused("To make the filing effective earlier than was approved, edit it and have it approved again.")
        filing.issued, filing.effective = max(filing.issued, step.on), step.until
        filing.issued_chosen = filing.effective_chosen = True
        recompute_draft(filing, by=step.by)
    elif is_stale(filing):
        recompute_draft(filing, by=step.by)
    if filing.substitutes:
        _join_filing(filing.substitutes, step)
    else:
        _refuse_if_late(filing, step)
    composition = composition_of(filing)
    _return_unless_as_approved(filing, composition, step)
    _refuse_unless_sound(filing, step)
    issuance = Issuance(
        tariff=filing.tariff,
        filed_on=step.on,
        effective=filing.effective,
        docket=step.docket,
        ends=filing.ends,
        ending=filing.ending,
        substitutes=filing.substitutes.issuance if filing.substitutes else None,
    )
    filing.issuance = issue(issuance, composition.edition, by=step.by)
    freeze(filing, composition)


def _return_unless_as_approved(filing: Filing, composition: Composition, step: Step) -> None:
    changes = changes_since_approval(filing, composition)
    if changes or filing.state != FilingState.APPROVED:
        reason = " ".join(["It is no longer what was approved.", *changes[:_MAX_CHANGES_SHOWN]])
        if len(changes) > _MAX_CHANGES_SHOWN:
            reason += f" There are {len(changes) - _MAX_CHANGES_SHOWN} more differences."
        return_to_draft(filing, step.by, reason)
        recompute_draft(filing, by=step.by)
        raise NotAsApproved(f"Nothing was filed, and the filing must be reviewed again. {reason}")


def _join_filing(corrected: Filing, step: Step) -> None:
    assert corrected.issuance is not None
    if step.on < (filed_on := corrected.issuance.filed_on):
        raise Refused(f"The filing that these sheets correct was filed on {long_date(filed_on)}. Give no earlier date.")
    if step.docket and corrected.docket and step.docket != corrected.docket:
        raise Refused(f"Substitute sheets keep their filing's docket, {corrected.docket}.")
    step.docket = step.docket or corrected.docket


def _earliest(filing: Filing, filed_on: date) -> date:
    return governing_period(filing.tariff.notices(filing.kinds)).earliest(filed_on)


def _refuse_if_late(filing: Filing, step: Step) -> None:
    earliest = _earliest(filing, step.on)
    if step.on <= filing.issued or filing.effective >= earliest:
        return
    late = f"Filed on {long_date(step.on)}, this cannot take effect on {long_date(filing.effective)}"
    if filing.effective < step.on:
        raise Refused(f"{late}, which is earlier. Move the effective date to {long_date(earliest)} or later.")
    if not (step.reason or filing.short_notice_reason):
        raise Refused(f"{late} on full notice. Move that to {long_date(earliest)}, or give the reason for less notice.")
    filing.short_notice_reason = filing.short_notice_reason or step.reason


def _refuse_unless_sound(filing: Filing, step: Step) -> None:
    state = filing.state
    if is_stale(filing):  # another filing got in since this one was prepared
        recompute_draft(filing, by=step.by)
    if state != FilingState.DRAFT and filing.state == FilingState.DRAFT:
        raise Refused("What is on file for one of these sheets has changed. The filing must be reviewed again.")
    baseline = FilingBaseline(filing)
    refuse_if_ended(baseline.record, filing.effective)
    if filing.ends:
        refuse_if_ended_twice(filing.ends)
    if filing.substitutes:
        refuse_unless_pending(filing.substitutes, step.on)
    refuse_if_used(filing)
    rows = list(filing.sheets.all())
    if not rows and filing.ends_id != filing.tariff_id:
        raise Refused("This filing changes no sheet yet.")
    for row in rows:
        if row.conflicts:
            name = baseline.style.name(row.sheet_number)
            why = f"{note} " if (note := row.conflicts[0].get("note")) else ""
            raise Refused(
                f"{name} has a conflict with another filing. {why}Open the sheet, resolve the conflict and save it."
            )
        if (base := baseline.base(row.sheet_number)) and base.is_guess:
            raise unconfirmed_refusal(baseline, row.sheet_number)
        if baseline.revised_since(row.sheet_number):
            raise revised_since_refusal(baseline, row.sheet_number)
    if filing.effective < filing.sheets_issued:
        raise Refused("The effective date is before the issue date. Correct one of them.")
    if missing := missing_particulars(filing.tariff, baseline.issuer()):
        raise Refused(
            " ".join([*(each.value for each in missing), "The filing's page has a link to where each is entered."])
        )
    if not is_fresh(filing) and (check := check_now(filing, by=step.by)).error:
        raise Refused(check.error)
    if errors := blocking_errors(filing):
        count = "an error" if len(errors) == 1 else f"{len(errors)} errors"
        raise Refused(f"This filing introduces {count}, to be fixed or waived with a reason. {errors[0].message}")
