"""Services that draft one change in several tariffs, and submit the drafts together."""

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from django.contrib.auth.models import User

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.models import Role
from apps.filings import services as filings
from apps.filings.models import Action, Filing, FilingState
from apps.filings.services.recompute import editing
from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.drafting.replacing import replaced
from apps.looseleaf.refusal import Refused
from apps.portfolio.models import Rollout
from apps.portfolio.rollouts import RolloutChange, RolloutHit, SectionAction, filled_in, hits_in
from apps.tariffs.models import Tariff
from apps.tariffs.services import lock_tariff


@events.atomic()
def roll_out(
    tariffs: Iterable[Tariff], change: RolloutChange, checked: Collection[str], *, by: User, title: str
) -> Rollout:
    """Draft a filing for each tariff that has a hit whose key is `checked`: for all of them, or for none."""
    locked = [lock_tariff(tariff) for tariff in sorted(tariffs, key=lambda tariff: tariff.pk)]
    for tariff in locked:
        access.require_role(by, Role.PREPARER, tariff.carrier)
    checked = set(checked)
    chosen = {tariff: [hit for hit in hits_in(tariff, change) if hit.key in checked] for tariff in locked}
    refuse_past_date(locked, change)
    if not checked:
        raise Refused("Select the places to change.")
    if sum(map(len, chosen.values())) != len(checked):
        raise Refused("A sheet has changed since these places were found. Look them over again.")
    drafts = [_draft(tariff, hits, change, title, by) for tariff, hits in chosen.items() if hits]
    rollout = Rollout.objects.create(title=drafts[0].title, by=by)
    rollout.filings.set(drafts)
    return rollout


def refuse_past_date(tariffs: Iterable[Tariff], change: RolloutChange) -> None:
    if change.effective and any(change.effective < tariff.commission.today() for tariff in tariffs):
        raise Refused("That effective date is in the past. Leave it empty for the earliest in each state.")


def submit_all(drafts: Iterable[Filing], *, by: User) -> list[str]:
    """Send each draft for review. Returns why any was not sent."""
    refusals = []
    for filing in (filing for filing in drafts if filing.state == FilingState.DRAFT):
        try:
            filings.advance(filing, Action.SUBMIT, by=by)
        except Refused as refusal:
            refusals.append(f"{filing.tariff}: {refusal}")
    return refusals


def _draft(tariff: Tariff, hits: Sequence[RolloutHit], change: RolloutChange, title: str, by: User) -> Filing:
    texts = {
        sheet.number: replaced(strip_change_marks(sheet.text), [(hit.place, hit.new) for hit in own if hit.place])
        for sheet, own in groupby(hits, key=lambda hit: hit.sheet)
    }
    try:
        filing = filings.open_filing(tariff, by=by, title=title, effective=change.effective)
        if change.issuer:
            with editing(filing, by=by):
                filing.issuer = change.issuer
        # Onto the text that the user saw, whatever the filing's date would build on.
        for number, hit in {hit.sheet.number: hit for hit in hits}.items():
            if filings.working_text(filing, number) != strip_change_marks(hit.sheet.text):
                raise Refused(
                    f"{tariff.style.name(number)} has a suspended revision. Revise it in a filing of its own."
                )
        if change.action:
            _change_sections(filing, hits, change, by)
        else:
            filings.revise_sheets(filing, texts, by=by)
    except Refused as refusal:
        raise Refused(f"{tariff}: {refusal}") from refusal
    return filing


def _change_sections(filing: Filing, hits: Sequence[RolloutHit], change: RolloutChange, by: User) -> None:
    for number in filter(None, (hit.number for hit in hits)):
        heading, text = (filled_in(each, filing.tariff, number) for each in (change.heading, change.new))
        if change.action is SectionAction.REMOVE:
            filings.remove_section(filing, number, by=by)
        else:
            write = filings.add_section if change.action is SectionAction.ADD else filings.replace_section
            write(filing, number, heading, text, by=by)
