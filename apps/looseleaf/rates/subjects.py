"""The parser of what a rate in a sentence is for."""

import re

from apps.looseleaf.changes.bill_direction import name_after
from apps.looseleaf.rates.labels import clean_label
from apps.looseleaf.rates.steps import without_step
from apps.looseleaf.text.headings import is_title

_MAX_LENGTH = 12  # words
_SMALL = (
    r"(?:an?|the|any|each|this|that|such|of|to|for|and|or|by|on|in|at|with|is|are|be|will|shall|may|pays?|bears?|then)"
)
_CHARGE = r"(?:(?:sur)?charges?|fees?|rates?|factor|penalty|discount|credit|commitment|deposit|interest)"
_NAMED = re.compile(
    rf"""\b(?P<name>(?:(?!{_SMALL}\b)[\w'’/+-]+\ ){{0,5}}{_CHARGE}(?:\ for\ (?:[\w-]+\ ){{0,4}}[\w-]+)??)
         \ (?:of|is|are|at|(?:will|shall)\ be|equal\ to|in\ the\ amount\ of
             |at\ (?:an?|the)\ (?:rate|lesser)\ of)\ \(?$""",
    re.VERBOSE | re.IGNORECASE,
)
_RUN_IN = re.compile(r"([^:.]{3,60})(?::| [-–—]) ")
_LINKING = re.compile(
    rf"(?:(?: (?:{_SMALL}|charged|billed|priced|assessed|provided|based|equal|subject|amount)){{1,40}}"
    r"|(?<![ :=(.–—-]))[ :=(.–—-]*$",
    re.IGNORECASE,
)
_UNIT = re.compile(r"(?:/ ?\w+|(?:per|each|an?) \w+(?: (?!(?:per|each|an?) \w)\w+)?| )*+")
_ARTICLE = re.compile(r"^[\W]*(?:(?:an?|the|and|or|plus) )+", re.IGNORECASE)


def subject(before: str, after: str, beside: str) -> str:
    """What a rate is for.

    Its label if it has one, or else the charge that it names, or else the words that lead up to the rate.
    """
    label, trailing = clean_label(before), clean_label(beside).rstrip(".")
    unlinked = _LINKING.sub("", f" {label}").strip()
    if label and (before.rstrip().endswith(":") or (is_title(label) and unlinked == label.rstrip(" ."))):
        is_variant = trailing[:1].isupper() and is_title(trailing) and after.strip(" ;") == trailing
        return _short(f"{label}, {trailing}" if is_variant else label.rstrip(" ."))
    if (run_in := _RUN_IN.match(before)) and is_title(run_in[1]):
        return clean_label(run_in[1])
    if (named := _NAMED.search(before[-120:])) and " " in named["name"]:
        return named["name"]
    if name := name_after(after):
        return name
    words = _ARTICLE.sub("", _LINKING.sub("", f" {without_step(label)}").strip(" ,"))
    is_only_a_unit = _UNIT.fullmatch(trailing) is not None
    return _short(words) if " " in words or is_only_a_unit else " ".join(trailing.split()[:_MAX_LENGTH]) or words


def qualified(name: str, beside: str) -> str:
    """A rate's name with whom or what it is for, to tell it from others in the same sentence."""
    purpose = re.search(r"\b(?:for|on|during) .*", without_step(beside).rstrip(". "))
    return f"{name}, {' '.join(purpose[0].split()[:_MAX_LENGTH])}" if purpose and purpose[0] not in name else name


def _short(label: str) -> str:
    words = label.split()
    return " ".join(["…", *words[-_MAX_LENGTH:]]) if len(words) > _MAX_LENGTH else label
