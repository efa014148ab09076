"""The screen that shows one sheet as on paper, with its findings and revisions."""

from collections.abc import Sequence
from typing import Any

from django.db.models import F
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.safestring import SafeString

from apps.accounts.access import CAN_CHECK
from apps.filings.models import Filing
from apps.integrity.models import Finding, FindingState
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.printing.blocks import lay_out, put_in_place
from apps.printing.html import sheet_html
from apps.screens.base.links import finding_url, sheet_url
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.base.sheet_links import links_on, quoted_span
from apps.screens.base.tariff_as_of import TariffAsOf
from apps.screens.base.tariff_context import tariff_context, why_not_in_effect
from apps.screens.tariffs.cards import citations_of
from apps.tariffs.editions import load_sheets
from apps.tariffs.models import SheetRevision, Tariff


def sheet_page(admin: ScreenAdmin[Tariff], request: HttpRequest, key: int, number: str) -> HttpResponse:
    tariff = admin.fetch(request, key)
    place = SheetNumber.read(number)
    if place is None:
        raise Http404
    known = admin.visible(request, SheetRevision).filter(sheet__tariff=tariff, sheet__sort_key=place.sort_key)
    known = known.prefetch_related("issuance__outcomes", "displaced_by")
    revisions = sorted(known, key=_newest_first)
    if not revisions:
        raise Http404
    viewed = TariffAsOf.open(request, tariff)
    sheet = _asked_for(viewed, place, revisions, request.GET.get("revision"))
    stored = next((row for row in revisions if sheet and row.pk == sheet.key), None)
    standing = viewed.edition.by_number.get(place)

    on_sheet = list(admin.visible(request, Finding).filter(revision=stored)) if stored else []
    chosen = next((finding for finding in on_sheet if str(finding.pk) == request.GET.get("finding")), None)
    others = [finding for finding in on_sheet if finding is not chosen and finding.state != FindingState.CLOSED]
    findings = [chosen, *others] if chosen else others
    own = admin.visible(request, Filing).filter(tariff=tariff)
    filings = {row.issuance_id: row for row in own.exclude(issuance=None)}
    imported = {
        row.brought: row for row in own.filter(past__revisions__in=revisions).annotate(brought=F("past__revisions"))
    }

    return admin.screen(
        request,
        "tariffs/sheet.html",
        viewed.edition.label(sheet) if sheet else tariff.style.name(place),
        **tariff_context(admin, request, tariff),
        viewed=viewed,
        sheet=sheet,
        stored=stored,
        not_in_effect=why_not_in_effect(stored, tariff) if stored else None,
        stands=sheet is standing,
        standing_url=viewed.url(standing) if standing else "",
        paper=_paper(viewed, sheet, findings, chosen) if sheet and stored else "",
        findings=[(finding, finding_url(finding)) for finding in findings],
        chosen=chosen,
        revisions=[
            (
                row,
                tariff.style.revision(row.revision),
                sheet_url(key, place, as_of=viewed.as_of, revision=row.pk),
                filings.get(row.issuance_id) or imported.get(row.pk),
                why_not_in_effect(row, tariff),
            )
            for row in revisions
        ],
        legend=[(letter, viewed.edition.legend.get(letter)) for letter in (sheet.symbols if sheet else ())],
        cited_by=citations_of(viewed, sheet) if sheet else [],
        may_waive=admin.may(request, CAN_CHECK, tariff),
        **_neighbors(viewed, place, sheet),
    )


def _newest_first(row: SheetRevision) -> tuple[int, int]:
    return 1 if row.revision is None else -row.revision, -row.pk if row.issuance_id else row.pk


def _asked_for(
    viewed: TariffAsOf, place: SheetNumber, revisions: Sequence[SheetRevision], key: str | None
) -> Sheet | None:
    """The revision that the address names, or else the one in effect. None if the sheet did not exist yet."""
    if key is None:
        return viewed.edition.by_number.get(place)
    if key not in (str(row.pk) for row in revisions):
        raise Http404
    in_edition = next((sheet for sheet in viewed.edition.sheets if sheet.key == int(key)), None)
    return in_edition or load_sheets({int(key)})[int(key)]


def _paper(viewed: TariffAsOf, sheet: Sheet, findings: Sequence[Finding], chosen: Finding | None) -> SafeString:
    edition, sheet = put_in_place(viewed.edition, sheet)
    page = lay_out(edition, sheet)
    links = list(links_on(viewed, edition, sheet, findings))
    return sheet_html(page, links, quoted_span(chosen, sheet) if chosen else None)


def _neighbors(viewed: TariffAsOf, place: SheetNumber, sheet: Sheet | None) -> dict[str, Any]:
    sheets = viewed.edition.sheets
    index = next((index for index, other in enumerate(sheets) if other is sheet), None)
    if index is None:
        in_binder = viewed.edition.style.binding.place
        before = [other for other in sheets if in_binder(other.number) < in_binder(place)]
        after = [other for other in sheets if in_binder(other.number) > in_binder(place)]
    else:
        before, after = list(sheets[:index]), list(sheets[index + 1 :])
    return {
        side: {"name": viewed.edition.name(found[0]), "url": viewed.url(found[0])}
        for side, found in (("previous", before[-1:]), ("next", after))
        if found
    }
