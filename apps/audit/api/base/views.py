"""The base views of the API. Each only reads, validates its parameters, and answers in JSON, CSV or Excel."""

from collections.abc import Sequence
from datetime import date
from hashlib import sha256
from tempfile import TemporaryFile
from typing import Any, ClassVar, cast

from django.contrib.auth.models import User
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.utils.cache import get_conditional_response, patch_cache_control, patch_vary_headers
from django.utils.http import content_disposition_header
from django.views.decorators.csrf import csrf_exempt
from rest_framework.exceptions import APIException, NotFound, ValidationError
from rest_framework.negotiation import BaseContentNegotiation
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.views import APIView

from apps.accounts.eventlog import events
from apps.accounts.eventlog.downloads import log_download
from apps.accounts.models import Carrier
from apps.audit.api.base.parameters import Params, TableParams, carrier_named
from apps.audit.exports.tables import ExportTable, csv_chunks, write_excel
from apps.looseleaf.refusal import Refused
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff

MEDIA_TYPES = {
    "json": "application/json",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
ZIP = "application/zip"

SerializerClass = type[Serializer[Any]]


class ConflictError(APIException):
    status_code = 409


class FirstRenderer(BaseContentNegotiation):
    """Files bypass the renderers, so an error is JSON whatever was asked for."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class ReadOnlyView(APIView):
    http_method_names = ["get", "head", "options"]
    content_negotiation_class = FirstRenderer

    params_serializer: ClassVar[type[Params]] = Params
    response_serializer: ClassVar[SerializerClass | None] = None  # of its JSON; None if it gives a ZIP
    may_conflict: ClassVar[bool] = False  # whether the record may be unable to give its JSON

    @classmethod
    def file_types(cls) -> list[str]:
        if cls.response_serializer is None:
            return [ZIP]
        return [MEDIA_TYPES["csv"], MEDIA_TYPES["xlsx"]] if issubclass(cls.params_serializer, TableParams) else []

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.user = cast("User", request.user)
        if request.method in ("GET", "HEAD"):
            self.find(**kwargs)
            query = self.params_serializer(data=request.query_params, context={"user": self.user})
            query.is_valid(raise_exception=True)
            self.params: dict[str, Any] = query.validated_data
            accepted = request.get_preferred_type(list(MEDIA_TYPES.values()))
            by_header = next((form for form, media_type in MEDIA_TYPES.items() if media_type == accepted), "json")
            self.form: str = self.params.pop("format", by_header)

    def find(self, **address: Any) -> None:
        """Fetch whatever the address names, or raise NotFound."""

    def handle_exception(self, exc: Exception) -> Response:
        return super().handle_exception(ConflictError(str(exc)) if isinstance(exc, Refused) else exc)

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Response:
        patch_cache_control(response, private=True, no_cache=True)
        patch_vary_headers(response, ["Accept", "Authorization"])
        return super().finalize_response(request, response, *args, **kwargs)

    def json(self, data: Any, *, ignoring: Sequence[str | None] = ()) -> HttpResponseBase:
        """The data, or 304 if the client has it already but for the values that it is `ignoring`."""
        write = JSONRenderer().render
        essence = written = write(data)  # once for the tag and the body, since it can run to megabytes
        for value in filter(None, ignoring):
            essence = essence.replace(write(value), b"", 1)
        etag = f'W/"{sha256(essence).hexdigest()}"'
        response = get_conditional_response(self.request, etag) or HttpResponse(written, MEDIA_TYPES["json"])
        if response.status_code == 412:
            response = Response({"detail": "The If-Match header does not match."}, 412)
        response["ETag"] = etag
        return response

    def file(self, table: ExportTable, name: str, about: events.EventSubject | None = None) -> HttpResponseBase:
        name = f"{name}.{self.form}"
        if self.form == "csv":
            self.log_download(name, about)
            headers = {"Content-Disposition": content_disposition_header(True, name)}
            chunks = csv_chunks(table) if self.request.method == "GET" else ()
            return StreamingHttpResponse(chunks, content_type="text/csv; charset=utf-8", headers=headers)
        output = TemporaryFile()  # noqa: SIM115 (the response closes it)
        write_excel(table, output)
        output.seek(0)
        self.log_download(name, about)
        return FileResponse(output, as_attachment=True, filename=name, content_type=MEDIA_TYPES["xlsx"])

    def log_download(self, name: str, about: events.EventSubject | None) -> None:
        if self.request.method == "GET":
            log_download(name, by=self.user, about=about or self._asked_about(), address=self.request.get_full_path())

    def _asked_about(self) -> Tariff | Carrier | None:
        """The tariff or the carrier that a list was narrowed to. The parameters have been validated."""
        query = self.request.query_params
        if slug := query.get("tariff"):
            return tariffs_for(self.user).filter(slug=slug).first()
        return carrier_named(query["carrier"], self.user) if query.get("carrier") else None


class TariffView(ReadOnlyView):
    def find(self, **address: Any) -> None:
        tariff = tariffs_for(self.user).select_related("carrier", "commission").filter(**address).first()
        if tariff is None:
            raise NotFound("No tariff of yours has this slug.")
        self.tariff: Tariff = tariff

    def day(self, name: str) -> date:
        return self.params.get(name) or self.tariff.commission.today()

    def period(self) -> tuple[date, date]:
        if self.day("from") > self.day("to"):
            raise ValidationError({"from": ['This is after today, so give "to" as well.']})
        return self.day("from"), self.day("to")


def column_names(serializer: Serializer[Any]) -> Sequence[str]:
    columns: list[str] = []
    for name, field in serializer.fields.items():
        columns += [f"{name}.{inner}" for inner in column_names(field)] if isinstance(field, Serializer) else [name]
    return columns


@csrf_exempt
def no_such_route(request: HttpRequest, rest: str) -> JsonResponse:
    return JsonResponse({"detail": "There is no such route. They are listed in docs/."}, status=404)
