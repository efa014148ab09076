"""The screen that compares a tariff with its counterpart in another state."""

from collections import Counter
from datetime import date
from threading import Lock
from typing import Any

from cachetools import LRUCache, cached
from django import forms
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse

from apps.looseleaf.compare.pairs import MarkedWords, PairVerdict, SectionPair, compare_sections, pairs_within
from apps.looseleaf.compare.sections import ComparedSection, sections_of
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.numbering.paragraph_numbers import PARAGRAPH_NUMBER, ParagraphNumber
from apps.portfolio.models import Passage
from apps.printing.html import line_anchor
from apps.screens.base.choice_fields import NameChoiceField
from apps.screens.base.forms import DayField
from apps.screens.base.links import sheet_url
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.base.tariff_context import tariff_context
from apps.tariffs.cache import cached_record
from apps.tariffs.models import Tariff

PER_PAGE = 50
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


class CompareColumn:
    """One tariff's column of the comparison."""

    def __init__(self, tariff: Tariff, on: date | None) -> None:
        self.tariff, self.on = tariff, on or tariff.commission.today()
        self.edition = cached_record(tariff).edition_on(self.on)
        self.gaps = self.edition.gaps.sentences(self.on)
        self.key = tariff.version_key, tariff.commission.name, self.on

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


@cached(LRUCache(2), key=lambda *sides: tuple(side.key for side in sides), lock=Lock())  # for turning its pages
@gc_paused()
def _pairs(*sides: CompareColumn) -> list[SectionPair]:
    return compare_sections(*(sections_of(side.edition, side.tariff.commission.name) for side in sides))


def _comparison(
    request: HttpRequest, tariff: Tariff, other: Tariff, section: str, as_of: date | None, other_as_of: date | None
) -> dict[str, Any]:
    here, there = CompareColumn(tariff, as_of), CompareColumn(other, other_as_of or as_of)
    pairs = _pairs(here, there)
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
            )
            for pair in page
        ],
    }


def _kinds(pair: SectionPair) -> list[str]:
    return [pair.verdict, "amounts differ"] if pair.amounts_differ else [pair.verdict]
