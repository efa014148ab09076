"""The views behind the buttons on a person's page."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from apps.accounts import services
from apps.accounts.access import has_every_role
from apps.accounts.models import Person
from apps.screens.base.edit_forms import locked_if_posted
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless, show_refusal
from apps.screens.base.submissions import shown_once
from apps.screens.people.forms import PersonDetailsForm


def person_url(person: User) -> str:
    return reverse("admin:accounts_person_change", args=[person.pk])


def person_details(admin: ScreenAdmin[Person], request: HttpRequest, key: int) -> HttpResponse:
    person = admin.fetch_to_change(request, key)

    def save(**answers: Any) -> str:
        services.save_person(person, by=current_user(request), **answers)
        return person_url(person)

    with locked_if_posted(request, person):
        initial = {name: getattr(person, name) for name in ("first_name", "last_name", "email")}
        form = PersonDetailsForm(initial=initial, **form_kwargs(request))
        context = {"form": form, "button": "Save", "about": person, "back": person_url(person)}
        return submit_form(form, save) or admin.screen(request, "screens/form.html", "Name and e-mail", **context)


def set_active(admin: ScreenAdmin[Person], request: HttpRequest, key: int, *, active: bool) -> HttpResponse:
    person = admin.fetch_to_change(request, key)
    with show_refusal(request):
        services.set_active(person, active, by=current_user(request))
    return redirect(person_url(person))


def deactivate(admin: ScreenAdmin[Person], request: HttpRequest, key: int) -> HttpResponse:
    if request.method == "POST":
        return set_active(admin, request, key, active=False)
    lead = "They are signed out everywhere, and their tokens stop working. Their name stays on their work."
    return _confirmation(admin, request, key, "Deactivate {}", lead)


def disconnect_sign_on(admin: ScreenAdmin[Person], request: HttpRequest, key: int) -> HttpResponse:
    if request.method != "POST":
        lead = "They are signed out. To connect the account again they need its password, which you can reset."
        return _confirmation(admin, request, key, "Disconnect the single sign-on of {}", lead)
    person = admin.fetch_to_change(request, key)
    with show_refusal(request):
        services.disconnect_sign_on(person, by=current_user(request))
    return redirect(person_url(person))


def set_superuser(admin: ScreenAdmin[Person], request: HttpRequest, key: int, *, superuser: bool) -> HttpResponse:
    person = admin.fetch(request, key)
    deny_unless(has_every_role(current_user(request)))
    with show_refusal(request):
        services.set_superuser(person, superuser, by=current_user(request))
        if person == request.user and not superuser:
            return redirect("admin:index")
    return redirect(person_url(person))


def reset_password(admin: ScreenAdmin[Person], request: HttpRequest, key: int) -> HttpResponse:
    if request.method != "POST":
        lead = "Their password stops working, and they are signed out everywhere. You are shown the new one, once."
        return _confirmation(admin, request, key, "Reset the password of {}", lead)
    person = admin.fetch_to_change(request, key)
    with show_refusal(request):
        return show_password(admin, request, person, services.reset_password(person, by=current_user(request)))
    return redirect(person_url(person))


def reset_two_step(admin: ScreenAdmin[Person], request: HttpRequest, key: int) -> HttpResponse:
    person = admin.fetch_to_change(request, key)
    with show_refusal(request):
        services.reset_two_step(person, by=current_user(request))
        messages.success(request, f"The authenticator of {person} was removed. They can set up a new one.")
    return redirect(person_url(person))


def show_password(admin: ScreenAdmin[Person], request: HttpRequest, person: User, password: str) -> HttpResponse:
    """Show a new password in the response itself, since a redirect would have to store it as it is."""
    page = admin.screen(request, "accounts/password.html", f"Password for {person}", person=person, password=password)
    return shown_once(page, person_url(person))


def _confirmation(admin: ScreenAdmin[Person], request: HttpRequest, key: int, action: str, lead: str) -> HttpResponse:
    person = admin.fetch_to_change(request, key)
    context = {"button": action.format(person.username), "warning": lead, "about": person, "back": person_url(person)}
    return admin.screen(request, "screens/form.html", f"{action.format(person.username)}?", **context)
