"""The API's root, which links to the other endpoints."""

from django.http.response import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.reverse import reverse

from apps.audit.api.base.views import ReadOnlyView

ROUTES = ("commissions", "tariffs", "revisions", "rates", "filings", "findings", "events", "schema", "docs")


class Index(ReadOnlyView):
    @extend_schema(exclude=True)
    def get(self, request: Request) -> HttpResponseBase:
        return self.json({name: reverse(f"api:{name}", request=request) for name in ROUTES})
