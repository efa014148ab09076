"""The screens that list people, add one, and set their roles."""

from functools import partial
from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import Prefetch, QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, reverse
from django_otp import user_has_device

from apps.accounts import access, services
from apps.accounts.models import Identity, Person, Role
from apps.looseleaf.refusal import Refused
from apps.screens.base.forms import form_kwargs, form_route, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless
from apps.screens.people import actions
from apps.screens.people.forms import GuestForm, NewPersonForm, RoleGridForm

PER_PAGE = 50
LIST = "admin:accounts_person_changelist"


@admin.register(Person)
class PersonAdmin(ScreenAdmin[Person]):
    readers = Role.ADMINISTRATOR
    search_fields = ["username", "first_name", "last_name"]

    def scope(self, user: User) -> QuerySet[Person]:
        grants = Prefetch("grants", access.grants_for(user).select_related("carrier"), "shown_grants")
        return access.people_for(user).prefetch_related(grants)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return self.has_view_permission(request)

    def has_change_permission(self, request: HttpRequest, obj: Person | None = None) -> bool:
        """Whether the user may change the account itself.

        Whoever sees a person may change their roles for the carriers that they administer.
        """
        return obj is not None and access.can_manage(current_user(request), obj)

    def get_urls(self) -> list[URLPattern]:
        press = partial(self.route, methods=["POST"])
        return [
            form_route(self, "admit/", PersonAdmin.admit, "admit"),
            form_route(self, "<int:key>/details/", actions.person_details, "details"),
            form_route(self, "<int:key>/deactivate/", actions.deactivate, "deactivate"),
            press("<int:key>/reactivate/", partial(actions.set_active, active=True), "reactivate"),
            press("<int:key>/promote/", partial(actions.set_superuser, superuser=True), "promote"),
            press("<int:key>/demote/", partial(actions.set_superuser, superuser=False), "demote"),
            form_route(self, "<int:key>/reset-password/", actions.reset_password, "reset_password"),
            form_route(self, "<int:key>/disconnect/", actions.disconnect_sign_on, "disconnect"),
            press("<int:key>/reset-two-step/", actions.reset_two_step, "reset_two_step"),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        search = request.GET.get("q", "").replace("\0", "").strip()
        people, _ = self.get_search_results(request, self.get_queryset(request), search)
        page = Paginator(people.order_by("-is_active", "username"), PER_PAGE).get_page(request.GET.get("p"))
        return self.screen(request, "accounts/people.html", "People", page=page, search=search)

    def add_view(self, request: HttpRequest, *args: Any, **options: Any) -> HttpResponse:
        deny_unless(self.has_add_permission(request))
        form = NewPersonForm(current_user(request), **form_kwargs(request))
        if form.is_valid():
            del form.cleaned_data["shown"]
            try:
                person, password = services.add_person(by=current_user(request), **form.cleaned_data)
                return actions.show_password(self, request, person, password)
            except Refused as refusal:
                form.add_error(None, str(refusal))
        return self._ask(request, "Add a person", form, "Their first password is made for you, and shown next.")

    def admit(self, request: HttpRequest) -> HttpResponse:
        deny_unless(self.has_add_permission(request))
        form = GuestForm(current_user(request), **form_kwargs(request))
        lead = "For someone who signs in here already, such as an auditor who serves other carriers too."
        return submit_form(
            form,
            lambda username, roles, shown: actions.person_url(
                services.add_guest(username, roles, by=current_user(request))
            ),
        ) or self._ask(request, "Give roles to an account", form, lead)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        person, user = self.fetch(request, object_id), current_user(request)
        form = RoleGridForm(user, vars(person)["shown_grants"], **form_kwargs(request))

        def save(roles: list[Any], shown: list[Any]) -> str:
            give, take = [box for box in roles if box not in shown], [box for box in shown if box not in roles]
            services.change_roles(person, by=user, give=give, take=take)
            messages.success(request, f"The roles of {person} are saved.")
            if not access.grants_for(user).exists() and not user.is_superuser:  # they have given up administering
                return reverse("admin:index")
            return request.path if self.get_object(request, object_id) else reverse(LIST)

        return submit_form(form, save) or self.screen(
            request,
            "accounts/person.html",
            person.get_full_name() or person.username,
            person=person,
            form=form,
            in_charge=self.has_change_permission(request, person),
            two_step=user_has_device(person),
            connected=Identity.objects.filter(user=person).exists(),
        )

    def _ask(self, request: HttpRequest, title: str, form: RoleGridForm, lead: str) -> HttpResponse:
        return self.screen(request, "accounts/person_form.html", title, form=form, lead=lead)
