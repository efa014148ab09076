"""Running the rules over an edition."""

import hashlib
import traceback
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from apps.integrity.rules.base import RULES, Finding, Rule, Severity
from apps.looseleaf.edition import Edition
from apps.looseleaf.memory import collector_paused
from apps.looseleaf.sheet_numbers import TITLE


@dataclass(frozen=True)
class Report:
    findings: tuple[Finding, ...]
    checked: tuple[str, ...]  # the rules that ran to their end
    crashed: Mapping[str, str]  # the others, each with its traceback


@collector_paused()
def check(edition: Edition) -> Report:
    """The findings of every rule, gravest first. One that crashes does not stop the others."""
    findings: list[Finding] = []
    crashed = {}
    for rule in RULES.values():
        try:
            findings += list(_findings(rule, edition))
        except Exception:
            crashed[rule.id] = traceback.format_exc()
    gravity = list(Severity)
    findings.sort(key=lambda found: (gravity.index(found.severity), found.sheet.number if found.sheet else TITLE))
    return Report(tuple(findings), tuple(rule_id for rule_id in RULES if rule_id not in crashed), crashed)


def _findings(rule: Rule, edition: Edition) -> Iterator[Finding]:
    seen: Counter[str] = Counter()
    for finding in rule.find(edition):
        # Not the wording or the offset: a waiver should outlive an edit elsewhere on the sheet.
        place = f"{rule.id}|{finding.subject}|{finding.sheet.number if finding.sheet else ''}"
        seen[place] += 1
        yield replace(
            finding,
            rule=rule.id,
            severity=Severity.WARNING if finding.doubt and rule.severity is Severity.ERROR else rule.severity,
            message=f"{finding.message} {finding.doubt}".strip(),
            identity=hashlib.sha256(f"{place}|{seen[place]}".encode()).hexdigest()[:32],
        )
