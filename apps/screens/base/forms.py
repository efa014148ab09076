"""Form fields, and helpers for a screen that is one form whose answers go to a service."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern

from apps.looseleaf.dates import YEARS
from apps.looseleaf.refusal import Refused
from apps.looseleaf.search.queries import SearchQuery
from apps.screens.base.screen_admin import READING, ScreenAdmin


class DayField(forms.DateField):
    """A date field with the browser's date picker."""

    widget = forms.DateInput({"type": "date", "min": f"{YEARS[0]}-01-01", "max": f"{YEARS[-1]}-12-31"}, "%Y-%m-%d")


class QueryField(forms.Field):
    """A search box, whose value is the parsed query."""

    def to_python(self, value: str | None) -> SearchQuery | None:
        try:
            return SearchQuery.parse(value) if value and value.strip() else None
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from None


class ProseField(forms.CharField):
    """A text area of a few lines."""

    widget = forms.Textarea({"rows": 3})


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """A file field that takes several files."""

    widget = _SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [file for each in data or [None] if (file := clean_one(each, initial))]


def form_route(admin: ScreenAdmin[Any], pattern: str, view: Callable[..., HttpResponseBase], name: str) -> URLPattern:
    """A route for a view that both shows a form and takes it."""
    return admin.route(pattern, view, name, methods=(*READING, "POST"))


def form_kwargs(request: HttpRequest) -> dict[str, Any]:
    """The arguments that bind a form, if one was sent."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def submit_form(form: forms.Form, carry_out: Callable[..., str]) -> HttpResponse | None:
    """Submit a form to a service.

    Pass a valid form's answers to `carry_out`, and go to the address that it returns.
    """
    if form.is_valid():
        try:
            return redirect(carry_out(**form.cleaned_data))
        except Refused as refusal:
            form.add_error(None, str(refusal))
    return None
