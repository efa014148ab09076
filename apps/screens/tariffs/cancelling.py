"""The screen that records a commission's cancellation of a whole tariff, and the one that voids it."""

from datetime import date

from django import forms
from django.http import HttpRequest, HttpResponse

from apps.screens.base.forms import DayField, ProseField, form_kwargs, submit_form
from apps.screens.base.links import tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.tariffs import services
from apps.tariffs.models import Tariff


class CancellationForm(forms.Form):
    on = DayField(label="Cancelled as of", help_text="The first day on which the tariff is not in effect.")
    docket = forms.CharField(max_length=200)


def cancel(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff, form = admin.fetch_to_change(request, key), CancellationForm(**form_kwargs(request))

    def record(on: date, docket: str) -> str:
        services.cancel_tariff(tariff, on=on, docket=docket, by=current_user(request))
        return tariff_url(key)

    return submit_form(form, record) or admin.screen(
        request,
        "screens/form.html",
        "Record the cancellation",
        form=form,
        warning="This ends the whole tariff. Its sheets stay on record for earlier dates.",
        about=tariff,
        back=tariff_url(key),
    )


def void_cancellation(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff, form = admin.fetch_to_change(request, key), forms.Form(**form_kwargs(request))
    form.fields["reason"] = ProseField(label="What the mistake was", help_text="Auditors will read this.")

    def void(reason: str) -> str:
        services.void_cancellation(tariff, reason=reason, by=current_user(request))
        return tariff_url(key)

    lead = "The cancellation then counts for no day, but stays in the log."
    context = {"form": form, "lead": lead, "about": tariff, "back": tariff_url(key)}
    return submit_form(form, void) or admin.screen(request, "screens/form.html", "Void the cancellation", **context)
