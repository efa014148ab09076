"""Rules on what is cited by name: a section's title, a service, or a numbered plan."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from apps.integrity.rules.base import Finding, Severity, rule
from apps.integrity.rules.suggestions import retargeted, sections_titled, title_given
from apps.integrity.rules.wording.places import is_in_schedules, standing
from apps.looseleaf.drafting.sections.mentions import named_sections, service_name
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import rows_on
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.references import ReferenceStatus
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.terms.sentences import headings_over, sentences_with
from apps.looseleaf.text.body import Body, Span
from apps.looseleaf.text.headings import is_title, same_meaning, stems

_LABEL = r"(?:\d{1,3}|[A-Z])(?![\w%]|[.,]\d|-[A-Za-z]{2})"
_NUMBERED = re.compile(
    r"\b(?P<kind>(?i:plan|package|option))(?P<several>[sS])? (?:No\. "
    rf"|#)?(?P<labels>{_LABEL}(?(several)(?:(?: ?[-–] ?|,? (?:through|to|and|or) |, ){_LABEL}){{0,20}}))"
)
_NAMED = re.compile(
    r"\b(?:subscrib\w+ (?:to|of)|[Cc]ustomers (?:of|on|who (?:take|have|order|choose|select))|(?:conjunction"
    r"|combination|combined) with"
    r"|enroll\w* in|available (?:only )?with|rates (?:of|for)) (?:the |our )?(?:Company['’]s )?"
    r"(?P<name>(?:[A-Z][\w+&-]* ){1,4}(?:Service|Plan|Package|Program))\b(?! [A-Z\d])"
)
_ELSEWHERE = re.compile(
    r"(?i)interstate|international|F\.?C\.?C|federal|local exchange|another|other (?:carrier|tariff)|formerly"
    r"|no longer|discontinued|withdrawn|(?:tariff|price list) No"
)
_CITING = ("subscrib", "customers o", "customers who", " with ", "enroll", "rates of", "rates for")
_OFFERS = re.compile(r"(?i)service|rate|plan|offering|promotion|product")


class _PlanMention(NamedTuple):
    kind: str
    labels: tuple[str, ...]
    span: Span
    names_it: bool  # it is a heading or a row's label, or opens the sentence that describes it


@rule("reference-title", Severity.WARNING, "Reference gives another title", on_wording=True)
def wrong_titles(edition: Edition) -> Iterator[Finding]:
    """A reference that gives a section's title gives the title that the section has."""
    for reference in () if is_in_schedules(edition) else edition.references:
        cited = reference.paragraph
        if reference.status is not ReferenceStatus.RESOLVED or cited is None or not (given := title_given(reference)):
            continue
        below = (edition.outline.starts[number] for number in edition.outline.children.get(cited.number, ()))
        titles = [each.title for each in (*headings_over(edition.outline, cited.number), *below)]
        opening = cited.sheet.body.texts[cited.line]
        if any(same_meaning(given.words, title) for title in titles if stems(title)) or stems(given.words) <= stems(
            opening
        ):
            continue
        named = sections_titled(edition, given.words)
        if named or (given.is_marked and cited.is_heading):
            advice = f"Perhaps {named[0].number} is meant." if len(named) == 1 else "Correct the number or the title."
            message = (
                f"{edition.name(reference.sheet)} cites {reference.target} as “{given.words}”, but on "
                f"{edition.name(cited.sheet)} that is “{cited.title}”. {advice}"
            )
            fix = retargeted(reference, named[0].number) if len(named) == 1 else None
            yield Finding(reference.target, reference.sheet, message, fix=fix).in_sentence(reference.span)


@rule("service-missing", Severity.WARNING, "Service or plan not found", on_wording=True)
def missing_services(edition: Edition) -> Iterator[Finding]:
    """Every service or plan that is cited by name or number is in the tariff, and a draft withdraws none that is."""
    if edition.complete and not edition.is_excerpt:
        withdrawn = list(_withdrawn(edition))
        yield from _missing_plans(edition)
        yield from withdrawn
        yield from (
            each for each in _missing_names(edition) if not any(gone.subject in each.subject for gone in withdrawn)
        )


