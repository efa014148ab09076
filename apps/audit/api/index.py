"""Where everything is."""

from django.http.response import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.reverse import reverse

from apps.audit.api.base.views import Route

ROUTES = ("commissions", "tariffs", "revisions", "rates", "filings", "findings", "events", "schema", "docs")


class Index(Route):
    @extend_schema(exclude=True)
    def get(self, request: Request) -> HttpResponseBase:
        return self.json({name: reverse(f"api:{name}", request=request) for name in ROUTES})
