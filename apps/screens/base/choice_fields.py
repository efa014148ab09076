"""Form fields that choose among tariffs or carriers, and fetch only their names."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.forms.models import ModelChoiceIterator
from django.forms.widgets import ChoiceWidget

from apps.accounts.models import Carrier
from apps.tariffs.models import Tariff


class _PlainChoices(ChoiceWidget):
    """A widget whose template loops over its choices. Django renders one for each, which is slow for hundreds."""

    def optgroups(self, name: str, value: list[str], attrs: Any = None) -> list[Any]:
        return [(str(key), label, str(key) in value) for key, label in self.choices]


class LongSelect(_PlainChoices, forms.Select):
    template_name = "screens/select.html"


class LongCheckboxes(_PlainChoices, forms.CheckboxSelectMultiple):
    template_name = "screens/checkboxes.html"


class _Names(ModelChoiceIterator[Any]):
    def __iter__(self) -> Iterator[Any]:
        if self.field.empty_label is not None:
            yield "", self.field.empty_label
        if self.queryset.model is Carrier:
            yield from self.queryset.values_list("pk", "name")
        else:
            for key, *parts in self.queryset.values_list("pk", "carrier__name", "designation", "commission__code"):
                yield key, Tariff.name_of(*parts)


class NameChoiceField(forms.ModelChoiceField[Any]):
    """A choice of one tariff or carrier."""

    widget = LongSelect
    iterator = _Names


class NameMultipleChoiceField(forms.ModelMultipleChoiceField[Any]):
    """A choice of several tariffs or carriers."""

    iterator = _Names
