"""The editor's main screen, on which staff change one sheet's text."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse, QueryDict
from django.http.response import HttpResponseBase
from django.middleware.csrf import get_token
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse

from apps.accounts.eventlog import events
from apps.accounts.models import Role
from apps.filings import services
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import cached_composition, sources_of
from apps.filings.models import DraftSheet, Filing
from apps.filings.services.draft_sheets import draft_sheet_of
from apps.filings.services.drafting import present_number
from apps.looseleaf.changes import merge, strip_change_marks
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import without_markup
from apps.looseleaf.text.word_diff import diff_words
from apps.printing.editable.nodes import Json, from_json
from apps.printing.editable.saving import save_sheet
from apps.screens.base.adjustments import AdjustmentForm
from apps.screens.base.links import tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.filings.editor import tools
from apps.screens.filings.editor.access import load_baseline, redirect_if_not_editable, sheet_number
from apps.screens.filings.editor.preview import Preview, fingerprint, preview_of, with_chosen_symbols
from apps.screens.filings.starting import unopened_filing
from apps.tariffs.cache import LARGE, cached_record
from apps.tariffs.models import Tariff

LIVE_PARTS = ("notices", "changes", "papers", "header", "footer")
JUST_SAVED = "editor-just-saved"  # in the session: the address whose text the browser need keep no longer


@dataclass(frozen=True)
class _Subject:
    """The sheet in the editor."""

    number: SheetNumber
    title: str
    stored: str
    save: Callable[[str, str], DraftSheet]  # takes the text, and the text that it was started from
    is_new: bool = False


def edit(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, number: str) -> HttpResponseBase:
    baseline, place = load_baseline(admin, request, key), sheet_number(number)
    if request.method != "POST" and (elsewhere := redirect_if_not_editable(request, baseline, place)):
        return elsewhere
    if "started_from" in request.POST:
        place = present_number(baseline.filing, place, request.POST["started_from"].replace("\0", ""))

    def save(text: str, started_from: str) -> DraftSheet:
        seen = {"started_from": started_from, "conflicts_seen": request.POST.get("conflicts_seen")}
        row = services.revise_sheet(baseline.filing, place, text, by=current_user(request), **seen)
        if place != (opened := sheet_number(number)):
            messages.warning(request, f"Another filing took {baseline.style.name(opened)} while you were typing.")
        return row

    stored = ""
    try:
        stored = services.working_text(baseline.filing, place)
    except Refused as refusal:
        if request.method != "POST":  # a posted text must come back, even if its sheet has gone
            return _to_picker(request, key, refusal)
    return _editor(admin, request, baseline, _Subject(place, f"Edit {baseline.style.name(place)}", stored, save))


def first_edit(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, number: str) -> HttpResponseBase:
    """The editor, before any filing is open.

    Saving opens the filing, so that one who backs out leaves no empty draft.
    """
    unopened, place = unopened_filing(admin, request, key, number)
    baseline, by = FilingBaseline(unopened, cached_record(unopened.tariff)), current_user(request)
    base = baseline.base(place)
    if request.method != "POST":
        if base is None:
            messages.error(request, f"{baseline.style.name(place)} is not in effect, so it cannot be revised.")
            return redirect(tariff_url(key))
        if elsewhere := redirect_if_not_editable(request, baseline, place):
            return elsewhere

    @events.atomic()
    def save(text: str, started_from: str) -> DraftSheet:
        filing = services.open_filing(unopened.tariff, by=by, title=unopened.title)
        return services.revise_sheet(filing, place, text, by=by, started_from=started_from)

    stored = strip_change_marks(base.text) if base else ""
    return _editor(admin, request, baseline, _Subject(place, f"Edit {baseline.style.name(place)}", stored, save))


def add(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, number: str | None = None) -> HttpResponseBase:
    """The editor for a new sheet after this one or, with no number, after the last."""
    baseline = load_baseline(admin, request, key)
    filing, by = baseline.filing, current_user(request)
    last = max({*baseline.taken, *sources_of(filing)}, default=None)
    after = sheet_number(number) if number else last
    if request.method != "POST" and (elsewhere := redirect_if_not_editable(request, baseline, after)):
        return elsewhere
    if after is None:
        return _to_picker(request, key, Refused("The tariff has no sheet for this one to follow."))

    def save(text: str, started_from: str) -> DraftSheet:
        if number:
            return services.insert_sheet(filing, number, text, by=by)
        return services.append_sheet(filing, text, by=by)

    try:
        place = baseline.free_number(after, [row.sheet_number for row in filing.sheets.all()])
    except Refused as refusal:
        if request.method != "POST":
            return _to_picker(request, key, refusal)
        place = after  # the save will be refused in the same words, with the text kept
    title = f"New {baseline.style.name(place)}, after {baseline.style.name(after)}"
    return _editor(admin, request, baseline, _Subject(place, title, "", save, is_new=True))


def token(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    """Tells an open editor that its sign-in holds, and renews the form's token, which a new sign-in changes."""
    admin.fetch_to_change(request, key)
    return _token(request)


