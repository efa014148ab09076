"""The screen on which a person issues and revokes their own API tokens."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse

from apps.accounts.access import ANY_ROLE, has_every_role, has_role
from apps.accounts.models import Token
from apps.accounts.services.tokens import MAX_DAYS, USUAL_DAYS, issue_token, revoke_token
from apps.looseleaf.refusal import Refused
from apps.screens.base.forms import form_kwargs, form_route
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless, show_refusal
from apps.screens.base.submissions import shown_once

LIST = "admin:accounts_token_changelist"


class TokenForm(forms.Form):
    name = forms.CharField(label="What it is for", max_length=100, help_text="Such as: Annual audit.")
    days = forms.IntegerField(label="Days until it expires", initial=USUAL_DAYS, min_value=1, max_value=MAX_DAYS)


@admin.register(Token)
class TokenAdmin(ScreenAdmin[Token]):
    def get_queryset(self, request: HttpRequest) -> QuerySet[Token]:
        tokens = Token.objects.select_related("user")
        return tokens if has_every_role(current_user(request)) else tokens.filter(user=current_user(request))

    def has_view_permission(self, request: HttpRequest, obj: Token | None = None) -> bool:
        return request.user.is_authenticated and has_role(current_user(request), ANY_ROLE)

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("", TokenAdmin.changelist_view, "changelist"),
            form_route(self, "issue/", TokenAdmin.issue, "issue"),
            self.route("<int:key>/revoke/", TokenAdmin.revoke, "revoke", methods=["POST"]),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        page = Paginator(self.get_queryset(request), 50).get_page(request.GET.get("p"))
        everyones = has_every_role(current_user(request))
        return self.screen(request, "accounts/tokens.html", "Tokens", page=page, everyones=everyones)

    def issue(self, request: HttpRequest) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        form = TokenForm(**form_kwargs(request))
        if form.is_valid():
            try:
                token, secret = issue_token(current_user(request), by=current_user(request), **form.cleaned_data)
            except Refused as refusal:
                form.add_error(None, str(refusal))
            else:
                # With no redirect, which would have to keep the secret somewhere meanwhile.
                context = {"token": token, "secret": secret, "api": request.build_absolute_uri(reverse("api:tariffs"))}
                page = self.screen(request, "accounts/token_issued.html", "Your new token", **context)
                return shown_once(page, reverse(LIST))
        lead = "A program that holds it can read what you can see, and change nothing."
        return self.screen(request, "screens/form.html", "Issue a token", form=form, lead=lead, back=reverse(LIST))

    def revoke(self, request: HttpRequest, key: int) -> HttpResponse:
        token = self.fetch(request, key)
        with show_refusal(request):
            revoke_token(token, by=current_user(request))
            messages.success(request, f"The token {token} is revoked, and no longer works.")
        return redirect(LIST)
