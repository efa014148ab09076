"""The views behind the buttons on a filing's page."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.accounts.access import CAN_CHECK
from apps.filings import services
from apps.filings.models import Filing
from apps.screens.base.filing_status import filing_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal


def check_draft(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_as(request, CAN_CHECK, key)
    with show_refusal(request):
        services.request_check(filing, by=current_user(request))
    return redirect(filing_url(filing))


def comment(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_as(request, CAN_CHECK, key)
    with show_refusal(request):
        services.comment(filing, _typed(request, "text"), by=current_user(request), sheet=_typed(request, "sheet"))
        return redirect(filing_url(filing, "comments"))
    return redirect(filing_url(filing))


def waive(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_to_change(request, key)
    with show_refusal(request):
        services.waive(filing, _typed(request, "finding"), _typed(request, "reason"), by=current_user(request))
    return redirect(filing_url(filing))


def unwaive(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_to_change(request, key)
    with show_refusal(request):
        services.unwaive(filing, _typed(request, "finding"), by=current_user(request))
    return redirect(filing_url(filing))


def strike(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_to_change(request, key)
    user, struck = current_user(request), "keep" not in request.POST
    with show_refusal(request):
        if "section" in request.POST:
            services.strike_contents_line(filing, _typed(request, "section"), by=user, struck=struck)
        else:
            services.strike_entry(filing, _typed(request, "sheet"), by=user, struck=struck)
    return redirect(filing_url(filing))


def add_check_sheet(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    filing = admin.fetch_to_change(request, key)
    with show_refusal(request):
        services.add_check_sheet(filing, by=current_user(request))
    return redirect(filing_url(filing))


def _typed(request: HttpRequest, name: str) -> str:
    return request.POST.get(name, "").replace("\0", "")
