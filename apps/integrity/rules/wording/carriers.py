"""The rule that finds another carrier's name where the Company's belongs."""

import re
from collections.abc import Iterator

from apps.integrity.rules.base import Finding, NotChecked, Result, Severity, rule
from apps.integrity.rules.wording.dictionary import is_word
from apps.integrity.rules.wording.places import standing
from apps.looseleaf.drafting.company_names import name_forms, nicknames, short_name
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, Span
from apps.looseleaf.text.prefilter import matches_at, word_offsets

_SUFFIX = r"(?:Inc|INC|LLC|L\.L\.C|Corp(?:oration)?|Ltd|L\.P)\b\.?"
_NAME = rf"(?P<name>[A-Z][\w&^-]{{0,40}}(?: (?:of |& )?(?!{_SUFFIX})[A-Z][\w&^-]{{0,40}}){{0,4}}(?:,? {_SUFFIX})?)"
_ACTS = (
    r"(?:shall|will|is) not (?:be )?(?:held )?(?:liable|responsible)|reserves the right|undertakes|makes no warrant"
    r"|may (?:\w+ ){0,2}(?:discontinue|disconnect|suspend|refuse|require|terminate|assess|charge|bill|offer|waive"
    r"|block)"
    r"|(?:will|shall) (?:\w+ )?(?:bill|charge|assess|credit|refund|furnish|provide|notify|issue|restore|waive)"
    r"|offers|bills|furnishes"
)
_ACTING = re.compile(
    rf" (?<!Company )(?<!Customer )(?:{_ACTS})\b| \([a-z ]{{0,40}}[\"“]?(?:the )?(?:Company|Carrier)\b"
)
_ACT_OPENS = (
    " shall ",
    " will ",
    " is not ",
    " reserves ",
    " undertakes",
    " makes ",
    " may ",
    " offers",
    " bills",
    " furnishes",
    " (",
)
_NAME_BEFORE = re.compile(rf"\b{_NAME},?\Z")
_DEFINED_AS = re.compile(rf"(?:The )?(?:Company|Carrier)(?: or \w+)?(?: ?:| [-–—]| means| refers to)? {_NAME}")
_NAMED_AFTER = re.compile(
    rf"(?:(?:provided|furnished|offered) by|(?:payable|remitted|owed|paid) to|liability of) {_NAME}"
)
_LEADS = (
    "provided by",
    "furnished by",
    "offered by",
    "payable to",
    "remitted to",
    "owed to",
    "paid to",
    "liability of",
)
_REACH = 200  # characters
_COMPANY_WORD = re.compile(
    rf"{_SUFFIX}|\S (?:Communications|Telecom\w*|Telephone|Networks?|Long Distance|Bell|Wireless)$"
)
_WELL_KNOWN = re.compile(r"(?:AT&T|MCI|Sprint|Frontier|Verizon|Qwest|CenturyLink|Lumen|Windstream|Comcast|WorldCom)\b")
_AS_ANOTHER = re.compile(
    r"(?i)affiliat|subsidiar|parent|underlying|predecessor|successor|formerly|f/k/a|acquired|merge|concurr|connecting|participating"
    r"|incumbent|local exchange (?:carrier|company)|\bI?LEC\b|agent|third.party|on behalf|resell|resold|adopt"
    r"|supersede|replaces|contractor|vendor"
)
_NO_CARRIER = re.compile(
    r"(?:The|A|An|Each|Any|No|This|Such|If|All) |.*\b(?:Customer|Commission|Company|Service|Plan|Association"
    r"|Administrat)"
)


@rule("foreign-carrier", Severity.WARNING, "Another carrier's name", on_wording=True)
def other_carriers(edition: Edition) -> Iterator[Result]:
    """No other carrier is named as if it were the Company, and no old name is left after a change of name."""
    if not edition.carrier:
        yield NotChecked("The carrier's name is not known, so another carrier's was not looked for.")
        return
    left = list(_old_names(edition))
    yield from left
    named = [(sheet, name, span) for sheet in standing(edition) for name, span in _acting(sheet)]
    others = {name for name in {name for _, name, _ in named} if not _is_accounted_for(edition, name)}
    reported = {(finding.sheet, _first_word(finding.subject)) for finding in left}
    for sheet, name, span in named:
        if name in others and (sheet, _first_word(name)) not in reported and not _heads(sheet, name):
            reported.add((sheet, _first_word(name)))
            message = (
                f"{edition.name(sheet)} speaks of {name} as if it were the Company, which is "
                f"{edition.carrier.rstrip('.')}. "
                "If the text was copied from another carrier's tariff, correct it."
            )
            yield Finding(name, sheet, message).in_sentence(span)


