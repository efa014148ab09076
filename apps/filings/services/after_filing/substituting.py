"""The service that drafts substitute sheets for a pending filing."""

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.filings.models import UNFILED, Filing
from apps.filings.services.access import require_preparer
from apps.filings.services.details import store_new_filing
from apps.filings.services.outcomes import refuse_unless_pending
from apps.filings.services.recompute import lock_filing
from apps.looseleaf.refusal import Refused

_KEPT = (
    *("tariff", "transmittal", "docket", "effective", "chosen_kinds", "short_notice_reason", "customer_notice_on"),
    *("issuer", "whole_tariff", "mends", "struck", "struck_sections", "package_parts", "exhibit_edits"),
)


@events.atomic()
def open_substitution(filing: Filing, *, by: User) -> Filing:
    """Open a draft of substitute sheets, which keep the filing's revision numbers, docket and dates.

    Each sheet starts from the text that was filed. Only those that then change are sent again.
    """
    filing = filing.substitutes or filing
    require_preparer(by, filing.tariff.carrier)
    with lock_filing(filing):
        refuse_unless_pending(filing)
        if filing.ends_id == filing.tariff_id:
            raise Refused("The withdrawal of a tariff has no sheets to substitute.")
        if draft := filing.substitutions.filter(state__in=UNFILED).first():
            raise Refused(f"Substitute sheets for this filing are already being drafted: “{draft}”.")
        latest = filing.substitutions.exclude(issuance=None).order_by("issuance").last() or filing
        substitution = Filing(**{name: getattr(latest, name) for name in _KEPT})
        substitution.title, substitution.docket = f"Substitute sheets: {filing.title}"[:200], filing.docket
        substitution.substitutes, substitution.effective_chosen = filing, True
        return store_new_filing(substitution, by=by)
