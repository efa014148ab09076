"""The download of a table as CSV or Excel, which is logged."""

from tempfile import TemporaryFile

from django.contrib.auth.models import User
from django.http import FileResponse

from apps.accounts.eventlog import events
from apps.accounts.eventlog.downloads import log_download
from apps.accounts.models import Carrier
from apps.audit.api.base.views import MEDIA_TYPES
from apps.audit.exports.tables import ExportTable, write_table

FORMS = ("csv", "xlsx")


def table_download(
    table: ExportTable, name: str, *, by: User, about: events.EventSubject | Carrier | None, address: str = ""
) -> FileResponse:
    """`name` ends in one of the `FORMS`. `address` is logged with it, where that says which rows were asked for."""
    form, output = name.rpartition(".")[2], TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_table(table, form, output)
    output.seek(0)
    log_download(name, by=by, about=about, address=address)
    return FileResponse(output, as_attachment=True, filename=name, content_type=MEDIA_TYPES[form])
