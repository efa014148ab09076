"""The screen on which an administrator posts a tariff for the public, or takes it down."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from apps.accounts.models import Role
from apps.portfolio.notifications.calendar_feed import site_url
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.links import tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.tariffs import services
from apps.tariffs.models import Tariff


def set_posted(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int, *, posted: bool) -> HttpResponse:
    tariff, form = admin.fetch_as(request, Role.ADMINISTRATOR, key), forms.Form(**form_kwargs(request))
    if posted and (bar := services.why_not_postable(tariff)):
        messages.error(request, bar)
        return redirect(tariff_url(key))  # where it is put right
    address = site_url(request) + reverse("posted", args=[tariff.slug])

    def save() -> str:
        services.set_posted(tariff, posted, by=current_user(request))
        messages.success(request, f"The tariff is posted at {address}" if posted else "Its public page is taken down.")
        return tariff_url(key)

    title, lead = "Take down the public page", f"Nothing will then be found at {address}"
    if posted:
        title = "Post for the public"
        lead = (
            f"Anyone will be able to read the edition in effect, and download it, at {address} without signing in. "
            "It changes by itself on each effective date. Drafts, findings and your people's names are never shown."
        )
    context = {"form": form, "lead": lead, "about": tariff, "back": tariff_url(key)}
    return submit_form(form, save) or admin.screen(request, "screens/form.html", title, **context)