def _missing_plans(edition: Edition) -> Iterator[Finding]:
    mentions = [(sheet, each) for sheet in standing(edition) if not rows_on(sheet) for each in _plans(sheet)]
    offered: defaultdict[str, set[str]] = defaultdict(set)
    for _, each in mentions:
        offered[each.kind].update(each.labels if each.names_it else ())
    for sheet, (kind, labels, span, _) in mentions:
        alike = {label for label in offered[kind] if label.isdigit() == labels[0].isdigit()}
        if len(alike) > 1 and (missing := [label for label in labels if label not in alike]):
            words = sheet.body.plain[span.start : span.end]
            which = f"{missing[0]} to {missing[-1]}" if len(missing) > 2 else " or ".join(missing)
            message = (
                f"{edition.name(sheet)} cites “{words}”, but the tariff has no {kind} {which}. Correct the reference."
            )
            yield Finding(words, sheet, message).in_sentence(span)


@memoize_by_text
def _plans(body: Body) -> tuple[_PlanMention, ...]:
    mentions = []
    for sentence in sentences_with(body, "plan", "package", "option"):
        text = sentence.text
        for found in _NUMBERED.finditer(text):
            labels = re.findall(r"\d+|\b[A-Z]\b", found["labels"])
            if len(labels) == 2 and "".join(labels).isdigit() and re.search("[-–]|through|to", found["labels"]):
                labels = [str(number) for number in range(int(labels[0]), int(labels[1]) + 1)] or labels
            opens = not re.search(r"[a-z]{2} ", text[: found.start()]) and re.match(
                r" ?[-–—:(]| (?:is|provides|offers)\b", text[found.end() :]
            )
            names_it = "\t" in text or bool(opens) or (is_title(text) and not text.endswith("."))
            if names_it or not _ELSEWHERE.search(text):
                span = Span(sentence.span.start + found.start(), sentence.span.start + found.end())
                mentions.append(_PlanMention(found["kind"].title(), tuple(labels), span, names_it))
    return tuple(mentions)


def _missing_names(edition: Edition) -> Iterator[Finding]:
    """A name that a sentence cites as a service of this tariff, and that stands nowhere else in it."""
    cited = [(sheet, name, span) for sheet in standing(edition) for name, span in _names(sheet)]
    if not cited or is_in_schedules(edition):
        return
    whole = "\n".join(sheet.text for sheet in edition.sheets).casefold()
    headings = [stems(start.title) for start in edition.outline.starts.values()]
    for sheet, name, span in cited:
        own = name.rpartition(" ")[0]
        is_only_cited = whole.count(own.casefold()) <= sum(other == name for _, other, _ in cited)
        if is_only_cited and not any(stems(own) <= heading for heading in headings):
            message = (
                f"{edition.name(sheet)} cites “{name}”, but the tariff offers nothing of that name. Correct the name."
            )
            yield Finding(name, sheet, message).in_sentence(span)


@memoize_by_text
def _names(body: Body) -> tuple[tuple[str, Span], ...]:
    return tuple(
        (found["name"], Span(sentence.span.start + found.start("name"), sentence.span.start + found.end("name")))
        for sentence in sentences_with(body, *_CITING)
        for found in _NAMED.finditer(sentence.text)
        if not _ELSEWHERE.search(sentence.text)
    )


def _withdrawn(edition: Edition) -> Iterator[Finding]:
    """The names of services whose headings the draft takes out, where other text still has them."""
    if edition.draft is None:
        return
    before = edition.draft.before
    revised = {sheet.number for sheet in edition.sheets if sheet.drafted}
    lost = {
        name
        for number, name in before.once(named_sections).items()
        if len(number) > 1 and before.outline.starts[number].sheet.number in revised and " " in name
        if _OFFERS.search(before.outline.starts[number.lineage[0]].title) or re.search(r"(?:Service|Plan)$", name)
    }
    kept = "\n".join(start.title for start in edition.outline.starts.values()).casefold() if lost else ""
    for name in sorted(name for name in lost if service_name(name).casefold() not in kept):
        pattern = re.compile(rf"\b(?-i:(?![a-z])){re.escape(service_name(name))}\b", re.IGNORECASE)
        for sheet in (sheet for sheet in standing(edition) if pattern.search(sheet.text)):
            contents = {row.line for row in rows_on(sheet)}
            places = (
                each for each in pattern.finditer(sheet.body.plain) if line_at(sheet, each.start()) not in contents
            )
            if found := next(places, None):
                message = f"This filing withdraws {name}, but {edition.name(sheet)} still names it. Revise that too."
                yield Finding(name, sheet, message).in_sentence(Span(*found.span()))
