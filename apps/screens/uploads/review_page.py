"""The screen that shows one page of a review beside its source."""

from collections.abc import Callable
from dataclasses import replace
from textwrap import shorten

from django.contrib import messages
from django.forms import HiddenInput
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from apps.intake import services
from apps.intake.models import Proofreading, Upload
from apps.intake.review.corrections import CorrectionResult, Corrector
from apps.intake.review.doubts import doubtful_first
from apps.looseleaf.refusal import Refused
from apps.printing.blocks import lay_out
from apps.printing.html import sheet_html
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal
from apps.screens.uploads import source
from apps.screens.uploads.review_forms import PageForm, SplitForm, VersionedForm
from apps.screens.uploads.review_summary import doubts_in, is_for_draft

PAGE = "admin:intake_proofreading_page"


def page_view(admin: ScreenAdmin[Proofreading], request: HttpRequest, key: int, page: int) -> HttpResponse:
    review, index = admin.fetch(request, key), page - 1
    if not 0 <= index < len(review.pages):
        raise Http404

    def correct(correction: Callable[[Corrector], CorrectionResult], version: int) -> None:
        if done := services.correct(review, correction, by=current_user(request), version=version):
            messages.success(request, f"{done}.")

    def check(version: int, **answers: object) -> str:
        correct(lambda pages: pages.check(index, **answers), version)  # type: ignore[arg-type]
        return _next_doubt(review, index)

    if "reshape" in request.POST:
        with show_refusal(request):
            correct(*_reshaping(request, index))
        return redirect(PAGE, key, min(page, len(review.pages)))
    review_page = review.review_pages[index]
    sheet = review_page.sheet
    initial = {name: getattr(sheet, name) for name in ("revision", "issued", "effective", "text")}
    form = PageForm(initial=initial | {"number": str(sheet.number), "version": review.version}, **form_kwargs(request))
    if is_for_draft(review):
        form.fields["issued"].widget = form.fields["effective"].widget = HiddenInput()
    edition = replace(review.blank_edition, sheets=(sheet,))
    return submit_form(form, check) or admin.screen(
        request,
        "intake/review_page.html",
        edition.label(sheet),
        review=review,
        review_page=review_page,
        form=form,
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


def _reshaping(request: HttpRequest, index: int) -> tuple[Callable[[Corrector], CorrectionResult], int]:
    how = request.POST["reshape"]
    form = (SplitForm if how == "split" else VersionedForm)(request.POST)
    ways: dict[str, Callable[[Corrector], CorrectionResult]] = {
        "split": lambda pages: pages.split(index, form.cleaned_data["line"]),
        "join": lambda pages: pages.join(index),
        "leave-out": lambda pages: pages.leave_out(index),
    }
    if how not in ways or not form.is_valid():
        raise Refused("Choose the line that begins the second page.")
    return ways[how], form.cleaned_data["version"]


def _next_doubt(review: Proofreading, index: int) -> str:
    """The gravest that is left, going on from this page where several are as grave."""
    doubts = doubts_in(review)
    onward = doubts[index:] + doubts[:index]
    following = doubtful_first(onward)[0]
    if onward[following]:
        return reverse(PAGE, args=[review.pk, (index + following) % len(doubts) + 1])
    return reverse("admin:intake_proofreading_change", args=[review.pk])
