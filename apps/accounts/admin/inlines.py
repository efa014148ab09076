from typing import Any

from django.forms import BaseInlineFormSet


class LabelledRows(BaseInlineFormSet[Any, Any, Any]):
    """For a tabular inline. Django labels only its columns, which leaves each box nameless to a screen reader."""

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        for field in form.fields.values():
            if not field.widget.is_hidden:
                field.widget.attrs["aria-label"] = field.label
