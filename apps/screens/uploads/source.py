"""The views that show the page of the file that a sheet was read from."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from apps.intake.models import Upload
from apps.intake.reading import SheetSource
from apps.intake.reading.formats.kinds import FileKind
from apps.intake.services import sources
from apps.intake.services.reviewing import source_of
from apps.looseleaf.edition import Edition
from apps.looseleaf.refusal import Refused
from apps.printing.blocks import lay_out
from apps.printing.html import sheet_html
from apps.screens.base.links import sheet_url
from apps.screens.base.screen_admin import ScreenAdmin
from apps.tariffs.editions import load_sheets

_MAX_PICTURES = 6


def source_context(upload: Upload | None, source: SheetSource) -> dict[str, Any]:
    """The context of `intake/_source.html`."""
    context: dict[str, Any] = {"upload": upload, "source": source}
    if upload and source.first and sources.has_page_images(upload):
        context["pictures"] = range(source.first, source.last + 1)[:_MAX_PICTURES]
    elif upload and source.first and upload.kind == FileKind.TEXT:
        try:
            context["excerpt"] = sources.excerpt(upload, source)
        except Refused as refusal:
            context["fault"] = str(refusal)
    return context


def picture(admin: ScreenAdmin[Upload], request: HttpRequest, key: int, page: int) -> HttpResponse:
    try:
        drawn = sources.page_image(admin.fetch(request, key), page)
    except Refused as refusal:
        raise Http404 from refusal
    return HttpResponse(drawn, content_type="image/png")


def beside_sheet(admin: ScreenAdmin[Upload], request: HttpRequest, key: int, revision: int) -> HttpResponse:
    upload = admin.fetch(request, key)
    page = get_object_or_404(upload.source_pages, revision=revision)
    sheet, tariff = load_sheets({revision})[revision], page.revision.sheet.tariff
    edition = Edition((sheet,), style=tariff.style)
    return admin.screen(
        request,
        "intake/source.html",
        f"Source of {edition.label(sheet)}",
        tariff=tariff,
        back=sheet_url(tariff.pk, sheet.number, revision=revision),
        paper=sheet_html(lay_out(edition, sheet)),
        **source_context(upload, source_of(page)),
    )
