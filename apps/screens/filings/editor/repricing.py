"""The screen that changes every rate of a section, after showing each."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from apps.filings import services
from apps.filings.models import Filing
from apps.filings.services.draft_sheets import worded_edition
from apps.filings.services.routine.repricing import repricings_in
from apps.looseleaf.refusal import Refused
from apps.screens.base.adjustments import AdjustmentForm
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal
from apps.screens.filings.editor.access import load_baseline, redirect_if_not_editable
from apps.screens.filings.editor.preview import fingerprint


class SectionRatesForm(AdjustmentForm):
    section = forms.CharField(max_length=60, help_text="Like 4.8, with all that stands under it.")
    field_order = ("section",)


def reprice_page(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    baseline = load_baseline(admin, request, key)
    if elsewhere := redirect_if_not_editable(request, baseline):
        return elsewhere
    form, shown = SectionRatesForm(request.GET if "section" in request.GET else None), dict[str, Any]()
    if form.is_valid():
        section, edition = form.cleaned_data["section"], worded_edition(baseline)
        try:
            found = repricings_in(edition, section, form.adjustment)
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            seen = fingerprint("\n".join(sheet.text for sheet in found))
            rows = [(edition.name(sheet), each) for sheet, own in found.items() for each in own]
            shown = {"rows": rows, "seen": seen, "count": sum(bool(each.new) for _, each in rows)}
        if shown and request.method == "POST":
            with show_refusal(request):
                if request.POST.get("seen") != seen:
                    raise Refused("The section has changed since these rates were listed. Look them over again.")
                said = services.adjust_rates(baseline.filing, section, form.adjustment, by=current_user(request))
                messages.success(request, said)
                return redirect("admin:filings_filing_page", key)
            return redirect(request.get_full_path())
    title = "Change a section’s rates"
    return admin.screen(request, "filings/reprice.html", title, filing=baseline.filing, form=form, **shown)
