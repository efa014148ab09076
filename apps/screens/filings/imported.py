"""The page of a filing that was made elsewhere and imported."""

from django.http import HttpRequest, HttpResponse

from apps.filings.models import Filing
from apps.screens.base.filing_status import status_badge
from apps.screens.base.links import sheet_url
from apps.screens.base.screen_admin import ScreenAdmin


def imported_page(admin: ScreenAdmin[Filing], request: HttpRequest, filing: Filing) -> HttpResponse:
    revisions = filing.past.revisions.select_related("sheet__tariff").defer("text").order_by("sheet__sort_key")
    return admin.screen(
        request,
        "filings/imported.html",
        filing.title,
        filing=filing,
        tariff=filing.tariff,
        badge=status_badge(filing),
        revisions=[(row, sheet_url(filing.tariff_id, row.sheet.sheet_number, revision=row.pk)) for row in revisions],
    )
