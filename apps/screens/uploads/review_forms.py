"""The forms of the review screens."""

from typing import Any

from django import forms

from apps.commissions.models import Commission
from apps.intake.models import Proofreading, UploadPurpose
from apps.screens.base.edit_forms import EditForm
from apps.screens.base.forms import DayField


class VersionedForm(EditForm):
    """A form that carries the version of the review that the user was looking at."""

    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, review: Proofreading | None = None, **options: Any) -> None:
        if review:
            options["initial"] = options.get("initial", {}) | {"version": review.version}
            options["also_stored"] = {"The last correction": "".join(review.corrections[-1:]) or "none"}
        super().__init__(*args, **options)


class PageForm(VersionedForm):
    # Focused, so that Enter confirms page after page.
    number = forms.CharField(max_length=40, widget=forms.TextInput({"autofocus": True, "aria-describedby": "doubts"}))
    revision = forms.IntegerField(required=False, min_value=0, max_value=9999, label="Revision (0 is Original)")
    cancels = forms.IntegerField(required=False, min_value=0, max_value=9999, label="Cancels revision")
    issued = DayField(required=False)
    effective = DayField(required=False)
    text = forms.CharField(widget=forms.Textarea({"rows": 26, "spellcheck": "false"}), strip=False)


class SplitForm(VersionedForm):
    line = forms.IntegerField()


class DatesForm(VersionedForm):
    first = forms.TypedChoiceField(label="From", coerce=int)
    last = forms.TypedChoiceField(label="To", coerce=int)
    issued = DayField(required=False)
    effective = DayField(required=False)
    overwrite = forms.BooleanField(required=False, label="Replace the dates that were read, too")

    def __init__(self, labels: list[str], **options: Any) -> None:
        super().__init__(auto_id="dates_%s", **options)
        fields: dict[str, Any] = self.fields
        fields["first"].choices = fields["last"].choices = list(enumerate(labels))


class ConfirmForm(VersionedForm):
    commission = forms.ModelChoiceField(
        Commission.objects.all(), empty_label="The file does not say", to_field_name="code"
    )
    carrier = forms.CharField(max_length=200)
    designation = forms.CharField(max_length=200, required=False, help_text="As in the header, like PSC Mo. No. 2.")
    reason = forms.CharField(max_length=500, required=False, label="Why", help_text="Auditors will read this.")

    unlisted_stand = forms.TypedChoiceField(
        label="The pages that the check sheet does not list",
        choices=[
            ("", "Choose…"),
            ("no", "Are gone: keep them for past dates only"),
            ("yes", "Are still in the tariff"),
        ],
        coerce=lambda answer: answer == "yes",
        error_messages={"required": "Say whether these pages are still part of the tariff."},
    )

    def __init__(self, review: Proofreading, *, has_unlisted: bool = False, **options: Any) -> None:
        upload, initial = review.upload, dict(review.names)
        if upload:
            given = {"commission": upload.commission and upload.commission.code, "carrier": upload.carrier_name}
            initial |= {name: value for name, value in given.items() if value}
        super().__init__(initial=initial, review=review, **options)
        if not has_unlisted:
            del self.fields["unlisted_stand"]
        is_new = upload is not None and upload.purpose == UploadPurpose.TARIFF
        for name in (*(() if is_new else ("commission", "carrier", "designation")), *(("reason",) if upload else ())):
            del self.fields[name]
