"""Services that queue and make exports, and verify the record."""

import logging
from datetime import date
from io import BytesIO

from django.contrib.auth.models import User
from django.db import transaction

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import file_seal
from apps.accounts.models import EventKind, Verification
from apps.audit.evidence import gather_evidence, refuse_unless_period
from apps.audit.exports.documents import refuse_unless_in_order, tariff_document
from apps.audit.models import Export, ExportFormat
from apps.audit.verification import verify
from apps.core.storage import store_file
from apps.filings.access import filings_for
from apps.filings.models import Filing
from apps.filings.package import BuiltFile
from apps.filings.services import message_of, package_of
from apps.looseleaf.refusal import Refused
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff

logger = logging.getLogger(__name__)


def request_export(tariff: Tariff, form: str, *, by: User, as_of: date, since: date | None = None) -> Export:
    refuse_unless_seen(tariff, by)
    if form == ExportFormat.REDLINE:
        refuse_unless_in_order(since, as_of)
    if form == ExportFormat.EVIDENCE:
        refuse_unless_period(since, as_of)
    return _queue(Export(tariff=tariff, format=form, as_of=as_of, since=since, requested_by=by))


def request_package(filing: Filing, *, by: User, as_message: bool = False) -> Export:
    refuse_unless_seen(filing, by)
    form = ExportFormat.MESSAGE if as_message else ExportFormat.PACKAGE
    return _queue(Export(tariff=filing.tariff, format=form, filing=filing, requested_by=by))


def run_export(export: Export) -> None:
    """Make a queued export. For any other, this does nothing."""
    if not export.claim():
        return
    with export.attempt():
        built, filing = _build(export), export.filing
        store_file(export.file, built.data)
        version = filing.version if filing else None
        with events.atomic():
            told = [*built.gaps, *built.problems]
            export.finish(file=export.file.name, name=built.name, problems=told, filing_version=version)
            log_export(built, filing or export.tariff, by=export.requested_by)


def log_export(built: BuiltFile, source: Tariff | Filing, *, by: User) -> None:
    events.log(
        EventKind.EXPORT, f"Exported {built.name}", by=by, about=source, seals=[file_seal(built.name, built.data)]
    )


def refuse_unless_seen(source: Tariff | Filing, by: User) -> None:
    if not (tariffs_for(by) if isinstance(source, Tariff) else filings_for(by)).filter(pk=source.pk).exists():
        raise Refused(f"{by.username} may not see this {source._meta.verbose_name}.")


def run_verification() -> Verification:
    verdict = verify()
    for problem in verdict.problems:
        logger.error("The record is not intact. %s", problem)
    return Verification.objects.create(head=verdict.head, problems=verdict.problems)


def _build(export: Export) -> BuiltFile:
    if export.filing:
        return (message_of if export.format == ExportFormat.MESSAGE else package_of)(export.filing, export.progress)
    assert export.as_of is not None
    if export.format == ExportFormat.EVIDENCE and export.since:
        export.progress("Gathering the evidence")
        seal = gather_evidence(output := BytesIO(), export.tariff, export.since, export.as_of, by=export.requested_by)
        return BuiltFile(seal.label, output.getvalue())
    return tariff_document(export.tariff, export.format, export.as_of, since=export.since, progress=export.progress)


@transaction.atomic
def _queue(export: Export) -> Export:
    export.save()
    export.enqueue()
    return export
