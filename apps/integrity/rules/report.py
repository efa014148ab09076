"""`check`, which runs the rules over an edition, and its report."""

import hashlib
import traceback
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from apps.integrity.rules.base import RULES, Checked, Finding, NotChecked, Result, Rule, Severity
from apps.integrity.rules.causes import with_causes
from apps.integrity.rules.coverage import general_coverage
from apps.integrity.rules.misreadings import as_one_doubt
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.numbering.sheet_numbers import TITLE, SheetNumber

EVERY_RULE = ("",)

ABOUT_A_WORD = ("spelling", "term-undefined", "foreign-carrier", "service-missing", "placeholder")


@dataclass(frozen=True)
class Report:
    """The findings of one check, with what it covered and any rules that crashed."""

    findings: tuple[Finding, ...]
    checked: tuple[str, ...]  # the rules that ran to their end
    crashed: Mapping[str, str]  # the others, each with its traceback
    covered: tuple[str, ...] = ()  # what was checked, in sentences
    passed_over: tuple[str, ...] = ()  # what the rules that ran could not check, in sentences

    @property
    def not_checked(self) -> tuple[str, ...]:
        """A sentence for each thing that could not be checked. Only if there is none is a report a pass."""
        stopped = (f"A software error stopped the rule {rule}." for rule in sorted(self.crashed))
        return (*stopped, *self.passed_over)

    @property
    def coverage(self) -> dict[str, list[str]]:
        """As the JSON gives it, and as a check run stores it."""
        return {"checked": list(self.covered), "not_checked": list(self.not_checked), "rules": list(self.checked)}


@dataclass(frozen=True)
class WordingChoices:
    """What one carrier has settled about the rules on wording."""

    accepted: frozenset[str] = frozenset()  # words, names and terms, in lower case
    turned_off: frozenset[str] = frozenset()  # the ids of rules


NO_CHOICES = WordingChoices()


@gc_paused()
def check(
    edition: Edition,
    only: tuple[str, ...] = EVERY_RULE,
    *,
    each_finding: bool = False,
    choices: WordingChoices = NO_CHOICES,
) -> Report:
    """The findings of every rule, gravest first, and their coverage. A rule that crashes does not stop the others.

    `only` keeps to the rules whose ids begin so. Many findings of one rule on sheets read from a file are given as one
    doubt, unless `each_finding` is set, as it must be to tell which of them a draft brings.
    """
    results: list[Result] = list(general_coverage(edition))
    crashed = {}
    chosen = [rule for rule in RULES.values() if rule.id.startswith(only)]
    for rule in [rule for rule in chosen if rule.on_wording and rule.id in choices.turned_off]:
        results.append(NotChecked(f"The carrier has turned off the rule “{rule.title}”."))
        chosen.remove(rule)
    for rule in chosen:
        try:
            results += list(_results(rule, edition, each_finding or edition.draft is not None))
        except Exception:
            crashed[rule.id] = traceback.format_exc()
    findings = with_causes(
        edition, [each for each in results if isinstance(each, Finding) and not _is_accepted(each, choices)]
    )
    gravity, place = list(Severity), edition.style.binding.place
    findings.sort(
        key=lambda found: (gravity.index(found.severity), place(found.sheet.number if found.sheet else TITLE))
    )
    return Report(
        tuple(findings),
        tuple(rule.id for rule in chosen if rule.id not in crashed),
        crashed,
        covered=_sentences(results, Checked),
        passed_over=_sentences(results, NotChecked),
    )


def _is_accepted(finding: Finding, choices: WordingChoices) -> bool:
    return finding.rule in ABOUT_A_WORD and finding.subject.casefold() in choices.accepted


def _sentences(results: list[Result], kind: type[Checked] | type[NotChecked]) -> tuple[str, ...]:
    """Each once, since several rules may give the same."""
    return tuple(dict.fromkeys(result.sentence for result in results if isinstance(result, kind)))


def _results(rule: Rule, edition: Edition, each_finding: bool) -> Iterator[Result]:
    seen: Counter[str] = Counter()
    found = list(rule.find(edition))
    for finding in found if each_finding else as_one_doubt(rule.id, found, edition):
        if not isinstance(finding, Finding):
            yield finding
            continue
        if edition.gaps.last_known and not finding.doubt:
            finding = _doubted_if_outdated(finding, rule, edition)
        is_drafted = finding.sheet and finding.sheet.drafted if rule.on_wording else edition.draft
        severity = rule.in_draft if is_drafted else rule.severity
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


def _doubted_if_outdated(finding: Finding, rule: Rule, edition: Edition) -> Finding:
    listed = SheetNumber.read(finding.subject) if rule.id.startswith("check-sheet-") else None
    sheets = finding.sheet, edition.by_number.get(listed) if listed else None
    if any(sheet and sheet.last_known for sheet in sheets):
        return replace(finding, doubt="A revision that is not on record may have been in effect on this date.")
    return finding
