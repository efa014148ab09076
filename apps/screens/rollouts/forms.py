"""The form that describes a rollout's change."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from apps.looseleaf.dates import YEARS
from apps.looseleaf.text.body import normalize_text
from apps.portfolio.rollouts import RolloutChange
from apps.screens.base.choice_fields import LongCheckboxes, NameMultipleChoiceField
from apps.screens.base.forms import DayField, ProseField
from apps.tariffs.models import Tariff


class RolloutForm(forms.Form):
    title = forms.CharField(max_length=200, help_text="Each filing gets this title.")
    tariffs = NameMultipleChoiceField(
        Tariff.objects.none(),
        widget=LongCheckboxes,
        error_messages={"required": "Choose the tariffs to look in."},
    )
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
    effective = DayField(
        label="Common effective date", required=False, help_text="If empty, the earliest in each state."
    )

    def __init__(self, tariffs: QuerySet[Tariff], **options: Any) -> None:
        super().__init__(**options)
        fields: dict[str, Any] = self.fields
        fields["tariffs"].queryset = tariffs

    def clean(self) -> None:
        if self.errors:
            return
        change = self.change
        if not (change.old or change.issuer):
            self.add_error("old", "Give the old wording or amount, or a new issuing officer.")
        elif bool(change.old) != bool(change.new):
            self.add_error("new" if change.old else "old", "Give both the old and the new.")
        if change.effective and change.effective.year not in YEARS:
            self.add_error("effective", "Check the year.")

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
