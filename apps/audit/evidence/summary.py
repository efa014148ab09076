"""The bundle's summary in words, for the auditor who will not open a JSON file."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from apps.accounts.models import ChainHead
from apps.audit.evidence.period import EvidencePeriod
from apps.filings.models import Action, Filing
from apps.filings.status import present_status
from apps.looseleaf.dates import long_date
from apps.printing.prose import Prose, ProseParagraph, ProseStyle, ProseTable
from apps.tariffs.editions import TariffRecord

_CONTENTS = (
    ("editions", "The tariff as in effect on the first and the last day, and a redline between them"),
    ("filings", "Each filing: its steps, findings and waivers, its frozen package, and its attachments"),
    ("findings.json", "What the checks had found in the tariff, with any waivers"),
    ("events.json", "The events below, with their hashes"),
    ("sealed.jsonl", "The rows that all this was made from. The SHA-256 of each line is a seal in events.json"),
    ("chain.csv", "The hash of every event on the site, from the first in this bundle to the head"),
    ("manifest.sha256", "The sum of every other file. Check them with: sha256sum -c manifest.sha256"),
)


def summary_of(period: EvidencePeriod, head: ChainHead) -> Prose:
    heading = f"{period.tariff}\nEvidence for {long_date(period.start)} to {long_date(period.end)}"
    kept = f"When this was made, the event log ended at event {head.number}. Keep its hash:\n{head.hash}"
    record = TariffRecord(period.tariff)
    blocks: tuple[ProseParagraph | ProseTable, ...] = (
        ProseParagraph(heading, ProseStyle.LETTERHEAD),
        ProseParagraph(kept),
        *(ProseParagraph(text) for day in (period.start, period.end) for text in record.gaps_on(day).sentences(day)),
        ProseTable(("In the bundle", "Holds"), _CONTENTS),
    )
    return Prose("Evidence", (*blocks, *_sections(period)))


def _sections(period: EvidencePeriod) -> Iterator[ProseParagraph | ProseTable]:
    def when(moment: datetime) -> str:
        return f"{moment.astimezone(period.zone):%Y-%m-%d %H:%M %Z}"

    waivers = [
        (waiver.message, waiver.by.username, waiver.reason) for f in period.filings for waiver in f.waivers.all()
    ]
    waivers += [(row.message, row.waived_by.username, row.waiver_reason) for row in period.findings if row.waived_by]
    findings = [(row.get_severity_display(), row.sheet_number, row.message, row.state) for row in period.findings]
    events = [
        (str(row.number), when(row.at), row.username, ". Reason: ".join(filter(None, (row.summary, row.reason))))
        for row in period.events
    ]
    tables: dict[str, tuple[tuple[str, ...], Sequence[tuple[str, ...]]]] = {
        "Filings": (("Filing", "Effective", "Prepared by", "Approved by", "Now"), list(map(_filing, period.filings))),
        "Waivers": (("Finding", "Waived by", "Reason"), waivers),
        "Findings": (("Severity", "Sheet", "Finding", "Now"), findings),
        "Events": (("No.", "When", "Who", "What, and why"), events),
    }
    for title, (head, rows) in tables.items():
        yield ProseParagraph(title, ProseStyle.HEADING)
        yield ProseTable(head, tuple(rows)) if rows else ProseParagraph("None in this period.")


def _filing(filing: Filing) -> tuple[str, ...]:
    approvals = [step for step in filing.steps.all() if step.action == Action.APPROVE]
    return (
        f"{filing.pk}. {filing.title}",
        long_date(filing.effective),
        ", ".join(sorted(editor.username for editor in filing.editors.all())),
        "\n".join(f"{step.by.username}, {long_date(step.on)}" for step in approvals[-1:]),
        present_status(filing),
    )
