"""The base classes of the screens that use Django's stock change form, with or without inline rows."""

from typing import Any, TypeVar

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db.models import Model
from django.http import HttpRequest, HttpResponse, QueryDict

from apps.looseleaf.refusal import Refused
from apps.screens.base.edit_forms import AS_SHOWN, EditForm, locked_if_posted
from apps.screens.base.screen_admin import HistoryAdmin, current_user

Row = TypeVar("Row", bound=Model)
Parent = TypeVar("Parent", bound=Model)


class StockEditForm(EditForm, forms.ModelForm[Any]):
    """An `EditForm` of a model."""


class LabeledInlineFormSet(forms.BaseInlineFormSet[Any, Any, Any]):
    """An inline's rows. It names each box for a screen reader, and follows rows that others add or remove."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.is_bound and self.management_form.is_valid():
            self._follow_stored_rows()

    def add_fields(self, form: Any, index: int | None) -> None:
        super().add_fields(form, index)
        for field in form.fields.values():
            if not field.widget.is_hidden:
                field.widget.attrs["aria-label"] = field.label

    def _follow_stored_rows(self) -> None:
        """Rewrite the data to have one row for each that is stored, and then the user's new ones."""
        stored = {str(row.pk): row for row in self.get_queryset()}
        sent = [self._row(index) for index in range(self.total_form_count())]
        by_key = {row["id"]: row for row in sent if row.get("id")}
        if by_key.keys() == stored.keys() or not any(AS_SHOWN in row for row in sent):
            return
        rows = [by_key.get(key) or self._as_sent(row) for key, row in stored.items()]
        rows += [
            row | {"id": "", AS_SHOWN: ""}
            for row in sent
            if row.get("id") not in stored and (not row.get("id") or self.form(data=row).edited_fields())
        ]
        data = QueryDict(mutable=True)
        data.update(
            {self.add_prefix("TOTAL_FORMS"): str(len(rows)), self.add_prefix("INITIAL_FORMS"): str(len(stored))}
        )
        for index, row in enumerate(rows):
            data.update({f"{self.add_prefix(index)}-{name}": value for name, value in row.items()})
        self.data = data
        del self.management_form

    def _row(self, index: int) -> dict[str, str]:
        prefix = f"{self.add_prefix(index)}-"
        return {name.removeprefix(prefix): self.data[name] for name in self.data if name.startswith(prefix)}

    def _as_sent(self, row: Model) -> dict[str, str]:
        values = {field.name: field.value() for field in self.form(instance=row)} | {"id": row.pk}
        return {name: str(value) for name, value in values.items() if value is not None and value is not False}


class PartInline(admin.TabularInline[Row, Parent]):
    """Rows that are part of their parent, and need no permission of their own."""

    form = StockEditForm
    formset = LabeledInlineFormSet

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.admin_site.get_model_admin(self.parent_model).has_view_permission(request, obj)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.admin_site.get_model_admin(self.parent_model).has_change_permission(request, obj)

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_change_permission(request, obj)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        fields = [name for name in super().get_fields(request, obj) if name != AS_SHOWN]
        return [*fields, AS_SHOWN] if self.has_change_permission(request, obj) else fields


class StockFormAdmin(HistoryAdmin[Row]):
    """A stock form whose save goes through a service. A refusal comes back on the form, with what was typed."""

    form = StockEditForm

    def store(self, row: Row, *, by: User) -> None:
        raise NotImplementedError

    def save_model(self, request: HttpRequest, obj: Row, form: forms.ModelForm[Row], change: bool) -> None:
        self.store(obj, by=current_user(request))

    def changeform_view(
        self, request: HttpRequest, object_id: str | None = None, *args: Any, **options: Any
    ) -> HttpResponse:
        def view() -> HttpResponse:
            return super(StockFormAdmin, self).changeform_view(request, object_id, *args, **options)

        try:
            if object_id is None:
                return view()
            with locked_if_posted(request, self.fetch(request, object_id)):
                return view()
        except Refused as refusal:  # the stock view's transaction has been rolled back
            vars(request)["refusal"] = str(refusal)
            return view()

    def get_fieldsets(self, request: HttpRequest, obj: Row | None = None) -> Any:
        (title, first), *others = super().get_fieldsets(request, obj)
        hidden = [AS_SHOWN] if obj and self.has_change_permission(request, obj) else []
        return [(title, {**first, "fields": [*first["fields"], *hidden]}), *others]

    def get_form(self, request: HttpRequest, obj: Row | None = None, *args: Any, **options: Any) -> Any:
        def refuse(_: forms.ModelForm[Row]) -> None:
            raise ValidationError(vars(request)["refusal"])

        form, inlines = super().get_form(request, obj, *args, **options), self.get_inline_instances(request, obj)
        parts = {
            str(inline.verbose_name_plural): "; ".join(
                map(str, inline.model._default_manager.filter(**{self.opts.model_name or "": obj}))
            )
            for inline in (inlines if obj else ())
        }
        return type(
            form.__name__, (form,), {"also_stored": parts} | ({"clean": refuse} if "refusal" in vars(request) else {})
        )

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        context.update(show_save_and_add_another=False, show_save_and_continue=False)
        return super().render_change_form(request, context, *args, **options)
