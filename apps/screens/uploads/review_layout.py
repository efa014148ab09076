"""The screen on which staff show, on one page, which text is its label and dates."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse

from apps.intake import services
from apps.intake.models import Proofreading, Upload
from apps.intake.review.layouts import FIELDS, EdgeLine, edge_lines
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.uploads import source
from apps.screens.uploads.review_forms import VersionedForm

_EXAMPLES = {"number": "14.1", "revision": "3 or Third", "issued": "May 1, 2024", "effective": "6/1/24"}


class LayoutForm(VersionedForm):
    def __init__(self, lines: list[EdgeLine], **options: Any) -> None:
        super().__init__(**options)
        choices = [("", "Not printed, or already right"), *enumerate(line.text for line in lines)]
        for name, words in FIELDS.items():
            self.fields[f"{name}_line"] = forms.TypedChoiceField(
                label=f"Line with the {words}", choices=choices, coerce=int, empty_value=None, required=False
            )
            self.fields[name] = forms.CharField(
                label=words.capitalize(),
                max_length=60,
                required=False,
                help_text=f"As that line has it, like {_EXAMPLES[name]}.",
            )

    def clean(self) -> None:
        for name, words in FIELDS.items():
            if (self.cleaned_data.get(f"{name}_line") is None) == bool(self.cleaned_data.get(name)):
                self.add_error(name, f"For the {words}, both choose its line and type it, or do neither.")


def layout_page(admin: ScreenAdmin[Proofreading], request: HttpRequest, key: int, page: int) -> HttpResponse:
    review = admin.fetch(request, key)
    if not 0 < page <= len(review.pages):
        raise Http404
    review_page = review.review_pages[page - 1]

    def apply(version: int, **answers: Any) -> str:
        shown = {name: (answers[f"{name}_line"], answers[name]) for name in FIELDS if answers[name]}
        messages.success(
            request, f"{services.show_layout(review, page - 1, shown, by=current_user(request), version=version)}."
        )
        return reverse("admin:intake_proofreading_change", args=[key])

    form = LayoutForm(edge_lines(review_page.sheet), review=review, **form_kwargs(request))
    return submit_form(form, apply) or admin.screen(
        request,
        "intake/review_layout.html",
        "Show where the label and dates are",
        review=review,
        form=form,
        position=page,
        **source.source_context(
            admin.visible(request, Upload).filter(pk=review_page.upload or 0).first(), review_page.source
        ),
    )
