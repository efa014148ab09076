"""The `filings/` endpoints: who prepared and approved each filing, and its package."""

from datetime import datetime
from io import BytesIO
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Prefetch, Q, QuerySet
from django.http import FileResponse
from django.http.response import HttpResponseBase
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.request import Request

from apps.audit.api.base import since
from apps.audit.api.base.lists import ListView
from apps.audit.api.base.parameters import (
    CarrierParam,
    CommissionParam,
    DayParam,
    ListParams,
    TariffParam,
    page_size_field,
)
from apps.audit.api.base.views import ZIP, ReadOnlyView
from apps.audit.api.filing_serializers import FilingSerializer
from apps.filings.access import filings_for
from apps.filings.models import DraftSheet, Filing, FilingState, Step, Waiver
from apps.filings.services import package_of
from apps.tariffs.models import SheetRevision

USUAL_PAGE = 20  # fewer than of other rows, since each filing comes with its steps and sheets


def with_people(filings: QuerySet[Filing]) -> QuerySet[Filing]:
    steps = Prefetch("steps", Step.objects.select_related("by"))
    return filings.select_related("opened_by").prefetch_related("editors", steps)


def _in_full(user: User) -> QuerySet[Filing]:
    revisions = SheetRevision.objects.select_related("sheet").defer("text").order_by("sheet__sort_key")
    return (
        with_people(filings_for(user))
        .select_related("tariff__carrier", "tariff__commission", "issuance", "package")
        .prefetch_related(
            "steps__attachments",
            "issuance__outcomes",
            Prefetch("issuance__revisions", revisions),
            Prefetch("sheets", DraftSheet.objects.filter(filing__issuance=None).defer("source", "text")),
            Prefetch("waivers", Waiver.objects.select_related("by").order_by("pk")),
        )
    )


class FilingParams(ListParams):
    carrier = CarrierParam(source="tariff__carrier")
    commission = CommissionParam(source="tariff__commission")
    tariff = TariffParam()
    status = serializers.ChoiceField(FilingState.values, source="state")
    from_ = DayParam(source="effective__gte", help_text="Printed as effective on or after this date.")
    to = DayParam(source="effective__lte", help_text="Printed as effective on or before this date.")
    page_size = page_size_field(USUAL_PAGE)


class Filings(ListView):
    """Filings, with who prepared and approved each, when and why. An auditor sees only those that were filed."""

    title = "Filings"
    params_serializer = FilingParams
    response_serializer = FilingSerializer
    usual_page = USUAL_PAGE

    def rows(self) -> QuerySet[Filing]:
        return _in_full(self.user)

    def changed_after(self, moment: datetime) -> Q:
        return Q(pk__in=since.writes_after(moment).values("filing_id"))


class FilingView(ReadOnlyView):
    def find(self, **address: Any) -> None:
        filing = _in_full(self.user).filter(**address).first()
        if filing is None:
            raise NotFound("No filing of yours has this id.")
        self.filing: Filing = filing


class OneFiling(FilingView):
    """One filing, with its steps, waivers and sheets."""

    response_serializer = FilingSerializer

    def get(self, request: Request, id: int) -> HttpResponseBase:
        return self.json(FilingSerializer(self.filing, context={"request": request}).data)


class FrozenPackage(FilingView):
    """The ZIP that went to the commission, byte for byte. If the stored file was altered or lost, this is a 409."""

    def get(self, request: Request, id: int) -> HttpResponseBase:
        if not hasattr(self.filing, "package"):
            raise NotFound("This filing has not been filed, so it has no frozen package.")
        built = package_of(self.filing)
        self.log_download(built.name, self.filing)
        return FileResponse(BytesIO(built.data), as_attachment=True, filename=built.name, content_type=ZIP)
