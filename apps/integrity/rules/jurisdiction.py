"""The rule that finds text left over from another state's tariff."""

import re
from collections.abc import Iterator

from apps.integrity.rules.base import Finding, Fix, NotChecked, Result, Severity, rule
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.states import ABBREVIATIONS, REGULATOR, STATE_NAME, STATES, state_code, states_named
from apps.looseleaf.text.body import Body, Span

_FLAGS = re.VERBOSE | re.IGNORECASE
_ABBREVIATION = re.compile("|".join(rf"\b{re.escape(name)}(?![A-Za-z])" for name in ABBREVIATIONS))

_GOVERNS_BEFORE = re.compile(
    r"""(?:\b(?:state|commonwealth|commission|laws|statutes)\s+of(?:\s+the)?|\bthroughout|\bwithin
         |\b(?:points?|locations?|customers?|subscribers?|services?|calls?|exchanges?|latas?|areas?|anywhere|users?
              |available|offered|provided|furnished|originat\w+|terminat\w+|located|only|business)\s+in(?:\s+the)?
       )\s+$""",
    _FLAGS,
)
_GOVERNS_AFTER = re.compile(
    rf"""(?:['’]s)?\s+(?:state\s+)?(?:{REGULATOR}|commission|(?:revised\s+|general\s+|administrative\s+|compiled\s+)?
        (?:statutes?|code|laws?|rules)|intrastate|customers?|subscribers?|residents|universal\s+service|relay
        |tariff|price\s+list|(?:sales|gross\s+receipts)\s+tax)\b""",
    _FLAGS,
)
_INCORPORATED = re.compile(
    r"""(?:incorporated|organi[sz]ed|chartered|formed|existing|corporation|liability\s+company|partnership
          |headquarter\w+|(?<!central\ )(?<!end\ )offices?|domiciled)\b[^.;]{0,50}$""",
    _FLAGS,
)
_COMPANY = r"(?:inc\b|llc\b|corp|limited|university)"
_PLACE = r"(?:\d{5}|d\.?\ ?c\b|count(?:y|ies)|city|street|st\b|avenue|ave\b|road|boulevard|river)"
_OTHER_NAME = re.compile(
    rf""",?\s+(?:{_COMPANY}|{_PLACE})
        |,\s+(?:{STATE_NAME}|(?-i:[A-Z]{{2}}))\b|,?\s+(?:and|or)\s+(?:the\s+)?{STATE_NAME}""",
    _FLAGS,
)
_OF_A_STATE = re.compile(rf"{REGULATOR}|commission|statute|\bcode\b|\brules\b|§|\btax\b|\bact\b", _FLAGS)
_IN_A_LIST = re.compile(rf"{STATE_NAME}(?:,|,?\s+(?:and|or))\s+(?:the\s+)?(?:state\s+of\s+)?$", re.IGNORECASE)


@rule("foreign-jurisdiction", Severity.WARNING, "Text from another state")
def other_states(edition: Edition) -> Iterator[Result]:
    """Service is described for this state, and only its commission and rules are cited."""
    own = STATES.get(edition.commission or "")
    if not own:
        yield NotChecked("The tariff's state is not known, so text left from another state was not looked for.")
    for sheet in edition.sheets if own else ():
        reported = {edition.commission}
        for code, span in _jurisdictions_on(sheet, own):
            if code not in reported:
                reported.add(code)
                message = (
                    f"{edition.name(sheet)} speaks of {STATES[code]}, but this is a tariff for {own}. "
                    "If the text was copied from another state's tariff, correct it."
                )
                spans = [other for its, other in _jurisdictions_on(sheet, own) if its == code]
                is_evident = all(_names_only_a_place(sheet.body.plain, each) for each in spans)
                fix = Fix.replacing(sheet, spans, own) if own and is_evident else None
                yield Finding(code, sheet, message, fix=fix).in_sentence(span)


def _names_only_a_place(text: str, span: Span) -> bool:
    """A commission or a statute has another name in each state, so changing the state's would not be enough."""
    is_law = _OF_A_STATE.search(text, max(span.start - 60, 0), span.end + 40)
    return (
        state_code(text[span.start : span.end]) is not None
        and text[span.start : span.end] not in ABBREVIATIONS
        and not is_law
    )


@memoize_by_text
def _jurisdictions_on(body: Body, own: str | None) -> tuple[tuple[str, Span], ...]:
    return tuple(_jurisdictions(body.plain, own))


def _jurisdictions(text: str, own: str | None) -> Iterator[tuple[str, Span]]:
    """Each other state that is named as where service is given or as whose law applies."""
    for match in _ABBREVIATION.finditer(text) if any(map(text.__contains__, ABBREVIATIONS)) else ():
        yield ABBREVIATIONS[match[0]], Span(*match.span())
    for match in states_named(text):
        if match[0] == own:
            continue
        before = text[max(0, match.start() - 80) : match.start()]
        if _OTHER_NAME.match(text, match.end()) or _IN_A_LIST.search(before) or _INCORPORATED.search(before):
            continue
        if (code := state_code(match[0])) and (
            _GOVERNS_BEFORE.search(before) or _GOVERNS_AFTER.match(text, match.end())
        ):
            yield code, Span(*match.span())
