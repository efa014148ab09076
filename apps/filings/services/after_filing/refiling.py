"""The service that drafts a rejected or withdrawn filing again, on today's text."""

from dataclasses import asdict

from django.contrib.auth.models import User
from django.core.files.base import ContentFile

from apps.accounts.eventlog import events
from apps.core import history
from apps.core.storage import read_stored_file
from apps.filings.baseline import FilingBaseline
from apps.filings.models import UNFILED, DraftSheet, Filing, FilingState
from apps.filings.services.access import require_preparer
from apps.filings.services.details import store_new_filing
from apps.filings.services.outcomes import revive_unfiled_tariff
from apps.filings.services.package_edits import enclose
from apps.filings.services.recompute import editing, lock_filing
from apps.looseleaf.changes import merge, strip_change_marks
from apps.looseleaf.refusal import Refused

_KEPT = (
    *("tariff", "title", "purpose", "chosen_kinds", "issuer", "whole_tariff", "ends", "ending", "mends"),
    *("struck", "struck_sections", "package_parts", "reasons", "exhibit_edits", "assignee"),
)


@events.atomic()
def refile(filing: Filing, *, by: User) -> Filing:
    """Open a draft with the changes of a rejected or withdrawn filing, as last substituted, and new dates.

    A change that collides with what has been filed since is a conflict on its sheet.
    """
    if filing.substitutes and filing.issuance_id:
        filing = filing.substitutes
    require_preparer(by, filing.tariff.carrier)
    with lock_filing(filing):
        _refuse_unless_failed(filing)
        revive_unfiled_tariff(filing.tariff, by)
        draft = store_new_filing(Filing(refiles=filing, **{name: getattr(filing, name) for name in _KEPT}), by=by)
        filed = filing.substitutions.exclude(issuance=None)
        rows = DraftSheet.objects.filter(filing__in=[filing, *filed], automatic=False).select_related("base")
        latest = {row.sheet_number: row for row in rows.order_by("filing_id")}
        with editing(draft, by=by) as baseline:
            history.create_all([_on_todays_text(baseline, row) for row in latest.values()], by=by)
        for paper in filing.enclosures.all():
            file = ContentFile(read_stored_file(paper.file, f"The file {paper.name}", paper.sha256), paper.name)
            enclose(draft, file, by=by, kind=paper.kind, title=paper.title)
    return draft


def _refuse_unless_failed(filing: Filing) -> None:
    if filing.substitutes:
        raise Refused("These substitute sheets were never filed. Draft new ones from the filing that they correct.")
    if filing.state not in (FilingState.REJECTED, FilingState.WITHDRAWN):
        raise Refused("Only a filing that was rejected or withdrawn can be refiled.")
    if draft := filing.refilings.filter(state__in=UNFILED).first():
        raise Refused(f"It is already being refiled, as the draft “{draft}”.")


def _on_todays_text(baseline: FilingBaseline, old: DraftSheet) -> DraftSheet:
    """A sheet that it added takes the next free number when the draft is rebased, if its own has been taken."""
    row = DraftSheet(filing=baseline.filing, source=old.source, conflicts=old.conflicts)
    row.sheet_number = old.sheet_number
    base = baseline.base(old.sheet_number) if old.base else None
    if base is None:
        row.inserted = old.inserted or not baseline.filing.whole_tariff
        return row
    assert old.base is not None
    merged = merge(strip_change_marks(old.base.text), old.source, strip_change_marks(base.text))
    row.source, row.base_id = merged.text, base.key
    row.conflicts = [*old.conflicts, *map(asdict, merged.conflicts)]
    return row
