"""The views behind the buttons on a tariff's screens."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.defaultfilters import pluralize

from apps.accounts.access import CAN_CHECK
from apps.integrity.services import request_check
from apps.screens.base.links import tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless, show_refusal
from apps.tariffs import services
from apps.tariffs.models import SheetRevision, Tariff


def check_tariff_now(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.fetch_as(request, CAN_CHECK, key)
    with show_refusal(request):
        request_check(tariff, by=current_user(request))
    return redirect(tariff_url(key))


def archive(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.fetch_to_change(request, key)
    with show_refusal(request):
        services.archive(tariff, by=current_user(request))
    return redirect(tariff_url(key))


def restore(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.fetch_to_change(request, key)
    with show_refusal(request):
        services.restore(tariff, by=current_user(request))
        messages.success(request, "The tariff is restored.")
    return redirect(tariff_url(key))


def archive_samples(admin: ScreenAdmin[Tariff], request: HttpRequest) -> HttpResponse:
    deny_unless(admin.has_change_permission(request))
    with show_refusal(request):
        count = services.archive_samples(by=current_user(request))
        messages.success(request, f"Archived {count} sample{pluralize(count)}. Nothing was deleted.")
    return redirect("admin:tariffs_tariff_changelist")


def mark_cancelled(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int, revision: int) -> HttpResponse:
    tariff = admin.fetch_to_change(request, key)
    page = get_object_or_404(admin.visible(request, SheetRevision), sheet__tariff=tariff, pk=revision)
    with show_refusal(request):
        services.mark_cancelled(page, by=current_user(request))
        messages.success(request, f"{page} is marked cancelled. It stays on record among that sheet's revisions.")
    return redirect(tariff_url(key))
