"""The root URL configuration."""

from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView

from apps.portfolio.notifications.calendar_feed import calendar_feed
from tariffsite.health.views import healthz

handler400 = "apps.core.outages.bad_request"
handler500 = "apps.core.outages.server_error"

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("admin/", include("apps.screens.signin.urls")),
    path("admin/", admin.site.urls),
    path("api/v1/", include("apps.audit.urls")),
    path("calendar/<slug:token>.ics", calendar_feed, name="calendar"),
    path("healthz", healthz),
]
