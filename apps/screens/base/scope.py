"""Row-level permissions for screens: who sees which rows, and who may change them. Model permissions are unused."""

from operator import attrgetter
from typing import Any, ClassVar, TypeVar, cast

from django.contrib import admin
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.db.models import ForeignKey, Model, QuerySet
from django.forms import ModelChoiceField
from django.http import Http404, HttpRequest

from apps.accounts.access import ANY_ROLE, Roles, carriers_for, has_role
from apps.accounts.models import Carrier

Row = TypeVar("Row", bound=Model)
Other = TypeVar("Other", bound=Model)


def current_user(request: HttpRequest) -> User:
    """The admin site lets no stranger reach a view."""
    return cast("User", request.user)


def deny_unless(permitted: bool) -> None:
    if not permitted:
        raise PermissionDenied


class ScopedAdmin(admin.ModelAdmin[Row]):
    """A ModelAdmin that shows no row and lets nobody write, until a subclass defines `scope` and `writers`."""

    readers: ClassVar[Roles] = ANY_ROLE  # who may open these screens at all
    writers: ClassVar[Roles] = ()  # who may change a row, holding the role for that row's carrier
    carrier_path: ClassVar[str]  # from a row to its carrier's key, wherever there are writers

    def scope(self, user: User) -> QuerySet[Row]:
        """The rows that this user may see."""
        return self.model._default_manager.none()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Row]:
        return self.scope(current_user(request))

    def may(self, request: HttpRequest, roles: Roles, row: Row | None = None) -> bool:
        """Whether the user has one of these roles for the row's carrier or, with no row, for any."""
        return bool(roles) and has_role(
            current_user(request), roles, attrgetter(self.carrier_path)(row) if row else None
        )

    def has_view_permission(self, request: HttpRequest, obj: Row | None = None) -> bool:
        return self.may(request, self.readers)

    def has_change_permission(self, request: HttpRequest, obj: Row | None = None) -> bool:
        return self.may(request, self.writers, obj)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Row | None = None) -> bool:
        return False

    def has_module_permission(self, request: HttpRequest) -> bool:
        return False  # the sections along the top stand in for the stock index of apps

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest) -> bool:
        """Allow only the listed filters.

        A stock list would filter by any relation named in its address, and so tell of rows out of scope.
        """
        return lookup.partition("__")[0] in self.list_filter and super().lookup_allowed(lookup, value, request)

    def formfield_for_foreignkey(
        self, db_field: ForeignKey[Any], request: HttpRequest, **options: Any
    ) -> ModelChoiceField[Any] | None:
        model = db_field.remote_field.model
        choices = (
            carriers_for(current_user(request), self.writers) if model is Carrier else self.visible(request, model)
        )
        return super().formfield_for_foreignkey(db_field, request, **options | {"queryset": choices})

    def fetch(self, request: HttpRequest, key: str | int) -> Row:
        """The row with this key. One that the user may not see is as if it did not exist."""
        deny_unless(self.has_view_or_change_permission(request))
        row = self.get_object(request, str(key))
        if row is None:
            raise Http404
        deny_unless(self.has_view_or_change_permission(request, row))
        return row

    def fetch_as(self, request: HttpRequest, roles: Roles, key: str | int) -> Row:
        row = self.fetch(request, key)
        deny_unless(self.may(request, roles, row))
        return row

    def fetch_to_change(self, request: HttpRequest, key: str | int) -> Row:
        row = self.fetch(request, key)
        deny_unless(self.has_change_permission(request, row))
        return row

    def admin_of(self, model: type[Other]) -> admin.ModelAdmin[Other]:
        return self.admin_site.get_model_admin(model)

    def visible(self, request: HttpRequest, model: type[Other]) -> QuerySet[Other]:
        """The rows of another model that its own screens would show this user."""
        other = self.admin_of(model)
        rows = other.get_queryset(request)
        return rows if other.has_view_or_change_permission(request) else rows.none()
