"""The screens that compare a tariff with another, and pair their sections by hand."""

from collections import Counter
from datetime import date
from functools import cached_property
from threading import Lock
from typing import Any

from cachetools import LRUCache, cached
from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.text import Truncator

from apps.accounts.access import CAN_CHECK
from apps.looseleaf.compare.pairs import MarkedWords, PairVerdict, SectionPair, compare_sections, pairs_within
from apps.looseleaf.compare.sections import ComparedSection, sections_of
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.numbering.paragraph_numbers import PARAGRAPH_NUMBER, ParagraphNumber
from apps.portfolio.models import Passage
from apps.portfolio.services.counterparts import choose_counterpart, counterparts_chosen
from apps.printing.html import line_anchor
from apps.screens.base.choice_fields import LongSelect, NameChoiceField
from apps.screens.base.edit_forms import EditForm
from apps.screens.base.forms import DayField, form_kwargs, submit_form
from apps.screens.base.links import sheet_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.base.tariff_context import tariff_context
from apps.tariffs.cache import cached_record
from apps.tariffs.models import Tariff

PER_PAGE = 50
_AUTOMATIC, _NONE = "automatic", "none"
_TONES = {PairVerdict.SAME: "good", PairVerdict.DIFFERS: "warning", PairVerdict.DOUBTFUL: "inferred"}


class CompareForm(forms.Form):
    other = NameChoiceField(Tariff.objects.none(), label="Compare with", required=False, empty_label="Choose…")
    section = forms.RegexField(
        rf"\A{PARAGRAPH_NUMBER}\.?\Z",
        label="Section here (all if empty)",
        required=False,
        strip=True,
        error_messages={"invalid": "Write a section's number like 2.5.3."},
    )
    as_of = DayField(label="This one on (today if empty)", required=False)
    other_as_of = DayField(label="That one on (if different)", required=False)

    def __init__(self, request: HttpRequest, tariffs: QuerySet[Tariff]) -> None:
        super().__init__(request.GET)
        fields: dict[str, Any] = self.fields
        fields["other"].queryset = tariffs.select_related("carrier", "commission")


class CounterpartForm(EditForm):
    def __init__(self, sections: list[ComparedSection], **options: Any) -> None:
        super().__init__(**options)
        named = {section.name: Truncator(section.name).chars(90) for section in sections}
        choices = {_AUTOMATIC: "Let the comparison decide", _NONE: "It has no counterpart"} | named
        self.fields["counterpart"] = forms.ChoiceField(choices=list(choices.items()), widget=LongSelect)


class CompareColumn:
    """One tariff's column of the comparison."""

    def __init__(self, tariff: Tariff, on: date | None) -> None:
        self.tariff, self.on = tariff, on or tariff.commission.today()
        self.edition = cached_record(tariff).edition_on(self.on)
        self.gaps = self.edition.gaps.sentences(self.on)
        self.key = tariff.version_key, tariff.commission.name, self.on

    @cached_property
    def sections(self) -> list[ComparedSection]:
        return sections_of(self.edition, self.tariff.commission.name)

    def cell(self, section: ComparedSection | None, marked: MarkedWords) -> dict[str, Any] | None:
        if section is None:
            return None
        sheet = section.sheets[0]
        url = sheet_url(self.tariff.pk, sheet.number, line_anchor(section.line), as_of=self.on)
        return {"section": section, "sheet": self.edition.name(sheet), "url": url, "marked": marked}


def compare_page(admin: ScreenAdmin[Passage], request: HttpRequest, key: int) -> HttpResponse:
    screens = admin.screens_of(Tariff)
    tariff = screens.fetch(request, key)
    form = CompareForm(request, admin.visible(request, Tariff).exclude(pk=tariff.pk))
    context = tariff_context(screens, request, tariff) | {"form": form, "sheet": request.GET.get("sheet", "")}
    if form.is_valid() and form.cleaned_data["other"]:
        context |= _comparison(request, tariff, **form.cleaned_data)
    return screens.screen(request, "portfolio/compare.html", f"Compare {tariff}", **context)


