"""What the words around a citation say: that it points into another document, or is only an example."""

import re

LIST_JOIN = r"(?:\s*,\s*(?:(?:and|or)\s+)?|\s+(?:and/or|and|or|through|thru|to|&)\s+|\ ?[-–]\ ?)"

_TARIFF = r"(?:tariff|price\s+list|rate\s+schedule)"
_THIS_TARIFF = re.compile(
    rf""",?\s+(?:of|in)\s+(?:this|these
        |(?:the|its)\s+(?:(?:company|carrier)['’]s\s+)?{_TARIFF}(?![\s,]*(?:no\b|number|[a-z]\.[a-z]\.|fcc|puc|psc|of\b|on\s+file)))\b""",
    re.VERBOSE | re.IGNORECASE,
)
_DOCUMENT = (
    r"(?:act|code|statutes?|laws|rules?|regulations|tariffs?|price\s+(?:list|guide)|agreement|contract|order|guide(?:book)?"
    r"|catalog|manual|title|chapter|constitution|ordinance|publication|c\.?f\.?r|u\.?s\.?c|rsmo|idapa|f\.?c\.?c)\b"
)
_OF_A_DOCUMENT = re.compile(
    rf"""
      ,?\s+(?:of|in(?=\s+(?:the\s+company['’]s|its|tariff)))\s+(?P<name>(?:(?!this\b|for\b|is\b|are\b|shall\b|will\b)[\w.'’&/-]+\s+){{0,7}}?{_DOCUMENT})
    | [,\s(]+(?:rsmo|r\.s\.mo|f\.s\.|f\.a\.c|et\.?\s+seq|(?:[a-z]+\s+){{1,3}}(?:statutes|(?:general\s+laws)|code(?=[.,;)]|\s+(?:and|or)\b)))
    """,
    re.VERBOSE | re.IGNORECASE,
)
_AFTER_A_DOCUMENT = re.compile(
    r"""(?:\b(?:no\.?|number|title|chapter|part|rule|csr|ricr|docket|order)\s*\d[\w.-]{0,12}
        |\b(?:c\.?\s?f\.?\s?r|u\.?s\.?c(?:\.?a)?|rsmo|idapa|r\.?i\.?g\.?l|f\.a\.c|stat|ann|code|laws|statutes|act(?:\s+of\s+\d{4})?
            |(?:interstate|federal|fcc|f\.c\.c\.|access|local|exchange|other)\s+(?:services?\s+)?tariff))
        (?:(?<=[a-z]\.[a-z])\.|(?<=stat)\.|(?<=ann)\.)?,?\s*(?:at\s+|in\s+)?\(?$""",
    re.VERBOSE | re.IGNORECASE,
)
_ABOUT_FORMAT = re.compile(r"numbering|numbered|revision\s+numbers?|levels\s+of|decimal", re.IGNORECASE)
_EXAMPLE = re.compile(
    r"example|e\.g\.|instance|would\s+be|such\s+as|(?:added|inserted)\s+between|cancels", re.IGNORECASE
)
_NOT_SPELLING = re.compile(r"[\W_]+")


def is_external(text: str, start: int, end: int, designation: str) -> bool:
    """Whether the citation at text[start:end] is to a statute, a rule or another tariff."""
    if _THIS_TARIFF.match(text, end):
        return False
    before = text[max(0, start - 60) : start]
    own = _spelling(designation)
    if document := _OF_A_DOCUMENT.match(text, end):
        return not (own and own in _spelling(text[end : document.end() + len(designation)]))
    return _AFTER_A_DOCUMENT.search(before) is not None and not (own and _spelling(before).endswith(own))


def is_specimen(text: str, start: int) -> bool:
    """Whether the citation is an example in the paragraph that explains the tariff's own numbering."""
    paragraph = text[max(text.rfind("\n", max(0, start - 800), start) + 1, start - 800) : start + 200].split("\n")[0]
    return _ABOUT_FORMAT.search(paragraph) is not None and _EXAMPLE.search(paragraph) is not None


def _spelling(text: str) -> str:
    return _NOT_SPELLING.sub("", text).casefold()