def first_token(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    """The same for `first_edit`, so `key` is a tariff's."""
    admin.screens_of(Tariff).fetch_as(request, Role.PREPARER, key)
    return _token(request)


def _token(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"token": get_token(request), "user": str(request.user.pk)})


def _editor(
    admin: ScreenAdmin[Filing], request: HttpRequest, baseline: FilingBaseline, subject: _Subject
) -> HttpResponseBase:
    filing, posted = baseline.filing, request.POST
    if "excel" in posted:
        return tools.exchange_with_excel(request, baseline.style.name(subject.number))
    text = posted.get("text", subject.stored).replace("\r\n", "\n")
    started_from = posted.get("started_from", "" if posted else subject.stored).replace("\r\n", "\n")
    context: dict[str, Any] = {}
    said, is_read = "", "document" not in posted
    try:
        if not is_read:
            text, is_read = save_sheet(from_json(posted["document"])), True
        if "reprice" in posted:
            text, said = tools.repriced(preview_of(filing, subject.number, text).edition, subject.number, text, posted)
        if "save" in posted:
            return _saved(request, subject.save(text, started_from))
        if "flow" in posted:
            with events.atomic():
                row = subject.save(text, started_from)
                names = map(
                    baseline.style.name, services.flow_overflow(row.filing, row.number, by=current_user(request))
                )
            messages.success(request, f"What did not fit is now on {' and '.join(names)}.")
            return _saved(request, row)
        if "combine" in posted:
            text = merge(posted.get("common", "").replace("\r\n", "\n"), text, started_from).text
        text = with_chosen_symbols(filing, subject.number, text, posted)
    except services.Overwritten as refusal:
        context = {"overwritten": refusal, "difference": diff_words(*map(without_markup, (refusal.theirs, text)))}
        if started_from and not merge(started_from, text, refusal.theirs).conflicts:
            context["common"] = started_from
        started_from = refusal.theirs  # having seen it, they may save over it
    except Refused as refusal:
        context = {"refusal": str(refusal)}

    if posted or len(baseline.before.sheets) < LARGE or not text.strip():
        context["preview"] = preview_of(filing, subject.number, text)  # or else the page asks for it, once it is open
        context["on_page"] = _on_page(context["preview"], subject.number, text, posted)
    if "live" in posted:
        parts = {part: render_to_string(f"filings/editor_{part}.html", context) for part in LIVE_PARTS}
        reply = {
            "text": text,
            "parts": parts,
            "said": said,
            "refusal": context.get("refusal", ""),
            "unread": not is_read,
        }
        return JsonResponse(reply | context["on_page"])
    return admin.screen(
        request,
        "filings/editor.html",
        subject.title,
        filing=filing,
        subject=subject,
        row=draft_sheet_of(filing, subject.number) if filing.pk and not subject.is_new else None,
        just_saved=request.session.pop(JUST_SAVED, ""),
        text=text,
        started_from=started_from,
        stored=fingerprint(subject.stored),
        address=_address(request, filing, subject),
        adjustment=AdjustmentForm(auto_id="editor-%s"),
        opened=json.dumps(context.pop("on_page", {})),
        letters="".join(baseline.before.legend),
        **context,
    )


def _on_page(preview: Preview, number: SheetNumber, text: str, posted: QueryDict) -> Json:
    """While someone types, the page has the document already, and needs only its looks."""
    wanted: Json = {"looks": preview.looks}
    if "live" not in posted or "reopen" in posted:
        wanted["document"] = tools.document_of(preview.edition, number, text)
    if "outline" in posted:
        wanted["outline"] = tools.outline_of(preview.edition)
    return wanted


def _address(request: HttpRequest, filing: Filing, subject: _Subject) -> str:
    """Where the form is sent. A new sheet may have changed its number since the editor was opened."""
    if filing.pk and not subject.is_new:
        return reverse("admin:filings_filing_edit", args=[filing.pk, str(subject.number)])
    return request.path


def _saved(request: HttpRequest, row: DraftSheet) -> HttpResponse:
    request.session[JUST_SAVED] = request.path
    messages.success(request, f"Saved as {row}.")
    draft = cached_composition(row.filing).edition.draft
    if draft and row.sheet_number in draft.unchanged:
        messages.warning(
            request, "Its words are the same as on file. Unless you mean to reissue it, take it out of the filing."
        )
    return redirect("admin:filings_filing_edit", row.filing_id, row.number)


def _to_picker(request: HttpRequest, key: int, refusal: Refused) -> HttpResponse:
    messages.error(request, str(refusal))
    return redirect("admin:filings_filing_pick", key)
