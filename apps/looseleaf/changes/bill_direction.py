"""A classifier of amounts, by the words around them: whether more raises the customer's bill or lowers it."""

import re
from enum import Enum, auto
from typing import NamedTuple

from apps.looseleaf.changes.quantities import QuantityKind


class BillDirection(Enum):
    """What a larger amount does to the customer's bill."""

    CHARGE = auto()  # larger is an increase
    BENEFIT = auto()  # larger is a reduction
    UNCLEAR = auto()


class AmountContext(NamedTuple):
    """The words around an amount, nearest first."""

    before: str  # in its sentence or cell, since the amount before it
    after: str
    sentence: str
    column: str = ""
    row: str = ""
    above: tuple[str, ...] = ()  # the words that introduce it, then its heading


def _pattern(words: str) -> re.Pattern[str]:
    return re.compile(words, re.VERBOSE | re.IGNORECASE)


_BENEFITS = r"discounts?|credit(?:s|ed)?|allowances?|rebates?|refund(?:s|ed)?|reductions?|savings?|bonus|waivers?"
_CHARGES = r"(?:sur)?charge[sd]?|fees?|prices?|costs?|penalty|deposits?|tax(?:es)?|assess\w*|late\ payments?|past\ due"
_CUE = _pattern(
    rf"""\b(?:(?P<benefit>{_BENEFITS}|(?:reduced|discounted|lowered)\ by|discounted(?=\W*$)|waives?|save)
            |(?P<charge>{_CHARGES}|pay|not\ paid|overdue|unpaid|delinquent)
            |(?P<rate>rates?|billed|per\ min(?:ute)?))\b"""
)
_LOOK_ALIKE = _pattern(
    rf"""\bcredit[ /-](?:or\ \w+\ |debit\ )?(?:cards?|checks?|reports?|history|ratings?|worth\w+|approval|applications?)
        |\b(?:after|before|without|excluding|no|net\ of|not\ eligible\ for)\ (?:\w+\ ){{0,2}}(?:{_BENEFITS})\b
        |\b(?:establish\w*|letter)\ (?:of\ )?credit\b|\bnon-?\ ?(?:discount|refund)\w*
        |\brates\ (?:and|&)\ charges\W*$"""
)
_PLAN_NAME = _pattern(r"\b(?:discount|savings?|bonus)\ (?:\w+\ )?(?:plans?|services?|programs?|packages?|calling)\b")
_NAMED_AFTER = _pattern(
    rf"""[ )]*(?:(?:monthly|one-time|annual|usage|bill|invoice|service|volume|term|late|payment|promotional)\ ){{0,2}}
        (?:(?P<benefit>{_BENEFITS}|off(?![ -]?peak)|less)|{_CHARGES})\b"""
)
_PRICED = _pattern(
    r"""\ban?\ (?:\w+[ -]){0,3}(?:fee|(?:sur)?charge)\ of\ [\w -]{0,30}\(?$
        |(?:^|(?m:^)(?>.*?\b(?:minutes|calls|usage)\b).*)
         (?<!eligible)(?<!qualify)(?<!credit)\ for\ (?:only\ |just\ )?$"""
)
_SHARE = _pattern(r"\ of\ (?:\w+\ ){0,8}(?:traffic|usage|calls|minutes)\ (?:is|are|must)\b")
_LIMIT_BEFORE = _pattern(
    r"""\b(?:over|above|under|below|exceed(?:s|ing)?|in\ excess\ of|(?:more|less|greater)\ than|at\ least|between
          |reach(?:es)?|spends?|commit\w*(?:\ \w+){0,2})\ ?$"""
)
_CAP = _pattern(r"\b(?:not|no)\b(?:\ \w+){0,3}\ (?:exceed|more\ than|less\ than)\ ?$")
_LIMIT_AFTER = _pattern(r"\ ?(?:\+|(?:or|and)\ (?:more|less|over|above|greater|higher)\b)")
_LIMIT_HEADING = _pattern(
    r"\b(?:volume|commitment|requirement|threshold|revenue|spend\w*|level|value|denomination|from|to)\W*$"
)
_NO_BILL = _pattern(r"\bliab\w+|\bdamages\b|\binsurance\b|(?m:^)(?=.*\binterest\b).*\bdeposits?\b")
_INCLUDED = _pattern(r"(?<!toll[ -])\b(?:free|includ(?:es?|ed)|allowances?|allotment|block\ of|bonus)\b")
_TIMING = _pattern(
    r"\b(?:increment(?:s|al)?|minimum|round(?:ed|ing)|(?:initial|additional|billing)\ (?:period|interval)s?)\b"
)
_MINIMUM_PERIOD = _pattern(r"\bminimum\ (?:\w+\ ){0,2}(?:period|term|charge|billing)\b")
_GIVEN = _pattern(r"(?<!toll[ -])\bfree\b")
_KIND_OF_CALL = _pattern(r"(?:[79]00|8(?:00|88|77|66|55|44|33)|976|[2-9]11)\ calls?")
_BOUGHT = _pattern(r"\b(?:per|each|first|initial|additional)\ $")  # "$.10 per 30 seconds"