@memoize_by_text
def _acting(body: Body) -> tuple[tuple[str, Span], ...]:
    """The names of companies that do what the Company does."""
    text = body.plain
    acts = matches_at(_ACTING, text, word_offsets(text, *_ACT_OPENS))
    found = [_NAME_BEFORE.search(text, max(act.start() - 80, 0), act.start()) for act in acts]
    found += [_DEFINED_AS.match(text, span.start) for span in body.spans]
    found += matches_at(_NAMED_AFTER, text, word_offsets(text, *_LEADS))
    return tuple(
        (named["name"], Span(*named.span("name")))
        for named in found
        if named and _is_a_company(named["name"]) and not _NO_CARRIER.match(named["name"])
        if not _AS_ANOTHER.search(_sentence(text, named.start(), named.end()))
    )


def _sentence(text: str, start: int, end: int) -> str:
    before, after = text[max(start - _REACH, 0) : start], text[end : end + _REACH]
    return re.split(r"\n|(?<=[a-z]{4})\. ", before)[-1] + re.split(r"\n|(?<=[a-z]{4})\. ", after)[0]


def _is_a_company(name: str) -> bool:
    """By its last word, or by being one word that means nothing else."""
    is_coined = name.isalpha() and not (name.isupper() or name[:2].isupper() or is_word(name.lower()))
    return bool(_COMPANY_WORD.search(name) or _WELL_KNOWN.match(name)) or is_coined


def _first_word(name: str) -> str:
    return re.split(r"[ ,]", name.casefold())[0]


def _heads(sheet: Sheet, name: str) -> bool:
    """A sheet that was filed under an earlier name may keep it."""
    return (
        not sheet.drafted
        and sheet.masthead is not None
        and _first_word(name) in f"{sheet.masthead.carrier} {sheet.masthead.dba}".casefold()
    )


def _is_accounted_for(edition: Edition, name: str) -> bool:
    """Whether it is one of the carrier's own names or a service's, or the text says who else it is."""
    short = short_name(name).casefold()
    if any(
        short in own or own in short
        for own in (short_name(each).casefold() for each in (edition.carrier, edition.dba) if each)
    ):
        return True
    lines = [
        text
        for sheet in edition.sheets
        if short in sheet.text.casefold()
        for text in sheet.body.texts
        if short in text.casefold()
    ]
    own = {
        each.casefold()
        for known in (edition.carrier, edition.dba)
        if known
        for each in nicknames(lines, short_name(known))
    }
    is_a_service = any(
        short in start.title.casefold() for start in edition.outline.starts.values() if len(start.title) < 60
    )
    is_said = any(
        re.search(r"(?i)affiliat|subsidiar|underlying|concurr|connecting|incumbent|d/b/a|trade name|\bagent", line)
        for line in lines
    )
    return short in own or is_said or (is_a_service and not _COMPANY_WORD.search(name))


def _old_names(edition: Edition) -> Iterator[Finding]:
    """On a sheet that is headed by the new name. Those still headed by the old one were adopted as they are."""
    sheets = [*edition.sheets, *(sheet.previous for sheet in edition.sheets if sheet.previous)]
    olds = {(sheet.masthead.carrier, sheet.masthead.dba) for sheet in sheets if sheet.masthead}
    own = f"{edition.carrier} {edition.dba}".casefold()
    for old in sorted(each for each in olds if each[0] and short_name(each[0]).casefold() not in own):
        for sheet in standing(edition):
            if sheet.drafted or (sheet.masthead and sheet.masthead.carrier == edition.carrier):
                forms = [form for form in name_forms([sheet], old, (edition.carrier, edition.dba)) if form.is_sure]
                for form in [
                    form for form in forms if form.old.casefold() not in own and "adopt" not in sheet.body.folded
                ][:1]:
                    at = max(sheet.body.folded.find(form.old.casefold()), 0)
                    message = (
                        f"{edition.name(sheet)} still has the old name, “{form.old}”. The carrier is now "
                        f"{edition.carrier.rstrip('.')}."
                    )
                    yield Finding(form.old, sheet, message).in_sentence(
                        Span(at, min(at + len(form.old), len(sheet.body.plain)))
                    )
