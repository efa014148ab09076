"""Choosing among hundreds of tariffs or carriers. Django would make a model and render a template for each."""

from collections.abc import Iterator
from html import escape
from typing import Any

from django import forms
from django.forms.models import ModelChoiceIterator
from django.forms.utils import flatatt
from django.utils.html import format_html
from django.utils.safestring import SafeString

from apps.accounts.models import Carrier
from apps.tariffs.models import Tariff


class LongSelect(forms.Select):
    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value) or [""]
        options = "".join(
            f'<option value="{escape(str(key))}"{" selected" * (str(key) in chosen)}>{escape(str(label))}</option>'
            for key, label in self.choices
        )
        attributes = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html('<select name="{}"{}>{}</select>', name, attributes, SafeString(options))


class LongCheckboxes(forms.CheckboxSelectMultiple):
    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        chosen, box = set(self.format_value(value) or ()), f'<input type="checkbox" name="{escape(name)}"'
        group = {key: its for key, its in self.build_attrs(self.attrs, attrs).items() if key in ("id", "class")}
        boxes = "".join(
            f'<div><label>{box} value="{escape(str(key))}"{" checked" * (str(key) in chosen)}>'
            f" {escape(str(label))}</label></div>"
            for key, label in self.choices
        )
        return format_html("<div{}>{}</div>", flatatt(group), SafeString(boxes))


class _Names(ModelChoiceIterator[Any]):
    def __iter__(self) -> Iterator[Any]:
        if self.field.empty_label is not None:
            yield "", self.field.empty_label
        if self.queryset.model is Carrier:
            yield from self.queryset.values_list("pk", "name")
        else:
            for key, *parts in self.queryset.values_list("pk", "carrier__name", "designation", "commission__code"):
                yield key, Tariff.name_of(*parts)


class LongChoiceField(forms.ModelChoiceField[Any]):
    """Of tariffs, or of carriers."""

    widget = LongSelect
    iterator = _Names


class LongMultipleChoiceField(forms.ModelMultipleChoiceField[Any]):
    iterator = _Names