def bill_direction(kind: QuantityKind, printed: str, setting: AmountContext) -> BillDirection | None:
    """An amount's direction, or None if it has no bearing on a bill, like the 30 days of a notice."""
    if kind not in (QuantityKind.MONEY, QuantityKind.PERCENT):
        return _of_measure(kind, printed, setting)
    before = setting.before
    if is_limit(before, setting.after) or _LIMIT_HEADING.search(setting.column):
        return BillDirection.UNCLEAR
    if named := _NAMED_AFTER.match(_LOOK_ALIKE.sub("", setting.after)):
        return BillDirection.BENEFIT if named["benefit"] else BillDirection.CHARGE
    if _PRICED.search(before):
        return BillDirection.CHARGE
    if _SHARE.match(setting.after) and not _cues(before, kind):
        return BillDirection.UNCLEAR
    if _NO_BILL.search(setting.sentence) and not re.search(r"\b(?:charge|fee)s?\b", setting.sentence, re.IGNORECASE):
        return BillDirection.UNCLEAR
    return (
        _of_clause(_cues(before, kind))
        or _of_cell(kind, setting)
        or _of_clause(_cues(setting.sentence, kind), whole=True)
        or _of_headings(kind, printed, setting)
    )


def is_limit(before: str, after: str) -> bool:
    """Whether the words around an amount make it a threshold, as in "over $50" or "$50 or more"."""
    return bool((_LIMIT_BEFORE.search(before) and not _CAP.search(before)) or _LIMIT_AFTER.match(after))


def name_after(after: str) -> str:
    """What an amount is called by the words that follow it, as in "a $5 monthly fee"."""
    named = _NAMED_AFTER.match(_LOOK_ALIKE.sub("", after))
    return named[0].strip(" )") if named and " " in named[0].strip(" )") else ""


def _cues(words: str, kind: QuantityKind) -> list[BillDirection]:
    """A percentage's "rate" may be of discount, and a plan named for its savings still has a price."""
    words = _LOOK_ALIKE.sub("", words)
    return [
        BillDirection.BENEFIT if found["benefit"] else BillDirection.CHARGE
        for found in _CUE.finditer(_PLAN_NAME.sub("", words) if kind is QuantityKind.MONEY else words)
        if kind is QuantityKind.MONEY or not found["rate"]
    ]


def _of_clause(cues: list[BillDirection], *, whole: bool = False) -> BillDirection | None:
    """In "a discount on the charge of $5", the sum may be either."""
    if len(set(cues)) > 1 and (whole or cues[-1] is BillDirection.CHARGE):
        return BillDirection.UNCLEAR
    return cues[-1] if cues else None


def _of_cell(kind: QuantityKind, setting: AmountContext) -> BillDirection | None:
    """A name ends in the word that says what it is, once "per line" and the like are left off."""
    column, row = (
        _cues(re.split(r"(?i)\W(?:per|on|for|off)\b", name)[0], kind) or _cues(name, kind)
        for name in (setting.column, setting.row)
    )
    named = column[-1:] + row[-1:]
    return BillDirection.BENEFIT if BillDirection.BENEFIT in named else named[0] if named else None


def _of_headings(kind: QuantityKind, printed: str, setting: AmountContext) -> BillDirection:
    for words in setting.above:
        if cues := set(_cues(words, kind)):
            if kind is QuantityKind.PERCENT and BillDirection.BENEFIT in cues:
                return BillDirection.BENEFIT
            is_usage_rate = kind is QuantityKind.MONEY and re.search(r"\.\d{3}", printed)
            return (
                BillDirection.UNCLEAR
                if len(cues) > 1 or (is_usage_rate and BillDirection.BENEFIT in cues)
                else cues.pop()
            )
    return BillDirection.CHARGE if kind is QuantityKind.MONEY else BillDirection.UNCLEAR


def _of_measure(kind: QuantityKind, printed: str, setting: AmountContext) -> BillDirection | None:
    clause = f"{setting.before} {printed} {setting.after[:30]}"
    if _KIND_OF_CALL.fullmatch(printed) and not _INCLUDED.search(setting.before[-15:]):
        return None
    if kind is QuantityKind.PERIOD:
        if _GIVEN.search(f"{setting.before[-12:]}{printed}{setting.after[:18]}"):
            return BillDirection.BENEFIT
        return BillDirection.CHARGE if _MINIMUM_PERIOD.search(f"{clause} {setting.column} {setting.row}") else None
    for words in (setting.before + printed, clause, setting.column, setting.row, setting.sentence):
        included, timing = _INCLUDED.search(words), kind is QuantityKind.CALL_TIME and _TIMING.search(words)
        if included or timing:
            return (
                BillDirection.UNCLEAR
                if included and timing
                else BillDirection.BENEFIT
                if included
                else BillDirection.CHARGE
            )
    if kind is QuantityKind.COUNT:
        return BillDirection.UNCLEAR if _CUE.search(setting.sentence) else None
    if not _BOUGHT.search(setting.before) and any(map(_TIMING.search, setting.above)):
        return BillDirection.CHARGE
    return BillDirection.UNCLEAR
