"""Running the rules over an edition."""

import hashlib
import traceback
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from apps.integrity.rules.base import RULES, Finding, Rule, Severity
from apps.looseleaf.edition import Edition
from apps.looseleaf.memory import collector_paused
from apps.looseleaf.numbering.sheet_numbers import TITLE


@dataclass(frozen=True)
class Report:
    findings: tuple[Finding, ...]
    checked: tuple[str, ...]  # the rules that ran to their end
    crashed: Mapping[str, str]  # the others, each with its traceback


@collector_paused()
def check(edition: Edition, only: tuple[str, ...] = ("",)) -> Report:
    """The findings of every rule, gravest first. One that crashes does not stop the others.

    `only` keeps to the rules whose ids begin so.
    """
    findings: list[Finding] = []
    crashed = {}
    chosen = [rule for rule in RULES.values() if rule.id.startswith(only)]
    for rule in chosen:
        try:
            findings += list(_findings(rule, edition))
        except Exception:
            crashed[rule.id] = traceback.format_exc()
    gravity = list(Severity)
    findings.sort(key=lambda found: (gravity.index(found.severity), found.sheet.number if found.sheet else TITLE))
    return Report(tuple(findings), tuple(rule.id for rule in chosen if rule.id not in crashed), crashed)


def _findings(rule: Rule, edition: Edition) -> Iterator[Finding]:
    seen: Counter[str] = Counter()
    severity = rule.in_draft if edition.draft else rule.severity
    for finding in rule.find(edition):
        # Not the wording or the offset: a waiver should outlive an edit elsewhere on the sheet.
        place = f"{rule.id}|{finding.subject}|{finding.sheet.number if finding.sheet else ''}"
        seen[place] += 1
        yield replace(
            finding,
            rule=rule.id,
            severity=Severity.WARNING if finding.doubt and severity is Severity.ERROR else severity,
            message=f"{finding.message} {finding.doubt}".strip(),
            identity=hashlib.sha256(f"{place}|{seen[place]}".encode()).hexdigest()[:32],
        )
