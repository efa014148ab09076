"""A posted tariff's page and PDF. Each is made once for a day and a version of the tariff, and then kept in memory."""

from base64 import b64encode
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from hashlib import sha256
from threading import Condition
from zoneinfo import ZoneInfo

from cachetools import LRUCache, cached
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.cache import get_conditional_response, patch_cache_control
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from apps.looseleaf.edition import Edition
from apps.printing.editions import lay_out_edition, title_of
from apps.printing.pdf import write_pdf
from apps.printing.website import write_website
from apps.tariffs.editions import edition_on
from apps.tariffs.models import Tariff
from apps.tariffs.services import why_not_postable

KEPT_BYTES = 128 << 20
FRESH_FOR = timedelta(minutes=5)  # in browsers and proxies, and never past the commission's midnight

Writer = Callable[[Tariff, Edition], bytes]


@require_safe
def posted_page(request: HttpRequest, slug: str) -> HttpResponse:
    response, data = _respond(request, slug, _page, "text/html; charset=utf-8")
    styles = data[data.index(b"<style>") + len(b"<style>") : data.index(b"</style>")]
    response["Content-Security-Policy"] = (
        f"default-src 'none'; style-src 'sha256-{b64encode(sha256(styles).digest()).decode()}'; "
        "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    )
    return response


@require_safe
def posted_pdf(request: HttpRequest, slug: str) -> HttpResponse:
    response, _ = _respond(request, slug, _pdf, "application/pdf")
    response["Content-Disposition"] = content_disposition_header(False, f"{slug}.pdf") or ""
    return response


def _respond(request: HttpRequest, slug: str, write: Writer, media_type: str) -> tuple[HttpResponse, bytes]:
    tariff = get_object_or_404(Tariff.objects.select_related("commission"), slug=slug, is_posted=True, archived_on=None)
    today = tariff.commission.today()
    data, tag = _document(tariff, today, write)
    if not data:
        raise Http404
    response = get_conditional_response(request, etag=tag) or HttpResponse(data, content_type=media_type)
    response["ETag"] = tag
    midnight = datetime.combine(today + timedelta(1), time(), ZoneInfo(tariff.commission.time_zone))
    patch_cache_control(response, public=True, max_age=int(min(FRESH_FOR, midnight - timezone.now()).total_seconds()))
    return response, data


@cached(
    LRUCache(KEPT_BYTES, lambda kept: min(len(kept[0]) + 1000, KEPT_BYTES)),
    key=lambda tariff, day, write: (tariff.version_key, day, write),
    condition=Condition(),  # a crowd waits for one copy to be made
)
def _document(tariff: Tariff, day: date, write: Writer) -> tuple[bytes, str]:
    """Its bytes and their ETag. It is empty if there is nothing to show."""
    data = b"" if why_not_postable(tariff) else write(tariff, _in_force(edition_on(tariff, day)))
    return data, f'"{sha256(data).hexdigest()[:32]}"'


def _in_force(edition: Edition) -> Edition:
    """Without the cancelled pages that were left in its file."""
    return replace(edition, sheets=tuple(sheet for sheet in edition.sheets if not sheet.left_in))


def _page(tariff: Tariff, edition: Edition) -> bytes:
    if not edition.sheets:
        return write_website(edition) if edition.ending else b""
    return write_website(edition, pdf_url=reverse("posted_pdf", args=[tariff.slug]))


def _pdf(tariff: Tariff, edition: Edition) -> bytes:
    return write_pdf(lay_out_edition(edition), title=title_of(edition)).data if edition.sheets else b""
