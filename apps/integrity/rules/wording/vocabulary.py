"""The rule that finds terms which are used as if they were defined, and are not."""

import re
from collections import defaultdict
from collections.abc import Iterator

from apps.integrity.rules.base import Finding, Severity, rule
from apps.integrity.rules.wording.dictionary import is_word
from apps.integrity.rules.wording.places import is_in_schedules, standing
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.terms.definitions import definitions_in
from apps.looseleaf.text.body import Body, Span

_FEWEST_DEFINITIONS = 5
_FEWEST_USES = 3
_USED = re.compile(
    r" (?:the|an?|each|any|its|such) ((?:[A-Z][a-z]{2,20} ){1,3}[A-Z][a-z]{2,20})(?=[,.;:)'’]| [a-z])(?! of [A-Z]"
    r"| (?:and|&) [A-Z])"
)
_SET_APART = r'(?:^\W*(?:\S{1,8}\s+)?|["“(]|\t)'
_EXPLAINED = (
    r"(?: \(\w+\))?,? (?:as defined|section|sheet|component|is|are|means|shall (?:mean|be)|will be|refers|equals"
    r"|consists)\b"
)
_A_NAME = re.compile(
    r"\b(?:Commission|Compan|Corporation|Department|Act|Code|States?|Federal|National|Public|American|Section|Tariff|Sheet|Page|List"
    r"|Association|Board|Office|Bureau|Advocate|Agency|Center|Fund|Program|Services?|Plan|Rider|Schedule|Rate|Charge|Fee|Surcharge|Table|Form|Day)"
)


@rule("term-undefined", Severity.NOTE, "Term not defined", on_wording=True)
def undefined_terms(edition: Edition) -> Iterator[Finding]:
    """A term that is capitalized like the defined ones, and is used again and again, is defined."""
    defined = [each.term.casefold() for each in edition.once(definitions_in)]
    if len(defined) < _FEWEST_DEFINITIONS or is_in_schedules(edition):
        return
    uses = defaultdict(list)
    for sheet in standing(edition):
        for term, span in _terms(sheet):
            uses[term.removesuffix("s")].append((sheet, span))
    repeated = {term: places for term, places in uses.items() if len(places) >= _FEWEST_USES}
    known = "\n".join(
        [
            *defined,
            *(start.title for start in edition.outline.starts.values() if start.is_heading),
            edition.carrier,
            edition.dba,
        ]
    ).casefold()
    for term, places in repeated.items():
        head, _, last = term.casefold().rpartition(" ")
        is_built = any(each.removesuffix("s") == last for each in defined) or head in defined
        if (
            term.casefold() in known
            or is_built
            or not all(map(is_word, term.lower().split()))
            or _is_explained(edition, term)
        ):
            continue
        sheet, span = next((place for place in places if place[0].drafted), places[0])
        printed = sheet.body.plain[span.start : span.end]
        message = (
            f"“{printed}” is capitalized like a defined term, and is used {len(places)} times, but is not "
            "defined. Define it."
        )
        yield Finding(printed, sheet, message).in_sentence(span)


@memoize_by_text
def _terms(body: Body) -> tuple[tuple[str, Span], ...]:
    return tuple(
        (found[1], Span(*found.span(1))) for found in _USED.finditer(body.plain) if not _A_NAME.search(found[1])
    )


def _is_explained(edition: Edition, term: str) -> bool:
    """Whether it opens a line, is put in quotation marks or brackets, or is said to be or to mean something."""
    term = re.escape(term)
    pattern = re.compile(rf"(?im){_SET_APART}{term}|{term}s?{_EXPLAINED}")
    return any(pattern.search(sheet.text) for sheet in edition.sheets if term[:4].lower() in sheet.text.lower())
