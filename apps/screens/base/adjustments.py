"""The fields that say by how much rates change, and how they are rounded."""

from typing import Any

from django import forms

from apps.looseleaf.drafting.repricing import Adjustment
from apps.looseleaf.refusal import Refused


class AdjustmentForm(forms.Form):
    size = forms.CharField(label="Change by", max_length=30, help_text="A minus sign lowers the rates.")
    unit = forms.ChoiceField(label="In", choices=[("percent", "Percent"), ("dollars", "Dollars")])
    rounding = forms.ChoiceField(
        choices=[("nearest", "To the nearest, half up"), ("up", "Up"), ("down", "Down")],
        help_text="Each rate keeps the number of digits that it is printed with.",
    )

    def clean(self) -> dict[str, Any] | None:
        if {"size", "unit", "rounding"} <= self.cleaned_data.keys():
            size, unit, rounding = (self.cleaned_data[name] for name in ("size", "unit", "rounding"))
            try:
                self.adjustment = Adjustment.typed(size, in_percent=unit == "percent", rounding=rounding)
            except Refused as refusal:
                self.add_error("size", str(refusal))
        return super().clean()
