"""The forms that describe a rollout's change, one for each kind."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from apps.looseleaf.dates import YEARS
from apps.looseleaf.drafting.replacing import is_amount, is_mistyped_amount
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import normalize_text
from apps.portfolio.rollouts import PLACEHOLDER, PLACEHOLDERS, RolloutChange, SectionAction
from apps.portfolio.services.rollouts import refuse_past_date
from apps.screens.base.adjustments import AdjustmentForm
from apps.screens.base.choice_fields import LongCheckboxes, NameMultipleChoiceField
from apps.screens.base.forms import DayField, ProseField
from apps.tariffs.models import Tariff


class _ChangeForm(forms.Form):
    """What every kind of change asks."""

    title = forms.CharField(max_length=200, help_text="Each filing gets this title.")
    tariffs = NameMultipleChoiceField(
        Tariff.objects.none(),
        widget=LongCheckboxes,
        error_messages={"required": "Choose the tariffs to look in."},
    )
    effective = DayField(
        label="Common effective date", required=False, help_text="If empty, the earliest in each state."
    )

    def __init__(self, tariffs: QuerySet[Tariff], **options: Any) -> None:
        super().__init__(**options)
        fields: dict[str, Any] = self.fields
        fields["tariffs"].queryset = tariffs
        fields["effective"] = fields.pop("effective")  # last

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        if self.errors:
            return None
        change = self.change
        self.check(change)
        try:
            if change.effective and change.effective.year not in YEARS:
                raise Refused("Check the year.")
            refuse_past_date(self.cleaned_data["tariffs"], change)
        except Refused as refusal:
            self.add_error("effective", str(refusal))
        return None

    def check(self, change: RolloutChange) -> None:
        """Add the errors that only this kind of change can have."""

    @property
    def change(self) -> RolloutChange:
        raise NotImplementedError


class RolloutForm(_ChangeForm):
    old = ProseField(
        label="Old wording or amount",
        required=False,
        max_length=5000,
        help_text="If it differs by state, give each on a line of its own. $20 finds $20.00 too.",
    )
    new = forms.CharField(label="New wording or amount", required=False, max_length=5000)
    near = forms.CharField(
        label="Only where it is about",
        required=False,
        max_length=200,
        help_text="Such as “check”. Every hit is shown, but only those under or beside these words start out selected.",
    )
    issuer = ProseField(
        label="New issuing officer and address",
        required=False,
        max_length=1000,
        help_text="Only if they change: the lines for the bottom of each sheet.",
    )

    def check(self, change: RolloutChange) -> None:
        if not (change.old or change.issuer):
            self.add_error("old", "Give the old wording or amount, or a new issuing officer.")
        elif bool(change.old) != bool(change.new):
            self.add_error("new" if change.old else "old", "Give both the old and the new.")
        for field, words in (*(("old", each) for each in change.old), ("new", change.new)):
            # An amount that is mistyped on a sheet has to be found, to be put right.
            if is_mistyped_amount(words) and (field == "new" or not (words.startswith("$") and is_amount(change.new))):
                self.add_error(field, f"“{words}” is not an amount. Write it like $60.00 or $1,500.")

    @property
    def change(self) -> RolloutChange:
        answers = self.cleaned_data
        old = tuple(filter(None, (" ".join(line.split()) for line in normalize_text(answers["old"]).split("\n"))))
        return RolloutChange(
            old,
            " ".join(normalize_text(answers["new"]).split()),
            answers["near"],
            normalize_text(answers["issuer"]),
            answers["effective"],
        )


class RatesRolloutForm(AdjustmentForm, _ChangeForm):
    near = forms.CharField(
        label="Words in the service’s heading",
        max_length=200,
        help_text="Such as “directory assistance”. Each rate under such a heading is listed.",
    )
    field_order = ("title", "tariffs", "near")

    @property
    def change(self) -> RolloutChange:
        return RolloutChange(
            near=self.cleaned_data["near"], effective=self.cleaned_data["effective"], adjustment=self.adjustment
        )


class RemovalForm(_ChangeForm):
    action = SectionAction.REMOVE
    near = forms.CharField(
        label="Words in the section’s heading", max_length=200, help_text="Its number stays, reserved for future use."
    )

    @property
    def change(self) -> RolloutChange:
        answers = self.cleaned_data
        return RolloutChange(
            new=normalize_text(answers.get("text", "")),
            near=answers["near"],
            effective=answers["effective"],
            action=self.action,
            heading=" ".join(normalize_text(answers.get("heading", "")).split()),
        )


class RewritingForm(RemovalForm):
    action = SectionAction.REPLACE
    near = forms.CharField(label="Words in the section’s heading", max_length=200, help_text="It keeps its number.")
    heading = forms.CharField(label="Its heading", max_length=100, help_text="Without a number.")
    text = forms.CharField(
        label="Its text",
        max_length=20_000,
        widget=forms.Textarea({"rows": 10}),
        help_text="One paragraph to a line. Each tariff gets its own {carrier}, {state}, {commission} and {number}, "
        "as in {number}.1.",
    )

    def check(self, change: RolloutChange) -> None:
        for field, words in ("heading", change.heading), ("text", change.new):
            if unknown := [found[0] for found in PLACEHOLDER.finditer(words) if found[1].lower() not in PLACEHOLDERS]:
                self.add_error(field, f"{unknown[0]} would be printed as it is. Use {{{'}, {'.join(PLACEHOLDERS)}}}.")


class AdditionForm(RewritingForm):
    action = SectionAction.ADD
    near = forms.CharField(
        label="Words in the heading that it goes under",
        max_length=200,
        help_text="Such as “regulations”. It takes the next number there.",
    )


KINDS: dict[str, tuple[str, type[_ChangeForm]]] = {
    "": ("Wording or an amount", RolloutForm),
    "rates": ("Raise or lower rates", RatesRolloutForm),
    "add": ("Add a section", AdditionForm),
    "replace": ("Replace a section", RewritingForm),
    "remove": ("Remove a section", RemovalForm),
}
