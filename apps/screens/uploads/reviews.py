"""The admin class of reviews, and the screen that lists a review's pages, with the doubtful first."""

from textwrap import shorten
from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse

from apps.accounts.access import CAN_EDIT_TARIFF, carriers_for
from apps.filings.models import Filing
from apps.intake import services
from apps.intake.models import Proofreading, UploadPurpose
from apps.intake.review.doubts import doubtful_first, least_certain
from apps.intake.services.import_plan import PageImportPlan, plan_draft, plan_revisions
from apps.looseleaf.refusal import Refused
from apps.screens.base.forms import form_kwargs, form_route, submit_form
from apps.screens.base.links import tariff_url
from apps.screens.base.screen_admin import READING, ScreenAdmin, current_user, deny_unless, show_refusal
from apps.screens.uploads import comparison, review_layout, review_page
from apps.screens.uploads.review_forms import ConfirmForm, DatesForm, VersionedForm
from apps.screens.uploads.review_summary import coverage_of, doubts_in, mismatches_in, notes_in
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff

PER_PAGE = 200
_BUTTONS = {
    UploadPurpose.TARIFF: "Put it on record",
    UploadPurpose.REVISIONS: "Add the pages",
    UploadPurpose.DRAFT: "Put it in the draft",
    UploadPurpose.HISTORY: "Back to all the past filings",
    UploadPurpose.AGAIN: "Put the new reading on record",
}


