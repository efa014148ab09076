import logging

from rest_framework.decorators import action
from rest_framework.exceptions import ValidationError
from rest_framework.pagination import CursorPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ReadOnlyModelViewSet

from apps.audit.dates import as_of_date
from apps.audit.serializers import TariffSerializer
from apps.integrity import rules
from apps.integrity.export import checked_json
from apps.looseleaf.refusal import Refused
from apps.tariffs.editions import edition_on
from apps.tariffs.models import Tariff

logger = logging.getLogger(__name__)


class ByKey(CursorPagination):
    """In order of arrival, so that a row added meanwhile neither repeats nor hides another."""

    ordering = "pk"
    page_size = 100


class TariffViewSet(ReadOnlyModelViewSet[Tariff]):
    """Every tariff on record, archived ones included."""

    queryset = Tariff.objects.select_related("carrier", "commission")
    serializer_class = TariffSerializer
    pagination_class = ByKey
    lookup_field = "slug"
    lookup_value_regex = "[-a-zA-Z0-9_]+"

    @action(detail=True)
    def edition(self, request: Request, slug: str) -> Response:
        """The tariff as in effect on `as_of`, or today, with what the checks find in it."""
        tariff = self.get_object()
        try:
            on = as_of_date(request.query_params.get("as_of") or None, tariff)
        except Refused as refusal:
            raise ValidationError({"as_of": [str(refusal)]}) from refusal
        edition = edition_on(tariff, on)
        report = rules.check(edition)
        for rule, traceback in report.crashed.items():
            logger.error("The rule %s crashed on %s.\n%s", rule, slug, traceback)
        return Response(checked_json(edition, report))
