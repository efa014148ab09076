"""The writer of the evidence bundle's ZIP."""

import json
import re
from collections.abc import Iterator
from datetime import date
from hashlib import file_digest
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import IO, Any

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.accounts.eventlog.hashing import canonical_json, json_value
from apps.accounts.eventlog.seals import refuse_if_altered
from apps.accounts.models import Event, EventKind, Seal
from apps.audit.evidence.period import EvidencePeriod
from apps.audit.evidence.summary import summary_of
from apps.audit.exports.documents import tariff_document
from apps.audit.models import ExportFormat
from apps.core.db import snapshot
from apps.core.storage import read_stored_file
from apps.filings.models import Filing
from apps.looseleaf.dates import refuse_unless_days
from apps.looseleaf.refusal import Refused
from apps.printing.archive import write_archive
from apps.printing.pdf import write_pdf
from apps.tariffs.access import tariffs_for
from apps.tariffs.editions import edition_on
from apps.tariffs.models import Tariff

Files = Iterator[tuple[str, bytes]]

_FINDING = ("rule", "severity", "subject", "sheet_number", "message")


def write_evidence(output: IO[bytes], tariff: Tariff, start: date, end: date, *, by: User) -> str:
    """Gather the bundle and log its export. Returns the file's name."""
    seal = gather_evidence(output, tariff, start, end, by=by)
    events.log(EventKind.EXPORT, f"Exported {seal.label}", by=by, about=tariff, seals=[seal])
    return seal.label


def gather_evidence(output: IO[bytes], tariff: Tariff, start: date, end: date, *, by: User) -> Seal:
    """Write the bundle, and return its seal.

    It is refused if anything that would go in it has been altered. The caller logs the export.
    """
    refuse_unless_period(start, end)
    if not tariffs_for(by).filter(pk=tariff.pk).exists():
        raise Refused(f"{by.username} may not see this tariff.")
    name, period = f"{tariff.slug}-evidence-{start}-to-{end}.zip", EvidencePeriod(tariff, start, end)
    with TemporaryFile() as bundle:
        with snapshot():
            refuse_if_altered(period.sealed)
            write_archive(bundle, _files(period), tariff.commission.today())
        bundle.seek(0)
        seal = Seal(kind="file", label=name, sha256=file_digest(bundle, "sha256").hexdigest())
        bundle.seek(0)
        copyfileobj(bundle, output)
    return seal


def refuse_unless_period(start: date | None, end: date) -> None:
    if start is None or start > end:
        raise Refused("Give the first and the last day of the period, the earlier one first.")
    refuse_unless_days(start, end)


def _files(period: EvidencePeriod) -> Files:
    head = events.chain_head()
    yield "summary.pdf", write_pdf([summary_of(period, head)], title=f"Evidence: {period.tariff}").data
    yield from _editions(period)
    for filing in period.filings:
        yield from _filing(filing)
    standing = ("state", "first_seen", "last_seen", "waiver_reason", "waived_at")
    findings = [
        _fields(row, *_FINDING, *standing) | {"waived_by": row.waived_by.username if row.waived_by else None}
        for row in period.findings
    ]
    yield "findings.json", _json(findings)
    yield (
        "events.json",
        _json([{"content": row.content()} | _fields(row, "digest", "previous", "hash") for row in period.events]),
    )
    yield "sealed.jsonl", b"".join(canonical_json(row.sealed_content()) + b"\n" for row in period.sealed)
    first = period.events[0].number if period.events else head.number
    links = Event.objects.filter(number__gte=first).values_list("number", "previous", "digest", "hash")
    lines = (",".join(map(str, link)) for link in links.iterator())
    yield "chain.csv", "\n".join(["number,previous,digest,hash", *lines, ""]).encode()


def _editions(period: EvidencePeriod) -> Files:
    tariff = period.tariff
    for day in sorted({period.start, period.end}):
        for form in (ExportFormat.JSON, ExportFormat.PDF) if edition_on(tariff, day).sheets else (ExportFormat.JSON,):
            yield f"editions/{day}.{form}", tariff_document(tariff, form, day).data
    if period.start < period.end:
        yield "editions/redline.pdf", tariff_document(tariff, ExportFormat.REDLINE, period.end, since=period.start).data


def _filing(filing: Filing) -> Files:
    folder, steps, package = f"filings/{filing.pk}", filing.steps.all(), filing.package
    facts = _fields(filing, "id", "title", "purpose", "state", "transmittal", "docket", "issued", "effective") | {
        "prepared_by": sorted(editor.username for editor in filing.editors.all()),
        "steps": [_signed(step, "action", "at", "on", "until", "docket", "reason", "own_work") for step in steps],
        "findings": [_fields(finding, *_FINDING, "introduced") for finding in filing.findings.all()],
        "waivers": [_signed(waiver, "message", "reason", "at") for waiver in filing.waivers.all()],
    }
    yield f"{folder}/filing.json", _json(facts)
    yield f"{folder}/package.zip", read_stored_file(package.file, package.name, package.sha256)
    for attachment in (attachment for step in steps for attachment in step.attachments.all()):
        name = re.sub(r"[^A-Za-z0-9.]+", "-", attachment.name)[-80:].rstrip(".")
        yield (
            f"{folder}/attachment-{attachment.pk}-{name}",
            read_stored_file(attachment.file, attachment.name, attachment.sha256),
        )


def _fields(row: object, *names: str) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names}


def _signed(row: Any, *names: str) -> dict[str, Any]:
    return {"by": row.by.username} | _fields(row, *names)


def _json(content: object) -> bytes:
    return (json.dumps(content, indent=2, default=json_value) + "\n").encode()
