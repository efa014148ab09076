"""A tariff's findings as a report for counsel or a client: what was checked, what could not be, and each defect."""

from collections.abc import Iterator, Sequence
from io import BytesIO
from itertools import zip_longest

from django.contrib.auth.models import User
from django.utils import timezone

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import file_seal
from apps.accounts.models import EventKind
from apps.audit.exports.tables import ExportTable, write_excel
from apps.audit.services import refuse_unless_seen
from apps.core.jobs import UNFINISHED
from apps.integrity.grouping import one_of_each_cause, with_their_likes
from apps.integrity.models import GRAVEST_FIRST, IN_BINDING_ORDER, CheckRun, Finding, FindingState
from apps.integrity.rules import rule_title
from apps.looseleaf.dates import long_date
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.refusal import Refused
from apps.printing.prose import Prose, ProseParagraph, ProseStyle, ProseTable
from apps.tariffs.models import Tariff

COLUMNS = (
    "No",
    "Kind",
    "Status",
    "Sheet",
    "Rule",
    "What is wrong",
    "Quotation",
    "Common cause",
    "Proposed fix",
    "Reason for waiver",
)


@events.atomic()
def findings_report(tariff: Tariff, *, as_excel: bool, by: User) -> tuple[str, bytes]:
    """The file's name and content. It is of the last check, which must be of the tariff as it now stands."""
    refuse_unless_seen(tariff, by)
    run = tariff.check_runs.exclude(state__in=UNFINISHED).first()
    if run is None or not run.coverage or run.tariff_version != tariff.version:
        raise Refused("The tariff has not been checked since it last changed. Check it, and then save the report.")
    findings = tariff.findings.exclude(state=FindingState.CLOSED).order_by("state", GRAVEST_FIRST, *IN_BINDING_ORDER)
    groups = with_their_likes(one_of_each_cause(findings), findings)
    name = f"{tariff.slug}-findings.{'xlsx' if as_excel else 'pdf'}"
    data = _workbook(tariff, run, groups) if as_excel else _pdf(tariff, run, groups)
    events.log(EventKind.EXPORT, f"Exported {name}", by=by, about=tariff, seals=[file_seal(name, data)])
    return name, data


def _place(tariff: Tariff, finding: Finding) -> str:
    number = SheetNumber.read(finding.sheet_number)
    return tariff.style.name(number) if number else "Whole tariff"


def _rules_run(run: CheckRun) -> str:
    return f"These were looked for: {'; '.join(sorted(map(rule_title, run.coverage['rules'])))}."


def _opening(tariff: Tariff, run: CheckRun) -> str:
    day = timezone.localdate(run.finished_at) if run.finished_at else tariff.commission.today()
    return f"{tariff}, checked on {long_date(day)}. The checks are mechanical, and are no legal opinion."


def _workbook(tariff: Tariff, run: CheckRun, groups: Sequence[Sequence[Finding]]) -> bytes:
    def rows() -> Iterator[Sequence[str | int]]:
        yield "", "About", "", "", "", _opening(tariff, run)
        for number, each in ((number, each) for number, group in enumerate(groups, 1) for each in group):
            said = each.message, each.quote, each.cause, each.fix, each.waiver_reason
            yield number, each.severity.title(), each.state.title(), _place(tariff, each), rule_title(each.rule), *said
        yield from (("", "Not checked", "", "", "", sentence) for sentence in run.coverage["not_checked"])
        yield from (("", "Checked", "", "", "", sentence) for sentence in (*run.coverage["checked"], _rules_run(run)))

    cells = (dict(zip_longest(COLUMNS, row)) for row in rows())
    write_excel(
        ExportTable("Findings", COLUMNS, cells, widths=(5, 12, 9, 14, 28, 70, 60, 40, 30, 30)), file := BytesIO()
    )
    return file.getvalue()


def _pdf(tariff: Tariff, run: CheckRun, groups: Sequence[Sequence[Finding]]) -> bytes:
    from apps.printing.pdf import write_pdf

    def listed(heading: str, sentences: Sequence[str]) -> list[ProseParagraph]:
        return [ProseParagraph(heading, ProseStyle.HEADING), *map(ProseParagraph, sentences)]

    def entries(group: Sequence[Finding], number: int) -> Iterator[tuple[str, ...]]:
        first = group[0]
        if len(group) > 1:
            yield str(number), first.severity.title(), f"{len(group)} places", first.cause
        for each in group:
            said = [
                each.message,
                f"The text: “{' '.join(each.quote.split())}”" * (each.quote not in each.message),
                each.fix and f"Proposed: {each.fix}.",
            ]
            said.append(each.waiver_reason and f"Waived: {each.waiver_reason}")
            lead = ("", "") if len(group) > 1 else (str(number), each.severity.title())
            yield *lead, _place(tariff, each), "\n".join(filter(None, said))

    title = f"Findings: {tariff}"
    blocks: list[ProseParagraph | ProseTable] = [*listed(title, [_opening(tariff, run)])]
    for state, heading in (FindingState.OPEN, "Defects"), (FindingState.WAIVED, "Defects that were waived"):
        rows = tuple(
            row for number, group in enumerate(groups, 1) if group[0].state == state for row in entries(group, number)
        )
        if rows:
            blocks += [*listed(heading, []), ProseTable(("No.", "Kind", "Where", "What is wrong"), rows)]
    blocks += [] if groups else listed("Defects", ["None was found in what could be checked."])
    blocks += listed("What could not be checked", run.coverage["not_checked"] or ["Nothing."])
    blocks += listed("What was checked", [*run.coverage["checked"], _rules_run(run)])
    return write_pdf([Prose(title, tuple(blocks))], title=title).data
