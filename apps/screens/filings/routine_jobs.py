"""The screens that draft a discontinuance, a grandfathering or a promotion. In these views `key` is a tariff's."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from apps.filings import services
from apps.filings.models import Filing
from apps.filings.services.routine.offerings import CLOSING_WORDS
from apps.looseleaf.drafting.sections.mentions import mentions_of, named_sections, namesakes
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.notice_periods import FilingKind, governing_period
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.screens.base.filing_status import filing_url
from apps.screens.base.forms import DayField, ProseField, form_kwargs, submit_form
from apps.screens.base.links import sheet_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.filings.starting import ask_about_tariff, tariff_to_file
from apps.tariffs.cache import cached_record

_DEEPEST = 3  # level of the outline that is offered
_LEADS = {
    FilingKind.DISCONTINUANCE: "Its text is taken out, and its number is reserved.",
    FilingKind.GRANDFATHERING: "It moves among the grandfathered services, and its old number is reserved.",
}


class PromotionForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="As its heading, like Spring Calling Promotion.")
    starts = DayField(label="First day")
    ends = DayField(label="Last day")
    terms = forms.CharField(widget=forms.Textarea({"rows": 7}), help_text="Who can have it, and what they get.")


def start_promotion(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    tariff, form = tariff_to_file(admin, request, key), PromotionForm(**form_kwargs(request))
    commission = tariff.commission
    form.fields["starts"].initial = governing_period(tariff.notices([FilingKind.PROMOTION])).earliest(
        commission.filing_day()
    )
    done = submit_form(
        form, lambda **answers: filing_url(services.add_promotion(tariff, by=current_user(request), **answers))
    )
    lead = "It goes after the tariff's other promotions, and the filing takes effect on its first day."
    return done or ask_about_tariff(admin, request, tariff, "Add a promotion", form=form, lead=lead, button="Draft it")


def start_discontinuance(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    return _end_service(admin, request, key, FilingKind.DISCONTINUANCE, "Discontinue a service")


def start_grandfathering(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    return _end_service(admin, request, key, FilingKind.GRANDFATHERING, "Grandfather a service")


def _end_service(
    admin: ScreenAdmin[Filing], request: HttpRequest, key: int, kind: FilingKind, title: str
) -> HttpResponse:
    """First the service is chosen, in the query. Then its sections and mentions are shown, with the form."""
    tariff = tariff_to_file(admin, request, key)
    record = cached_record(tariff)
    edition = record.sheets_on(record.last_day)
    names = {number: name for number, name in named_sections(edition).items() if 1 < len(number) <= _DEEPEST}
    chosen = next((number for number in names if str(number) == request.GET.get("section")), None)
    context: dict[str, Any] = {"names": [(str(number), name) for number, name in names.items()], "lead": _LEADS[kind]}
    if chosen:
        sections = namesakes(edition, chosen)
        form = _service_form(request, edition, sections, kind)
        draft = services.grandfather_service if kind is FilingKind.GRANDFATHERING else services.discontinue_service
        if done := submit_form(form, lambda **answers: filing_url(draft(tariff, by=current_user(request), **answers))):
            return done
        mentions = [
            (edition.name(each.sheet), sheet_url(key, each.sheet.number), each)
            for each in mentions_of(edition, sections)
        ]
        context |= {"form": form, "chosen": str(chosen), "mentions": mentions}
    follows = kind is FilingKind.GRANDFATHERING
    return ask_about_tariff(admin, request, tariff, title, "filings/end_service.html", follows=follows, **context)


def _service_form(
    request: HttpRequest, edition: Edition, sections: list[ParagraphNumber], kind: FilingKind
) -> forms.Form:
    form, names, starts = forms.Form(**form_kwargs(request)), named_sections(edition), edition.outline.starts
    form.fields["sections"] = forms.MultipleChoiceField(
        choices=[(str(each), f"{each} {names[each]}, on {edition.name(starts[each].sheet)}") for each in sections],
        initial=list(map(str, sections)),
        widget=forms.CheckboxSelectMultiple({"class": "choices"}),
    )
    form.fields["effective"] = DayField(
        label="Effective date", required=False, help_text="Leave it empty for the earliest allowed."
    )
    if kind is FilingKind.GRANDFATHERING:
        help_text = "They go under its heading. {date} stands for the effective date."
        form.fields["words"] = ProseField(label="Closing words", initial=CLOSING_WORDS, help_text=help_text)
    return form
