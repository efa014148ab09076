"""The screen that shows one page of a review beside its source."""

from collections.abc import Callable
from dataclasses import replace
from textwrap import shorten
from typing import Any

from django.contrib import messages
from django.forms import HiddenInput
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from apps.intake import services
from apps.intake.models import Proofreading, Upload
from apps.intake.review.corrections import CorrectionResult, Corrector
from apps.intake.review.doubts import doubtful_first
from apps.looseleaf.changes.alignment import align
from apps.looseleaf.numbering.sheet_numbers import typed_number
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, normalize_text
from apps.printing.blocks import lay_out
from apps.printing.html import sheet_html
from apps.screens.base.edit_forms import AS_SHOWN
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.uploads import source
from apps.screens.uploads.review_forms import PageForm
from apps.screens.uploads.review_summary import doubts_in, is_for_draft

PAGE = "admin:intake_proofreading_page"
RENUMBERED_SHOWN = 12

Correction = Callable[[Corrector], CorrectionResult]


def page_view(admin: ScreenAdmin[Proofreading], request: HttpRequest, key: int, page: int) -> HttpResponse:
    review, index = admin.fetch(request, key), page - 1
    if not 0 <= index < len(review.pages):
        raise Http404
    review_page = review.review_pages[index]
    sheet, form = review_page.sheet, _form(request, review, review_page.sheet)
    how = request.POST.get("reshape", "")

    def correct(version: int, **typed: Any) -> str:
        # A revision that was guessed for one number says nothing of another.
        is_renumbered = sheet.inferred and typed_number(typed["number"]) != sheet.number
        is_guessed = is_renumbered and sheet.revision is not None and typed["revision"] == sheet.revision
        typed |= {"revision": None, "agrees": False} if is_guessed else {"agrees": not how}
        steps = [] if how and not form.has_changed() else [lambda pages: pages.check(index, **typed)]
        correction = _Corrections([*steps, *([_reshaping(request, index, sheet, typed["text"])] if how else [])])
        if AS_SHOWN in request.POST:  # a program that posts only the answers cannot be asked
            _ask_about_renumbering(form, review, correction)
        if done := services.correct(review, correction, by=current_user(request), version=version):
            messages.success(request, f"{done}.")
        if is_guessed:
            messages.warning(request, "Its revision was a guess for the old number, so give that too.")
        if how or is_guessed:
            return reverse(PAGE, args=[key, min(page, len(review.pages))])
        return _next_doubt(review, index)

    edition = replace(review.blank_edition, sheets=(sheet,))
    return submit_form(form, correct) or admin.screen(
        request,
        "intake/review_page.html",
        edition.label(sheet),
        review=review,
        review_page=review_page,
        form=form,
        reshape=how,
        position=page,
        count=len(review.pages),
        doubts=doubts_in(review)[index],
        paper=sheet_html(lay_out(edition, sheet)),
        lines=[
            (n, shorten(text, 70, placeholder=" …")) for n, text in enumerate(sheet.body.texts) if n and text.strip()
        ],
        **source.source_context(
            admin.visible(request, Upload).filter(pk=review_page.upload or 0).first(), review_page.source
        ),
    )


class _Corrections:
    """Several corrections as one, which notes the pages that they renumber."""

    def __init__(self, steps: list[Correction]) -> None:
        self.steps, self.renumbered = steps, list[str]()

    def __call__(self, corrector: Corrector) -> CorrectionResult:
        summaries, self.renumbered = [], []
        for step in self.steps:
            pages, summary = step(corrector)
            summaries.append(summary)
            self.renumbered += corrector.renumbered
            corrector = Corrector(pages, corrector.style)
        return CorrectionResult(corrector.review_pages, ". ".join(filter(None, summaries)))


def _form(request: HttpRequest, review: Proofreading, sheet: Sheet) -> PageForm:
    initial = {name: getattr(sheet, name) for name in ("number", "revision", "cancels", "issued", "effective", "text")}
    initial["number"], sent = str(sheet.number), form_kwargs(request)
    if sent:  # a field that the page did not have stays as it is
        sent["data"] = request.POST.copy()
        for name in initial if "reshape" in request.POST else ["cancels"]:
            sent["data"].setdefault(name, "" if initial[name] is None else str(initial[name]))
    form = PageForm(initial=initial, review=review, **sent)
    if is_for_draft(review):
        form.fields["issued"].widget = form.fields["effective"].widget = form.fields["cancels"].widget = HiddenInput()
    return form


def _reshaping(request: HttpRequest, index: int, sheet: Sheet, typed: str) -> Correction:
    match request.POST["reshape"]:
        case "join":
            return lambda pages: pages.join(index)
        case "leave-out":
            return lambda pages: pages.leave_out(index)
    shown, now = sheet.body.texts, Body.parse(normalize_text(typed)).texts
    chosen = next((line for line in range(len(shown)) if str(line) == request.POST.get("line")), None)
    pairs = align(shown, now) if chosen is not None else []
    line = next((pair.new for pair in pairs if pair.old == chosen), None)
    if line is None:
        raise Refused("Choose the line that begins the second page.")
    return lambda pages: pages.split(index, line)


def _ask_about_renumbering(form: PageForm, review: Proofreading, correction: _Corrections) -> None:
    correction(Corrector(review.review_pages, review.blank_edition.style))
    if moves := correction.renumbered:
        more = f"; and {len(moves) - RENUMBERED_SHOWN} more in the same way" * (len(moves) > RENUMBERED_SHOWN)
        question = f"This also changes inferred numbers near it: {'; '.join(moves[:RENUMBERED_SHOWN])}{more}."
        form.ask(question, "Yes, change those too")
        if form.errors:
            raise Refused("Nothing has been changed yet.")


def _next_doubt(review: Proofreading, index: int) -> str:
    """The gravest that is left, going on from this page where several are as grave."""
    pairs = zip(doubts_in(review), review.review_pages, strict=True)
    doubts = [[] if page.checked or page.locked else own for own, page in pairs]
    onward = doubts[index:] + doubts[:index]
    following = doubtful_first(onward)[0]
    if onward[following]:
        return reverse(PAGE, args=[review.pk, (index + following) % len(doubts) + 1])
    return reverse("admin:intake_proofreading_change", args=[review.pk])