@admin.register(Proofreading)
class ProofreadingAdmin(ScreenAdmin[Proofreading]):
    def scope(self, user: User) -> QuerySet[Proofreading]:
        compared = Q(upload__purpose=UploadPurpose.COMPARISON, tariff__in=tariffs_for(user))
        allowed = Q(tariff=None) | Q(tariff__carrier__in=carriers_for(user, CAN_EDIT_TARIFF)) | compared
        return Proofreading.objects.filter(allowed, by=user).select_related("upload", "tariff")

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("tariff/<int:key>/", ProofreadingAdmin.start, "start", methods=["POST"]),
            self.route("tariff/<int:key>/again/", ProofreadingAdmin.read_again, "again", methods=["POST"]),
            self.route("<int:key>/dates/", ProofreadingAdmin.set_dates, "dates", methods=["POST"]),
            self.route("<int:key>/numbers/", ProofreadingAdmin.confirm_numbers, "numbers", methods=["POST"]),
            self.route("<int:key>/discard/", ProofreadingAdmin.discard, "discard", methods=["POST"]),
            form_route(self, "<int:key>/page/<int:page>/", review_page.page_view, "page"),
            form_route(self, "<int:key>/page/<int:page>/layout/", review_layout.layout_page, "layout"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        return redirect("admin:intake_upload_changelist")

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        deny_unless(request.method in (*READING, "POST"))
        review = self.fetch(request, object_id)
        upload = review.upload
        if upload and upload.purpose == UploadPurpose.COMPARISON:
            return comparison.comparison_page(self, request, review)

        def confirm(**answers: Any) -> str:
            if upload and upload.purpose == UploadPurpose.HISTORY:
                return reverse("admin:intake_upload_past_filings", args=[review.tariff_id])
            done = services.confirm_review(review, by=current_user(request), **answers)
            if isinstance(done, Filing):
                return reverse("admin:filings_filing_page", args=[done.pk])
            if upload and upload.purpose != UploadPurpose.AGAIN:
                return reverse("admin:intake_upload_change", args=[upload.pk])
            return tariff_url(done.pk)

        plans, asks_here = _plans(review), not (upload and upload.purpose == UploadPurpose.HISTORY)
        form = ConfirmForm(
            review, has_unlisted=asks_here and any(plan.unlisted for plan in plans), **form_kwargs(request)
        )
        return submit_form(form, confirm) or self._overview(request, review, form, plans)

    def start(self, request: HttpRequest, key: int) -> HttpResponse:
        tariff = self.screens_of(Tariff).fetch_as(request, CAN_EDIT_TARIFF, key)
        with show_refusal(request):
            return redirect(
                "admin:intake_proofreading_change", services.review_tariff(tariff, by=current_user(request)).pk
            )
        return redirect(tariff_url(key))

    def read_again(self, request: HttpRequest, key: int) -> HttpResponse:
        tariff = self.screens_of(Tariff).fetch_as(request, CAN_EDIT_TARIFF, key)
        with show_refusal(request):
            return redirect("admin:intake_upload_change", services.read_again(tariff, by=current_user(request)).pk)
        return redirect(tariff_url(key))

    def set_dates(self, request: HttpRequest, key: int) -> HttpResponse:
        review = self.fetch(request, key)
        form = DatesForm(_labels(review), data=request.POST)
        with show_refusal(request):
            if not form.is_valid():
                raise Refused("Choose two pages, and give each date as a day.")
            version, answers = form.cleaned_data.pop("version"), form.cleaned_data
            done = services.correct(
                review, lambda pages: pages.set_dates(**answers), by=current_user(request), version=version
            )
            messages.success(request, f"{done}.")
            _warn_of_dates_out_of_order(request, review, range(answers["first"], answers["last"] + 1))
        return redirect("admin:intake_proofreading_change", key)

    def confirm_numbers(self, request: HttpRequest, key: int) -> HttpResponse:
        review, form = self.fetch(request, key), VersionedForm(request.POST)
        version = form.cleaned_data["version"] if form.is_valid() else 0
        with show_refusal(request):
            services.correct(review, lambda pages: pages.confirm_numbers(), by=current_user(request), version=version)
        return redirect("admin:intake_proofreading_change", key)

    def discard(self, request: HttpRequest, key: int) -> HttpResponse:
        review = self.fetch(request, key)
        with show_refusal(request):
            services.discard_review(review, by=current_user(request))
            messages.success(request, "Discarded. The record is as it was.")
        return redirect(tariff_url(review.tariff_id) if review.tariff_id else "admin:intake_upload_changelist")

    def _overview(
        self, request: HttpRequest, review: Proofreading, form: ConfirmForm, plans: list[PageImportPlan]
    ) -> HttpResponse:
        pages, labels, upload = review.review_pages, _labels(review), review.upload
        doubts = doubts_in(review)
        order = sorted(
            doubtful_first(doubts),
            key=lambda index: not (plans and (plans[index].stops or plans[index].warns or plans[index].unlisted)),
        )
        page = Paginator(order, PER_PAGE).get_page(request.GET.get("p"))
        rows = [
            (
                index + 1,
                labels[index],
                pages[index],
                _opening(pages[index].sheet.body.texts),
                doubts[index],
                plans and plans[index],
            )
            for index in page
        ]
        open_leaves = [review_page.sheet for review_page in pages if not (review_page.locked or review_page.left_out)]
        return self.screen(
            request,
            "intake/review.html",
            f"Review {review}",
            review=review,
            form=form,
            button=_BUTTONS[UploadPurpose(upload.purpose)] if upload else "Put the corrections on record",
            dates=DatesForm(labels, initial={"version": review.version, "last": len(labels) - 1}),
            page=page,
            rows=rows,
            has_plans=bool(plans),
            doubtful=sum(map(bool, doubts)),
            first=order[0] + 1,
            inferred=sum(sheet.inferred for sheet in open_leaves),
            confirmable=sum(sheet.inferred and sheet.revision is not None for sheet in open_leaves),
            least_certain=_least_certain(review, labels) if any(sheet.inferred for sheet in open_leaves) else [],
            undated=sum(sheet.effective is None for sheet in open_leaves),
            notes=notes_in(review),
            coverage=coverage_of(review),
            namesake=_namesake(review, self.visible(request, Tariff)),
            mismatches=list(mismatches_in(review)),
        )


def _labels(review: Proofreading) -> list[str]:
    style = review.blank_edition.style
    return [style.label(page.sheet.number, page.sheet.revision) for page in review.review_pages]


def _warn_of_dates_out_of_order(request: HttpRequest, review: Proofreading, indexes: range) -> None:
    labels, sheets = _labels(review), [page.sheet for page in review.review_pages]
    dates = ((labels[index], sheets[index].issued, sheets[index].effective) for index in indexes)
    if early := [label for label, issued, effective in dates if issued and effective and effective < issued]:
        others = f", and so do {len(early) - 1} more" * (len(early) > 1)
        messages.warning(request, f"{early[0]} now takes effect before it was issued{others}. Check the dates.")


def _least_certain(review: Proofreading, labels: list[str]) -> list[tuple[str, str, str]]:
    indexes = [index for index, page in enumerate(review.review_pages) if not page.left_out]
    return [
        (labels[indexes[at]], reverse(review_page.PAGE, args=[review.pk, indexes[at] + 1]), why)
        for at, why in least_certain([review.review_pages[index].sheet for index in indexes])
    ]


def _opening(texts: tuple[str, ...]) -> str:
    return shorten(" · ".join(filter(None, texts[:6])), 90, placeholder=" …")


def _plans(review: Proofreading) -> list[PageImportPlan]:
    if review.upload and review.upload.filing:
        return plan_draft(review.upload.filing, review.review_pages)
    adds_revisions = review.upload and review.upload.purpose in (UploadPurpose.REVISIONS, UploadPurpose.HISTORY)
    return plan_revisions(review.tariff, review.review_pages) if adds_revisions and review.tariff else []


def _namesake(review: Proofreading, tariffs: QuerySet[Tariff]) -> Tariff | None:
    """A tariff on record that a new one could not be told from."""
    if not (review.upload and review.upload.purpose == UploadPurpose.TARIFF):
        return None
    names = review.names
    return tariffs.filter(
        commission__code=names["commission"] or "",
        carrier__name__iexact=names["carrier"] or "",
        designation__iexact=names["designation"] or "",
        archived_on=None,
    ).first()
