"""The `evidence/` endpoint."""

from tempfile import TemporaryFile

from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from apps.audit.api.base.parameters import PeriodParams
from apps.audit.api.base.views import ZIP, TariffView
from apps.audit.evidence import refuse_unless_period, write_evidence
from apps.looseleaf.refusal import Refused


class Evidence(TariffView):
    """The evidence bundle for a period, as a ZIP. If anything that belongs in it was altered, this is a 409."""

    params_serializer = PeriodParams

    def get(self, request: Request, slug: str) -> HttpResponseBase:
        start, end = self.period()
        for name, day in (("from", start), ("to", end)):
            try:
                refuse_unless_period(day, day)
            except Refused as refusal:
                raise ValidationError({name: [str(refusal)]}) from None
        if request.method == "HEAD":  # making it would be logged as an export
            return HttpResponse(content_type=ZIP)
        output = TemporaryFile()  # noqa: SIM115 (the response closes it)
        try:
            name = write_evidence(output, self.tariff, start, end, by=self.user)
        except Exception:
            output.close()
            raise
        output.seek(0)
        return FileResponse(output, as_attachment=True, filename=name, content_type=ZIP)
