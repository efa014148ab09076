"""The screen on which staff attest that undated sheets were in effect by a day."""

from datetime import date

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.template.defaultfilters import pluralize

from apps.looseleaf.dates import long_date
from apps.looseleaf.numbering.sheet_numbers import typed_number
from apps.screens.base.edit_forms import EditForm, locked_if_posted
from apps.screens.base.forms import DayField, ProseField, form_kwargs, submit_form
from apps.screens.base.links import tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.tariffs import services
from apps.tariffs.models import Tariff


class AttestationForm(EditForm):
    day = DayField(
        label="In effect no later than", required=False, help_text="Leave it empty to take back what was attested."
    )
    sheets = forms.CharField(
        label="Only these sheets",
        required=False,
        max_length=2000,
        help_text="Like 4, 5, 12.1. If empty, all that have no date.",
    )
    reason = ProseField(label="How you know", help_text="Such as a copy stamped on that day. Auditors will read this.")


def attest(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.fetch_to_change(request, key)

    def record(day: date | None, sheets: str, reason: str) -> str:
        numbers = [typed_number(number) for number in sheets.split(",") if number.strip()]
        done, passed = services.attest_in_effect(tariff, day, by=current_user(request), reason=reason, sheets=numbers)
        messages.success(request, f"Recorded for {done} sheet{pluralize(done)}.")
        if passed:
            messages.warning(request, f"Not recorded for {passed}, since other dates on record say otherwise.")
        return tariff_url(key)

    with locked_if_posted(request, tariff):
        undated = services.undated_revisions(tariff)
        days = sorted(filter(None, set(undated.values_list("attested_on", flat=True))))
        attested = "; ".join(map(long_date, days))
        form = AttestationForm(also_stored={"Attested so far": attested or "nothing"}, **form_kwargs(request))
        lead = (
            f"{(count := undated.count())} sheet{pluralize(count, ' prints,s print')} no effective date. Answers about "
            "the past leave such a sheet out, except from the day that you give here."
        )
        context = {"form": form, "lead": lead, "about": tariff, "back": tariff_url(key), "button": "Attest"}
        context["warning"] = attested and f"Attested so far: {attested}."
        return submit_form(form, record) or admin.screen(
            request, "screens/form.html", "Attest undated sheets", **context
        )