def counterpart_page(admin: ScreenAdmin[Passage], request: HttpRequest, key: int) -> HttpResponse:
    """The form that pairs the section named by `of` by hand. The rest of its query is the comparison's."""
    screens, query = admin.screens_of(Tariff), request.GET.copy()
    tariff, name = screens.fetch_as(request, CAN_CHECK, key), query.pop("of", [""])[0]
    asked = CompareForm(request, admin.visible(request, Tariff).exclude(pk=tariff.pk))
    back = f"{reverse('admin:portfolio_passage_compare', args=[key])}?{query.urlencode()}"
    if not asked.is_valid() or not (other := asked.cleaned_data["other"]):
        return redirect(back)
    here = CompareColumn(tariff, asked.cleaned_data["as_of"])
    there = CompareColumn(other, asked.cleaned_data["other_as_of"] or asked.cleaned_data["as_of"])
    if name not in (section.name for section in here.sections):
        return redirect(back)
    stored = dict(counterparts_chosen(tariff, other)).get(name)
    initial = {"counterpart": _AUTOMATIC if stored is None else stored or _NONE}
    form = CounterpartForm(there.sections, initial=initial, **form_kwargs(request))

    def save(counterpart: str) -> str:
        chosen = {_AUTOMATIC: None, _NONE: ""}.get(counterpart, counterpart)
        choose_counterpart(tariff, other, name, chosen, by=current_user(request))
        return back

    lead = f"Which section of {other} answers to “{name}”? Your choice is kept for everyone who compares the two."
    context = {"form": form, "lead": lead, "button": "Save", "about": "Compare", "back": back}
    return submit_form(form, save) or screens.screen(request, "screens/form.html", "Choose the counterpart", **context)


@cached(LRUCache(2), key=lambda here, there, chosen: (here.key, there.key, chosen), lock=Lock())  # for turning pages
@gc_paused()
def _pairs(here: CompareColumn, there: CompareColumn, chosen: tuple[tuple[str, str], ...]) -> list[SectionPair]:
    ours, theirs = ({section.name: section for section in reversed(side.sections)} for side in (here, there))
    standing = [(one, other) for one, other in chosen if (not one or one in ours) and (not other or other in theirs)]
    return compare_sections(
        here.sections, there.sections, [(ours.get(one), theirs.get(other)) for one, other in standing]
    )


def _comparison(
    request: HttpRequest, tariff: Tariff, other: Tariff, section: str, as_of: date | None, other_as_of: date | None
) -> dict[str, Any]:
    here, there = CompareColumn(tariff, as_of), CompareColumn(other, other_as_of or as_of)
    chosen = counterparts_chosen(tariff, other)
    pairs = _pairs(here, there, chosen)
    if section:
        pairs = pairs_within(pairs, ParagraphNumber.parse(section))
    elif sheet := request.GET.get("sheet"):
        pairs = [pair for pair in pairs if pair.here and any(str(on.number) == sheet for on in pair.here.sheets)]
    counts = Counter(kind for pair in pairs for kind in _kinds(pair))
    show = request.GET.get("show", "")
    shown = [pair for pair in pairs if show not in counts or show in _kinds(pair)]
    page = Paginator(shown, PER_PAGE).get_page(request.GET.get("p"))
    return {
        "sides": (here, there),
        "total": len(pairs),
        "counts": [(kind, counts[kind]) for kind in ("amounts differ", *PairVerdict) if counts[kind]],
        "show": show if show in counts else "",
        "page": page,
        "rows": [
            (
                pair,
                _TONES.get(pair.verdict, "note"),
                [here.cell(pair.here, pair.marked[0]), there.cell(pair.there, pair.marked[1])],
                (pair.here.name if pair.here else "", pair.there.name if pair.there else "") in chosen,
            )
            for pair in page
        ],
    }


def _kinds(pair: SectionPair) -> list[str]:
    return [pair.verdict, "amounts differ"] if pair.amounts_differ else [pair.verdict]
