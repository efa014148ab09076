"""The admin site: its name, its navigation bar, and its front page."""

from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.contrib import admin
from django.contrib.admin.apps import SimpleAdminConfig
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse

SECTIONS = {
    "tariffs.Tariff": "Tariffs",
    "filings.Filing": "Filings",
    "portfolio.Rate": "Rates",
    "portfolio.Passage": "Search",
    "portfolio.Rollout": "Across states",
    "integrity.Finding": "Findings",
}
MORE_SECTIONS = {
    "intake.Upload": "Uploads",
    "integrity.CheckRun": "Check runs",
    "pricing.CallAudit": "Call audits",
    "accounts.Event": "Event log",
    "accounts.Carrier": "Carriers",
    "commissions.Commission": "Commissions",
    "accounts.Person": "People",
    "accounts.Token": "Tokens",
    "portfolio.Notice": "Notices and calendar",
}


@dataclass(frozen=True, slots=True)
class NavSection:
    """A link in the navigation bar."""

    title: str
    url: str
    current: bool


class TariffSite(admin.AdminSite):
    """The admin site that all the screens are registered on."""

    site_header = site_title = "Tariffsite"
    site_url = None
    enable_nav_sidebar = False

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        desk = reverse("admin:index")
        sections = {
            "sections": [NavSection("Desk", desk, request.path == desk), *self._sections(request, SECTIONS)],
            "more_sections": self._sections(request, MORE_SECTIONS),
        }
        return super().each_context(request) | sections

    def index(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:  # type: ignore[override]
        """The front page is the desk, which anyone with a role may see."""
        from apps.screens.desk.page import desk  # this module is loaded before any model

        tariffs: Any = self._admin_of("tariffs.Tariff")
        if tariffs.has_view_or_change_permission(request):
            return desk(tariffs, request)
        return TemplateResponse(request, "screens/no_access.html", self.each_context(request) | {"title": "Welcome"})

    def _admin_of(self, label: str) -> admin.ModelAdmin[Any]:
        return self.get_model_admin(apps.get_model(label))

    def _sections(self, request: HttpRequest, titles: dict[str, str]) -> list[NavSection]:
        sections: list[NavSection] = []
        for label, title in titles.items():
            if self._admin_of(label).has_view_or_change_permission(request):
                url = reverse(f"admin:{label.lower().replace('.', '_')}_changelist")
                sections.append(NavSection(title, url, request.path.startswith(url)))
        return sections


class TariffSiteConfig(SimpleAdminConfig):
    """Django's admin, without autodiscovery: django-otp's own screens would show each person's keys."""

    default_site = "apps.screens.site.TariffSite"
