"""The screen that drafts a change of the company's name. In its view `key` is a tariff's."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from apps.filings import services
from apps.filings.models import Filing
from apps.filings.services.routine.name_changes import names_on_file
from apps.looseleaf.drafting.company_names import NameForm, name_forms
from apps.looseleaf.sheets import full_name
from apps.screens.base.filing_status import filing_url
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.filings.starting import ask_about_tariff, tariff_to_file
from apps.tariffs.cache import cached_record

ADOPTION = "adoption"


class NewNameForm(forms.Form):
    name = forms.CharField(label="New legal name", max_length=200)
    dba = forms.CharField(label="New d/b/a", max_length=200, required=False)
    way = forms.ChoiceField(
        label="File it as",
        choices=[
            ("replacement", "A replacement, with every sheet under the new name"),
            (ADOPTION, "A one-page adoption notice, which leaves the other sheets as they are"),
        ],
        widget=forms.RadioSelect({"class": "choices"}),
        initial="replacement",
    )


def start_name_change(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    """First the name is given, in the query. Then the forms of the old one are shown, to be checked."""
    tariff = tariff_to_file(admin, request, key)
    old, carrier = names_on_file(tariff), tariff.carrier
    naming = NewNameForm(request.GET or None, initial={"name": carrier.name, "dba": carrier.dba})
    context: dict[str, Any] = {"naming": naming, "lead": f"The sheets on file say {full_name(*old).rstrip('.')}."}
    if naming.is_valid() and (new := (naming.cleaned_data["name"], naming.cleaned_data["dba"])) == old:
        naming.add_error("name", "That is the name that the sheets have now.")
    if naming.is_valid():
        record, by_adoption = cached_record(tariff), naming.cleaned_data["way"] == ADOPTION
        found = [] if by_adoption else name_forms(record.sheets_on(record.last_day).by_number.values(), old, new)
        form = _forms_to_check(request, found, None if by_adoption else tariff.designation)

        def draft(designation: str = "", **answers: Any) -> str:
            checked = (index for index in range(len(found)) if answers[f"change-{index}"] and answers[f"to-{index}"])
            wanted = {found[index].old: answers[f"to-{index}"] for index in checked}
            options = {"dba": new[1], "by_adoption": by_adoption, "designation": designation, "forms": wanted}
            return filing_url(services.change_name(tariff, new[0], by=current_user(request), **options))

        if done := submit_form(form, draft):
            return done
        rows = [(each, form[f"change-{index}"], form[f"to-{index}"]) for index, each in enumerate(found)]
        context |= {
            "form": form,
            "rows": rows,
            "new_name": full_name(*new),
            "renames": new != (carrier.name, carrier.dba),
        }
    return ask_about_tariff(admin, request, tariff, "Change the company's name", "filings/name_change.html", **context)


def _forms_to_check(request: HttpRequest, found: list[NameForm], designation: str | None) -> forms.Form:
    form = forms.Form(**form_kwargs(request))
    if designation is not None:
        form.fields["designation"] = forms.CharField(
            label="Designation of the new tariff", max_length=200, initial=designation
        )
    for index, each in enumerate(found):
        box = forms.CheckboxInput({"aria-label": f"Change {each.old}"})
        form.fields[f"change-{index}"] = forms.BooleanField(required=False, initial=each.is_sure, widget=box)
        text = forms.TextInput({"aria-label": f"What {each.old} becomes"})
        form.fields[f"to-{index}"] = forms.CharField(max_length=400, required=False, initial=each.new, widget=text)
    return form
