"""Having the worker make a file."""

from datetime import date

from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.db import transaction

from apps.audit.documents import refuse_unless_in_order, tariff_document
from apps.audit.models import Export, Format
from apps.filings.models import Filing
from apps.filings.services import package_of
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff


def request_export(tariff: Tariff, form: str, *, by: User, as_of: date, since: date | None = None) -> Export:
    if form == Format.REDLINE:
        refuse_unless_in_order(since, as_of)
    return _queue(Export(tariff=tariff, format=form, as_of=as_of, since=since, requested_by=by))


def request_package(filing: Filing, *, by: User) -> Export:
    return _queue(Export(tariff=filing.tariff, format=Format.PACKAGE, filing=filing, requested_by=by))


def run_export(export: Export) -> None:
    """Make a queued export. For any other, this does nothing."""
    if not export.claim():
        return
    with export.attempt():
        filing = export.filing
        if filing:
            built = package_of(filing, export.progress)
        else:
            assert export.as_of is not None
            built = tariff_document(
                export.tariff, export.format, export.as_of, since=export.since, progress=export.progress
            )
        try:
            export.file.save(built.name, ContentFile(built.data), save=False)
        except OSError as error:
            raise Refused(f"The file could not be kept: {error.strerror}. Tell your administrator.") from error
        version = filing.version if filing else None
        export.finish(file=export.file.name, name=built.name, problems=list(built.problems), filing_version=version)


@transaction.atomic
def _queue(export: Export) -> Export:
    export.save()
    export.enqueue()
    return export
