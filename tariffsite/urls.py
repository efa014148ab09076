"""The root URL configuration."""

from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView

from apps.portfolio.notifications.calendar_feed import calendar_feed
from apps.screens.posted.views import posted_page, posted_pdf
from tariffsite.health.views import healthz

handler400 = "apps.core.outages.bad_request"
handler500 = "apps.core.outages.server_error"

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("admin/", include("apps.screens.signin.urls")),
    path("admin/", admin.site.urls),
    path("api/v1/", include("apps.audit.urls")),
    path("calendar/<slug:token>.ics", calendar_feed, name="calendar"),
    path("posted/<slug:slug>/", posted_page, name="posted"),
    path("posted/<slug:slug>/tariff.pdf", posted_pdf, name="posted_pdf"),
    path("healthz", healthz),
]
