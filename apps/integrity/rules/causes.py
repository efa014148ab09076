"""The grouping of findings that have one cause: pages that are lost, or one slip that is repeated."""

from bisect import bisect_left
from collections import Counter
from dataclasses import replace

from apps.integrity.rules.base import Finding, rule_title
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import SheetNumber

# Rules whose findings are one slip if they have one subject.
_REPEATED = (
    "reference-missing",
    "reference-reserved",
    "foreign-jurisdiction",
    "foreign-carrier",
    "service-missing",
    "spelling",
    "symbol-undefined",
)
_OF_A_SECTION = ("numbering-gap", "contents-missing", "reference-missing")
_ADVICE = ("Find the sheet", "Look for a missing sheet", "Remove the line", "Perhaps ", "Correct the reference")
_GET_THE_PAGES = "Get the missing pages from the commission."
_MOST_NAMED = 12


def with_causes(edition: Edition, findings: list[Finding]) -> list[Finding]:
    if edition.draft is None or not edition.draft.whole_tariff:
        findings = _lost_pages(edition, findings)
    counts = Counter(
        (each.rule, each.subject) for each in findings if each.rule in _REPEATED and each.subject[:1].isalnum()
    )
    return [
        replace(each, cause=f"{rule_title(each.rule)}, in several places: {each.subject}.")
        if counts[each.rule, each.subject] > 1 and not each.cause
        else each
        for each in findings
    ]


def _lost_pages(edition: Edition, findings: list[Finding]) -> list[Finding]:
    """Sheets that the check sheet lists and the tariff lacks, with the sections that would have stood on them."""
    absent = {each.identity: SheetNumber.read(each.subject) for each in findings if each.rule == "check-sheet-absent"}
    numbers = sorted(filter(None, absent.values()))
    if not numbers:
        return findings
    listed_on = {str(entry.section): [entry.number] for entry in edition.contents if entry.number in numbers}
    about = (each for each in findings if each.rule in _OF_A_SECTION and each.subject[:1].isdigit() and not each.fix)
    sheets = {each: listed_on.get(each.subject) or _absent_at(edition, each.subject, numbers) for each in about}
    linked = {each.identity: each.subject for each, own in sheets.items() if own}
    lost = sorted({number for own in sheets.values() for number in own if number})
    if not lost:
        return findings
    pages = (
        f"{edition.style.sheet_word}s {_listed(list(map(str, lost)))} are"
        if lost[1:]
        else f"{edition.style.name(lost[0])} is"
    )
    cause = (
        f"{pages} on the check sheet but not in this copy, which leaves gaps at "
        f"{_listed(list(dict.fromkeys(linked.values())))}. "
        f"{_GET_THE_PAGES} Do not reserve those sections or strike the pages: they may be in effect."
    )
    return [
        replace(each, cause=cause, message=_readvised(each))
        if each.identity in linked or absent.get(each.identity) in lost
        else each
        for each in findings
    ]


def _absent_at(edition: Edition, missing: str, absent: list[SheetNumber]) -> list[SheetNumber | None]:
    """The absent sheets that lie between the sections that come before and after a missing one."""
    starts, section = edition.outline.starts, ParagraphNumber.parse(missing)
    section = next((number for number in section.lineage if number not in starts), section)
    siblings = [number for number in edition.outline.children.get(section.parent, ()) if number[-1].isdigit()]
    later = [number for number in siblings if section[-1].isdigit() and int(number[-1]) > int(section[-1])]
    if not later:
        return []
    following = starts[later[0]]
    paragraphs = edition.outline.paragraphs[: edition.outline.paragraphs.index(following)]
    before = next((each for each in reversed(paragraphs) if not each.continued and len(each.number) > 1), following)
    return [*absent[bisect_left(absent, before.sheet.number) : bisect_left(absent, following.sheet.number)]]


def _readvised(finding: Finding) -> str:
    cut = min((finding.message.find(advice) for advice in _ADVICE if advice in finding.message), default=None)
    return f"{finding.message[:cut]}{_GET_THE_PAGES} {finding.doubt}".strip() if cut else finding.message


def _listed(names: list[str]) -> str:
    names = [*names[:_MOST_NAMED], "others"] if names[_MOST_NAMED:] else names
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
