"""The lookups and redirects with which every editor screen begins."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.filings import services
from apps.filings.baseline import FilingBaseline
from apps.filings.models import Filing
from apps.filings.services.draft_sheets import unconfirmed_refusal
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.tariffs.cache import cached_record


def load_baseline(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> FilingBaseline:
    filing = admin.fetch_to_change(request, key)
    services.refresh_if_stale(filing, by=current_user(request))
    return FilingBaseline(filing, cached_record(filing.tariff))


def sheet_number(number: str) -> SheetNumber:
    place = SheetNumber.read(number)
    if place is None:
        raise Http404
    return place


def redirect_if_not_editable(
    request: HttpRequest, baseline: FilingBaseline, number: SheetNumber | None = None
) -> HttpResponse | None:
    """Where to send someone who cannot draft here, before they have typed anything."""
    filing = baseline.filing
    if not filing.is_open:
        messages.error(request, f"This filing is {filing.get_state_display().lower()}, so it can no longer be changed.")
        return redirect("admin:filings_filing_page", filing.pk)
    if number and (base := baseline.base(number)) and base.is_guess:
        messages.warning(request, str(unconfirmed_refusal(baseline, number)))
        return redirect("admin:tariffs_tariff_confirm", filing.tariff_id)
    return None
