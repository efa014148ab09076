"""A screen that is one form: it asks, calls a service, and comes back with what was typed if that refuses."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.views.decorators.http import require_http_methods

from apps.accounts.admin.base import READING, ScreenAdmin
from apps.looseleaf.refusal import Refused


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date", "min": "1900-01-01", "max": "2200-12-31"}, "%Y-%m-%d")


class ProseField(forms.CharField):
    widget = forms.Textarea({"rows": 3})


def form_route(admin: ScreenAdmin[Any], pattern: str, view: Callable[..., HttpResponse], name: str) -> URLPattern:
    """Like `ScreenAdmin.route`, for a view that both shows a form and takes it."""
    guarded = require_http_methods([*READING, "POST"])(partial(view, admin))
    name = f"{admin.opts.app_label}_{admin.opts.model_name}_{name}"
    return path(pattern, admin.admin_site.admin_view(guarded), name=name)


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
