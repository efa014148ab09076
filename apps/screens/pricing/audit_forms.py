"""The forms that send a file of calls, and that say how it is laid out."""

from dataclasses import replace
from typing import Any

from django import forms

from apps.pricing.book import PlanBook
from apps.pricing.callfiles.layout import COLUMNS, CallFile, CallLayout
from apps.pricing.callfiles.rows import MAX_BYTES
from apps.screens.base.choice_fields import LongSelect
from apps.screens.pricing.calculator_forms import service_choices

_ZONES = {
    "UTC": "UTC",
    "America/New_York": "Eastern",
    "America/Chicago": "Central",
    "America/Denver": "Mountain",
    "America/Los_Angeles": "Pacific",
}


class _ServiceAndZoneForm(forms.Form):
    service = forms.ChoiceField(widget=LongSelect, required=False, help_text="For calls that do not name their own.")
    zone = forms.ChoiceField(
        label="Its times are in",
        required=False,
        help_text="For times that name no zone. A switch often records in UTC.",
    )

    def __init__(self, book: PlanBook, **options: Any) -> None:
        super().__init__(**options)
        days = book.tariff.commission.today(), book.record.last_day
        plans = [plan for day in days for plan in book.plans(day) if plan.prices_calls]
        fields: dict[str, Any] = self.fields
        fields["service"].choices = {"": "As the file says"} | dict(service_choices(plans))
        fields["zone"].choices = {"": f"The commission's time ({book.tariff.commission.time_zone})"} | _ZONES

    def layout(self) -> CallLayout:
        section, _, option = self.cleaned_data["service"].partition("|")
        return CallLayout(section, option, self.cleaned_data["zone"])


class CallFileForm(_ServiceAndZoneForm):
    field_order = ["file"]

    file = forms.FileField(
        label="File of calls",
        widget=forms.FileInput({"data-most-bytes": MAX_BYTES}),
        help_text=f"CSV, Excel or Asterisk's Master.csv, up to {MAX_BYTES // 2**20} MB.",
    )


class CallLayoutForm(_ServiceAndZoneForm):
    date_order = forms.ChoiceField(
        label="A date like 3/4/2027 is",
        choices={"": "As the file shows", "mdy": "March 4", "dmy": "April 3"},
        required=False,
    )
    unit = forms.ChoiceField(
        label="Lengths are in",
        choices={
            "": "As the file shows",
            "seconds": "Seconds, and 3:20 is minutes and seconds",
            "minutes": "Minutes",
            "hours": "Hours, and 3:20 is hours and minutes",
        },
        required=False,
    )

    def __init__(self, book: PlanBook, found: CallFile, questions: list[str], **options: Any) -> None:
        layout = found.layout
        service = f"{layout.section}|{layout.option}" if layout.section else ""
        initial = {"service": service, "zone": layout.zone, "date_order": layout.date_order, "unit": layout.unit}
        super().__init__(
            book, initial=initial | {f"column_{name}": at for name, at in layout.columns.items()}, **options
        )
        self.start = layout.columns.get("start")
        cells = [*found.example, *[""] * len(found.headings)]
        columns = {
            str(at): f"{heading or f'Column {at + 1}'}: {cells[at][:30]}" for at, heading in enumerate(found.headings)
        }
        for name, column in COLUMNS.items():
            self.fields[f"column_{name}"] = forms.TypedChoiceField(
                label=column.title,
                choices={"": "None", **columns},
                coerce=int,
                empty_value=None,
                required=name in ("answered", "seconds"),
            )
        for name in {"date_order", "unit"}.intersection(questions):
            field: Any = self.fields[name]
            field.required, field.choices = True, [("", "Choose"), *field.choices[1:]]

    def clean(self) -> None:
        if not self.cleaned_data.get("service") and self.cleaned_data.get("column_section") is None:
            self.add_error("service", "Choose the service, or the column that names it.")
        if len(set(chosen := self._columns().values())) < len(chosen):
            self.add_error(None, "Choose each column only once.")

    def layout(self) -> CallLayout:
        columns = ({} if self.start is None else {"start": self.start}) | self._columns()
        return replace(
            super().layout(),
            columns=columns,
            date_order=self.cleaned_data["date_order"],
            unit=self.cleaned_data["unit"],
        )

    def _columns(self) -> dict[str, int]:
        return {name: at for name in COLUMNS if (at := self.cleaned_data.get(f"column_{name}")) is not None}
