"""The base classes of all screens. A view reaches rows only through an admin's `get_queryset`."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime
from functools import partial
from typing import Any, TypeVar, cast

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Model
from django.forms import ModelForm
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseNotAllowed
from django.http.response import HttpResponseBase
from django.template.response import TemplateResponse
from django.urls import URLPattern, path
from django.utils.formats import localize
from django.utils.timezone import localtime
from django.views.decorators.http import require_http_methods
from simple_history.admin import SimpleHistoryAdmin
from simple_history.models import DeletedObject
from simple_history.template_utils import HistoricalRecordContextHelper

from apps.looseleaf.refusal import Refused
from apps.screens.base.scope import ScopedAdmin, current_user, deny_unless

__all__ = ["READING", "HistoryAdmin", "ScreenAdmin", "current_user", "deny_unless", "show_refusal"]

Row = TypeVar("Row", bound=Model)
Other = TypeVar("Other", bound=Model)

READING = ("GET", "HEAD")


@contextmanager
def show_refusal(request: HttpRequest) -> Iterator[None]:
    """Turn a service's `Refused` into an error message on the next page."""
    try:
        yield
    except Refused as refusal:
        messages.error(request, str(refusal))


class ScreenAdmin(ScopedAdmin[Row]):
    """A ModelAdmin with views of our own, added with `route`. Django's stock forms and actions write nothing."""

    actions = None
    show_facets = admin.ShowFacets.NEVER

    def get_urls(self) -> list[URLPattern]:
        """The stock routes, without the page that deletes, and the nameless redirect that answers for any key."""
        return [url for url in super().get_urls() if url.name and not url.name.endswith("_delete")]

    def route(
        self, pattern: str, view: Callable[..., HttpResponseBase], name: str, *, methods: Sequence[str] = READING
    ) -> URLPattern:
        """A route named `<app>_<model>_<name>`, for a view that takes this admin as its first argument."""
        guarded = require_http_methods(list(methods))(partial(view, self))
        name = f"{self.opts.app_label}_{self.opts.model_name}_{name}"
        return path(pattern, self.admin_site.admin_view(guarded), name=name)

    def screens_of(self, model: type[Other]) -> "ScreenAdmin[Other]":
        return cast("ScreenAdmin[Other]", self.admin_of(model))

    def screen(self, request: HttpRequest, template: str, title: str, **context: Any) -> TemplateResponse:
        context = self.admin_site.each_context(request) | {"title": title, "opts": self.opts} | context
        return TemplateResponse(request, template, context)

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        title = str(self.opts.verbose_name_plural).capitalize()
        return super().changelist_view(request, {"title": title} | (extra_context or {}))

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **options: Any
    ) -> HttpResponse:
        if object_id is not None:
            self.fetch(request, object_id)
        return super().changeform_view(request, object_id, *args, **options)

    def save_model(self, request: HttpRequest, obj: Row, form: ModelForm[Row], change: bool) -> None:
        raise PermissionDenied

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        raise Http404


class HistoryAdmin(ScreenAdmin[Row], SimpleHistoryAdmin):  # type: ignore[misc]  # simple_history ships no types
    """A ScreenAdmin with a read-only edit history. simple_history's own would ignore `get_queryset`, and save."""

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> HttpResponse:
        key = str(self.fetch(request, object_id).pk)
        return cast("HttpResponse", SimpleHistoryAdmin.history_view(self, request, key, extra_context))

    def history_form_view(self, request: HttpRequest, object_id: str, version_id: str) -> HttpResponse:
        if request.method not in READING:
            return HttpResponseNotAllowed(READING)
        row = self.fetch(request, object_id)
        is_key = version_id.isdecimal() and len(version_id) < 19
        if not is_key or not (version := row.history.filter(pk=version_id).first()):  # type: ignore[attr-defined]
            raise Http404
        then = version.instance
        tracked = [field for field in version.tracked_fields if field.editable and not field.primary_key]
        facts = [(field.verbose_name, _in_words(getattr(then, field.name))) for field in tracked]
        return self.screen(request, "screens/version.html", str(row), row=row, version=version, facts=facts)

    def get_historical_record_context_helper(self, request: HttpRequest, historical_record: Any) -> Any:
        return _ChangesInWords(self.model, historical_record)


class _ChangesInWords(HistoricalRecordContextHelper):  # type: ignore[misc]
    def prepare_delta_change_value(self, change: Any, value: Any) -> Any:
        if isinstance(value, DeletedObject):
            return "" if value.pk is None else "(removed)"
        return _in_words(super().prepare_delta_change_value(change, value))


def _in_words(value: object) -> object:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, date):
        return localize(localtime(value) if isinstance(value, datetime) else value)
    return "" if value is None else value
