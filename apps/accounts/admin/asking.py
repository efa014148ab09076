"""A screen that is one form: it asks, calls a service, and comes back with what was typed if that refuses."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern

from apps.accounts.admin.base import READING, ScreenAdmin
from apps.looseleaf.dates import YEARS
from apps.looseleaf.refusal import Refused


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date", "min": f"{YEARS[0]}-01-01", "max": f"{YEARS[-1]}-12-31"}, "%Y-%m-%d")


class ProseField(forms.CharField):
    widget = forms.Textarea({"rows": 3})


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = _SeveralFiles

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        clean_one = super().clean
        return [file for each in data or [None] if (file := clean_one(each, initial))]


def form_route(admin: ScreenAdmin[Any], pattern: str, view: Callable[..., HttpResponse], name: str) -> URLPattern:
    """For a view that both shows a form and takes it."""
    return admin.route(pattern, view, name, methods=(*READING, "POST"))


def posted(request: HttpRequest) -> dict[str, Any]:
    """The arguments that bind a form, if one was sent."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def answered(form: forms.Form, carry_out: Callable[..., str]) -> HttpResponse | None:
    """Pass a valid form's answers to `carry_out`, and go to the address that it returns."""
    if form.is_valid():
        try:
            return redirect(carry_out(**form.cleaned_data))
        except Refused as refusal:
            form.add_error(None, str(refusal))
    return None
