"""The screen on which a person reads their notices, chooses which are e-mailed, and gets a calendar feed."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse

from apps.portfolio.models import Notice, NoticeKind
from apps.portfolio.notifications.audience import notices_for
from apps.portfolio.notifications.calendar_feed import site_url
from apps.portfolio.notifications.triggers import NEAR_DAYS
from apps.portfolio.services import notices, subscriptions
from apps.screens.base.job_admin import PER_PAGE
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless, show_refusal
from apps.screens.base.submissions import shown_once

PAGE = "admin:portfolio_notice_changelist"


class DismissForm(forms.Form):
    through = forms.IntegerField(min_value=0)


@admin.register(Notice)
class NoticeAdmin(ScreenAdmin[Notice]):
    def scope(self, user: User) -> QuerySet[Notice]:
        return notices_for(user)

    def get_urls(self) -> list[URLPattern]:
        return [
            self.route("<int:key>/dismiss/", NoticeAdmin.dismiss, "dismiss", methods=["POST"]),
            self.route("dismiss/", NoticeAdmin.dismiss_all, "dismiss_all", methods=["POST"]),
            self.route("choices/", NoticeAdmin.choose, "choose", methods=["POST"]),
            *super().get_urls(),
        ]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        subscription, own = subscriptions.subscription_of(current_user(request)), self.get_queryset(request)
        return self.screen(
            request,
            "portfolio/notices.html",
            "Notices and calendar",
            page=Paginator(own, PER_PAGE).get_page(request.GET.get("p")),
            newest=own.first(),
            subscription=subscription,
            kinds=NoticeKind.choices,
            near_days=NEAR_DAYS,
            sends_mail=settings.SENDS_MAIL,
        )

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **options: Any) -> HttpResponse:
        return redirect(self.fetch(request, object_id).path)

    def dismiss(self, request: HttpRequest, key: int) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        # It may have lapsed since the page was drawn, which is no fault of theirs.
        if not Notice.objects.filter(pk=key, user=current_user(request), closed=True).exists():
            notices.dismiss(self.fetch(request, key), by=current_user(request))
        return redirect("admin:index" if "desk" in request.POST else PAGE)

    def dismiss_all(self, request: HttpRequest) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        if (form := DismissForm(request.POST)).is_valid():
            notices.dismiss_through(form.cleaned_data["through"], by=current_user(request))
        return redirect(PAGE)

    def choose(self, request: HttpRequest) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        user = current_user(request)
        with show_refusal(request):
            match request.POST.get("do"):
                case "mail":
                    subscriptions.choose_mail(request.POST.getlist("kind"), by=user)
                    messages.success(request, "Saved which notices are e-mailed to you.")
                case "revoke":
                    subscriptions.revoke_calendar(by=user)
                    messages.success(request, "Revoked. The address no longer works.")
                case "issue":
                    address = site_url(request) + reverse("calendar", args=[subscriptions.issue_calendar(by=user)])
                    page = self.screen(request, "portfolio/calendar.html", "Your calendar's address", address=address)
                    return shown_once(page, reverse(PAGE))
        return redirect(PAGE)
