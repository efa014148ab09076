"""What can be done to an account that is in the user's charge."""

from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from apps.accounts import services
from apps.accounts.access import holds_everything
from apps.accounts.models import Person
from apps.screens.base.forms import answered, posted
from apps.screens.base.screen_admin import ScreenAdmin, actor, require, showing_refusal
from apps.screens.people.forms import DetailsForm


def page_url(person: User) -> str:
    return reverse("admin:accounts_person_change", args=[person.pk])


def details(admin: ScreenAdmin[Person], request: HttpRequest, key: int) -> HttpResponse:
    person = admin.fetch_to_change(request, key)
    form = DetailsForm(initial={name: getattr(person, name) for name in DetailsForm.base_fields}, **posted(request))

    def save(**answers: Any) -> str:
        services.save_person(person, by=actor(request), **answers)
        return page_url(person)

    return answered(form, save) or admin.screen(
        request, "screens/form.html", "Name and e-mail", form=form, button="Save", about=person, back=page_url(person)
    )


def set_active(admin: ScreenAdmin[Person], request: HttpRequest, key: int, *, active: bool) -> HttpResponse:
    person = admin.fetch_to_change(request, key)
    with showing_refusal(request):
        services.set_active(person, active, by=actor(request))
    return redirect(page_url(person))


def set_superuser(admin: ScreenAdmin[Person], request: HttpRequest, key: int, *, superuser: bool) -> HttpResponse:
    person = admin.fetch(request, key)
    require(holds_everything(actor(request)))
    with showing_refusal(request):
        services.set_superuser(person, superuser, by=actor(request))
        if person == request.user and not superuser:
            return redirect("admin:index")
    return redirect(page_url(person))


def reset_password(admin: ScreenAdmin[Person], request: HttpRequest, key: int) -> HttpResponse:
    person = admin.fetch_to_change(request, key)
    with showing_refusal(request):
        return show_password(admin, request, person, services.reset_password(person, by=actor(request)))
    return redirect(page_url(person))


def reset_two_step(admin: ScreenAdmin[Person], request: HttpRequest, key: int) -> HttpResponse:
    person = admin.fetch_to_change(request, key)
    with showing_refusal(request):
        services.reset_two_step(person, by=actor(request))
        messages.success(request, f"The authenticator of {person} is forgotten. They can set up a new one.")
    return redirect(page_url(person))


def show_password(admin: ScreenAdmin[Person], request: HttpRequest, person: User, password: str) -> HttpResponse:
    """In the reply itself, since a redirect would have to store it."""
    return admin.screen(request, "accounts/password.html", f"Password for {person}", person=person, password=password)
