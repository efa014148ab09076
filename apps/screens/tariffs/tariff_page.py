"""A tariff's page: its sheets on a date, and its findings."""

from collections import Counter
from dataclasses import dataclass
from functools import cache
from textwrap import shorten

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.formats import date_format

from apps.intake.models import Upload
from apps.integrity.grouping import one_of_each_cause
from apps.integrity.models import GRAVEST_FIRST, IN_BINDING_ORDER, CheckRun, Finding, FindingState
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.gaps import RecordGaps
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.screens.base.job_admin import any_running
from apps.screens.base.links import finding_url
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.base.tariff_as_of import TariffAsOf
from apps.screens.base.tariff_context import FIXABLE_RULES, tariff_context
from apps.screens.tariffs.cards import promotions_of
from apps.tariffs.models import Tariff

SHEETS_PER_PAGE = 100
FINDINGS_SHOWN = 12
HEADING_LENGTH = 70


@dataclass(frozen=True, slots=True)
class SheetRow:
    """One sheet in the list on a tariff's page."""

    sheet: Sheet
    url: str
    revision: str
    heading: str
    findings: int
    issued: str
    effective: str


def tariff_page(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int) -> HttpResponse:
    tariff = admin.fetch(request, key)
    viewed = TariffAsOf.open(request, tariff)
    edition = viewed.edition
    if typed := request.GET.get("sheet", "").strip():
        if (number := SheetNumber.read(typed)) and number in edition.by_number:
            return redirect(viewed.url(edition.by_number[number]))
        messages.error(request, f"This tariff has no {edition.style.sheet_word.lower()} numbered “{typed[:40]}”.")
    page = Paginator(edition.sheets, SHEETS_PER_PAGE).get_page(request.GET.get("p"))
    findings = admin.visible(request, Finding).filter(tariff=tariff, state=FindingState.OPEN)
    places = list(findings.order_by().values_list("revision", "severity"))
    on_sheet: Counter[int | None] = Counter(revision for revision, _ in places if revision)
    gravest = one_of_each_cause(findings.select_related(None)).order_by(GRAVEST_FIRST, *IN_BINDING_ORDER)[
        :FINDINGS_SHOWN
    ]
    for finding in gravest:
        finding.tariff = tariff  # joined, it would be sorted along with thousands of findings
    run = admin.visible(request, CheckRun).filter(tariff=tariff).first()
    written = cache(lambda day: date_format(day, "M j, Y") if day else "—")  # most sheets bear the same few
    rows = [
        SheetRow(
            sheet,
            viewed.url(sheet),
            edition.style.revision(sheet.revision),
            first_heading(edition, sheet),
            on_sheet[sheet.key],
            written(sheet.issued),
            written(sheet.effective),
        )
        for sheet in page
    ]
    return admin.screen(
        request,
        "tariffs/tariff.html",
        tariff.carrier.name,
        **tariff_context(admin, request, tariff),
        viewed=viewed,
        page=page,
        rows=rows,
        inferred=sum(map(is_inferred, edition.sheets)),
        unconfirmed=len(viewed.unconfirmed),
        fixable=findings.filter(rule__in=FIXABLE_RULES, cause="").count(),
        not_on_record=edition.gaps.not_on_record,
        last_known=RecordGaps(last_known=edition.gaps.last_known).sentences(edition.as_of),
        has_undated=any(sheet.effective is None for sheet in edition.sheets),
        findings=[(finding, finding_url(finding)) for finding in gravest],
        finding_count=len(places),
        counts=dict(Counter(severity for _, severity in places)),
        promotions=promotions_of(viewed),
        run=run,
        waiting=any_running(run),
        uploads=admin.visible(request, Upload).filter(tariff=tariff, duplicate=False)[:5],
    )


def is_inferred(sheet: Sheet) -> bool:
    return sheet.inferred


def first_heading(edition: Edition, sheet: Sheet) -> str:
    """The first section to start on the sheet; or the one that runs on over it; or its first words."""
    sections = [paragraph for paragraph in edition.outline.on(sheet) if paragraph.in_full]
    if starts := [paragraph for paragraph in sections if not paragraph.continued]:
        words = f"{starts[0].marker} {starts[0].title}"
    elif sections:
        words = f"{sections[-1].marker} {sections[-1].title}".rstrip() + ", continued"
    else:
        words = next((line.plain for line in sheet.body.lines if line.plain), "")
    return words if len(words) <= HEADING_LENGTH else shorten(words, HEADING_LENGTH, placeholder=" …")
