"""Services that take a file of calls, audit it in a worker, and erase it."""

import json
from dataclasses import asdict
from hashlib import file_digest
from tempfile import TemporaryFile
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import seals_of
from apps.accounts.models import EventKind
from apps.core.jobs import JobState
from apps.core.storage import display_name, open_stored_file, store_file
from apps.looseleaf.refusal import Refused
from apps.pricing.access import call_audits_for
from apps.pricing.book import PlanBook
from apps.pricing.callfiles.auditing import audit_call_file
from apps.pricing.callfiles.layout import CallLayout, inspect_calls
from apps.pricing.callfiles.rows import refuse_large_call_file
from apps.pricing.models import CallAudit
from apps.tariffs.access import tariffs_for
from apps.tariffs.models import Tariff


@transaction.atomic
def request_call_audit(tariff: Tariff, file: "File[Any]", layout: CallLayout, *, by: User) -> CallAudit:
    if not tariffs_for(by).filter(pk=tariff.pk).exists():
        raise Refused(f"{by.username} may not see this tariff.")
    refuse_large_call_file(file.size)
    audit = CallAudit(tariff=tariff, name=display_name(file.name)[:200], layout=asdict(layout), requested_by=by)
    file.seek(0)
    audit.sha256 = file_digest(file.file, "sha256").hexdigest()  # type: ignore[arg-type]
    store_file(audit.source, file)
    audit.save()
    audit.enqueue()
    return audit


@transaction.atomic
def answer_call_audit(audit: CallAudit, layout: CallLayout, *, by: User) -> CallAudit:
    """Audit the file as a person says it is laid out."""
    audit = _locked(audit, by)
    if audit.state != JobState.REFUSED or audit.erased_at:
        raise Refused("This file is not waiting for answers. Send it again to audit it in another way.")
    audit.layout, audit.questions, audit.error = asdict(layout), [], ""
    audit.restart()
    return audit


def erase_call_audit(audit: CallAudit, *, by: User) -> None:
    """Delete the file and all detail ahead of time. The summary stays."""
    with events.atomic():
        audit = _locked(audit, by)
        if not audit.finished:
            raise Refused("The file is still being audited. Delete it when that has ended.")
        if not audit.erased_at:
            audit.erase()
            events.log(EventKind.EXPORT, f"Deleted the calls of call audit {audit.pk}", by=by, about=audit.tariff)


def run_call_audit(audit: CallAudit) -> None:
    """Do a queued audit. For any other, this does nothing."""
    if not audit.claim():
        return
    with audit.attempt(), open_stored_file(audit.source, "The file of calls") as file:
        found = inspect_calls(file, CallLayout(**audit.layout))
        if found.questions:
            audit.finish(JobState.REFUSED, questions=found.questions, layout=asdict(found.layout))
            return
        with TemporaryFile("w+") as detail:
            book, zone = PlanBook(audit.tariff), audit.tariff.commission.time_zone
            result = audit_call_file(
                file, found, book, zone, detail, lambda done: audit.progress(f"Pricing the calls: {done}%")
            )
            detail.flush()
            store_file(audit.calls, File(detail.buffer))  # type: ignore[arg-type]
        store_file(audit.breakdown, json.dumps({"months": result.months, "examples": result.examples}).encode())
        with events.atomic():
            audit.finish(summary=result.summary, calls=audit.calls.name, breakdown=audit.breakdown.name)
            summary = f"Audited a file of calls. {summary_in_words(result.summary)}"
            events.log(EventKind.EXPORT, summary, by=audit.requested_by, about=audit.tariff, seals=seals_of([audit]))


def summary_in_words(summary: dict[str, Any]) -> str:
    calls, compared, differing, unrated = (summary[name] for name in ("calls", "compared", "differing", "unrated"))
    sentences = [f"{calls:,} call{'s' * (calls != 1)}."]
    if differing:
        amounts = f"${summary['overcharged']} overcharged and ${summary['undercharged']} undercharged"
        sentences.append(f"{differing:,} not billed as filed: {amounts}.")
    if compared > differing:
        sentences.append(f"{compared - differing:,} billed as filed.")
    if unbilled := calls - unrated - compared:
        sentences.append(f"{unbilled:,} priced but not compared, for want of a billed amount.")
    return " ".join(sentences + [f"{unrated:,} could not be priced."] * bool(unrated))


def _locked(audit: CallAudit, by: User) -> CallAudit:
    if not call_audits_for(by).filter(pk=audit.pk).exists():
        raise Refused("Only its sender and the carrier's administrators can do this.")
    return CallAudit.objects.select_for_update().get(pk=audit.pk)
