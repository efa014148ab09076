"""The service that makes the evident fixes of several findings in one draft."""

from collections import defaultdict
from collections.abc import Sequence

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.filings.models import Filing
from apps.filings.services.details import store_new_filing
from apps.filings.services.draft_sheets import clean_text, write_sheet
from apps.filings.services.recompute import editing
from apps.integrity import rules
from apps.integrity.models import Finding
from apps.integrity.rules.base import Fix
from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.drafting.replacing import Occurrence, replaced
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet


@events.atomic()
def fix_findings(findings: Sequence[Finding], *, by: User) -> Filing:
    """Each fault is looked for again in the text that the draft starts from, so no edit lands on other words."""
    if not findings or len({finding.tariff_id for finding in findings}) > 1:
        raise Refused("Select findings of one tariff, since a filing changes only one.")
    purpose = "To correct errors in the tariff's text. No rate is changed."
    filing = store_new_filing(Filing(tariff=findings[0].tariff, title="Corrections of wording", purpose=purpose), by=by)
    with editing(filing, by=by) as baseline:
        report = rules.check(baseline.before, tuple({finding.rule for finding in findings}), each_finding=True)
        found, fixes = {each.identity: each.fix for each in report.findings}, defaultdict(list)
        for finding in findings:
            fix = found.get(finding.identity)
            base = baseline.base(fix.sheet.number) if fix else None
            if fix is None or fix.summary != finding.fix or base is None or base.text != fix.sheet.text:
                why = "Its sheet has a change that is not yet in effect" if finding.fix else "It has no evident fix"
                raise Refused(f"{why}, so edit it by hand. Nothing was drafted. {finding.message}")
            fixes[fix.sheet].append(fix)
        for sheet, own in fixes.items():
            write_sheet(baseline, sheet.number, clean_text(_fixed(sheet, own)), by)
    return filing


def _fixed(sheet: Sheet, fixes: Sequence[Fix]) -> str:
    changes = {}
    for (start, end), new in (change for fix in fixes for change in fix.changes):
        opens = sheet.body.spans[line := line_at(sheet, start)].start
        changes[Occurrence(line, start - opens, end - opens)] = new
    lines = replaced(sheet.text, changes.items()).split("\n")
    for line, text in sorted({fix.added for fix in fixes if fix.added}, reverse=True):
        is_spaced = line > 0 and not lines[line - 1] and not any(lines[line + 1 : line + 2])
        lines.insert(line + 1, "\n" * is_spaced + text)
    return strip_change_marks("\n".join(lines))
