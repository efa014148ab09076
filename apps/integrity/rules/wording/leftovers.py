"""Rules on what should not be on a sheet in effect: drafting matter, and a commission's CANCELLED stamp."""

import re
from collections import defaultdict
from collections.abc import Iterator

from apps.integrity.rules.base import Finding, Severity, name_sheets, rule
from apps.integrity.rules.wording.places import standing
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, Span

_CUES = (
    "[",
    "<<",
    "{{",
    "tbd",
    "t.b.d",
    "tba",
    "tbc",
    "xx",
    "todo",
    "??",
    "lorem",
    "be determined",
    "fixme",
    "insert ",
)
_ORDER = (
    r"(?i:insert|enter|add|confirm|check|verify|update|fill\ in|need|specify|note\ to|draft(?:ing|er's)\ note"
    r"|to\ come|to\ be\ )"
)
_BLANK = (
    r"(?i:(?:(?:effective|issue|start|end|company|carrier|new)\ )?(?:date|amount|rate|price|name|state|number)"
    r"|company|carrier)"
)
_PLACEHOLDER = re.compile(
    rf"""[\[<{{]{{1,2}}\ ?(?:{_ORDER}[^\]>}}\n]{{0,120}}|(?P<blank>{_BLANK})|[●•?]{{1,4}})\ ?[\]>}}]{{1,2}}
        |(?<![\w-])(?:TB[DC]|T\.B\.D|TODO|FIXME
            |TO\ BE\ DETERMINED(?=\W*$)|INSERT\ [A-Z ]{{3,40}}HERE)(?![\w-])
        |(?:\$|(?:\b(?:is|of|on|be|date:?)|\t)\ ?)(?:TBA|tbd)\b
        |\$\ ?[\d,]{{0,6}}\.?[xX]\.?[xX]{{1,5}}(?:\.[xX]{{1,5}})?\b(?!,X)
        |(?<![\w)/.,$-])(?<![\d)]\ )(?<!XX\ )
            (?:XX/XX/(?:XX|20)XX|20XX|[Xx]{{3,6}}|XX(?=%|,\ 20|\ (?:days|months|percent)))(?![\w/-]|[ ,]XX)
        |\?{{3,}}|(?i:lorem\ ipsum)""",
    re.VERBOSE | re.MULTILINE,
)
_OTHER_BLANK = re.compile(r"\[\w[^\]\n]{0,60}/[^\]\n]{1,60}\]|\[(?:[Tt]he|[Yy]our) ")  # like [electric/gas]
_DIALED = re.compile(
    r"\b(?:dial\w*|codes?|digits?|NPA|NXX|prefix|format|where|represents?|rated|adult|article|chapter|title)\b", re.I
)
_CANCELLED = re.compile(r"\bCANCELL?ED\b", re.IGNORECASE)


@rule("placeholder", Severity.WARNING, "Drafting matter left in", in_draft=Severity.ERROR, on_wording=True)
def placeholders(edition: Edition) -> Iterator[Finding]:
    """No "[INSERT DATE]", "TBD" or "XXX" is left in the text. A form may have its blanks."""
    for sheet in standing(edition):
        for span in _placeholders(sheet):
            words = sheet.body.plain[span.start : span.end].strip()
            message = f"{edition.name(sheet)} still says “{words}”. Put in the words that are meant."
            yield Finding(words, sheet, message).in_sentence(span)


@memoize_by_text
def _placeholders(body: Body) -> tuple[Span, ...]:
    if not body.mentions(*_CUES):
        return ()
    found = []
    is_a_form = body.mentions("____", "signature") or len(_OTHER_BLANK.findall(body.plain)) > 1
    for span, text in zip(body.spans, body.texts, strict=True):
        for each in _PLACEHOLDER.finditer(text) if any(map(text.lower().__contains__, _CUES)) else ():
            is_a_number = each[0].upper().startswith("XXX") and _DIALED.search(
                text[max(each.start() - 80, 0) : each.end() + 60]
            )
            if not (is_a_number or (is_a_form and (each["blank"] or "name" in each[0].lower()))):
                found.append(Span(span.start + each.start(), span.start + each.end()))
    return tuple(found)


@rule("tariff-cancelled", Severity.WARNING, "Stamped as cancelled", on_wording=True)
def cancelled_stamps(edition: Edition) -> Iterator[Finding]:
    """No sheet that is held to be in effect bears a commission's CANCELLED stamp."""
    stamped: defaultdict[str, list[Sheet]] = defaultdict(list)
    for sheet in edition.by_number.values():
        for index, stamp in enumerate(sheet.stamps if not (sheet.drafted or sheet.left_in) else ()):
            if _CANCELLED.search(stamp):
                stamped[" ".join(" ".join(sheet.stamps[index : index + 2]).split())].append(sheet)
                break
    for stamp, sheets in stamped.items():
        message = (
            f"The stamp “{stamp}” is on {name_sheets(edition, sheets)}, which the record holds to be in effect. "
            "Ask the commission whether it cancelled them, or the whole tariff."
        )
        yield Finding(stamp, sheets[0], message, stamp)
