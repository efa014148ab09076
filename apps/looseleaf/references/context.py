"""Tests of the words around a citation: whether it points into another document, or is only an example."""

import re

from apps.looseleaf.states import STATE_NAME

LIST_JOIN = r"(?:\s{0,3},\s{0,3}(?:(?:and|or)\s+)?|\s{1,3}(?:and/or|and|or|through|thru|to|&)\s+|\ ?[-–]\ ?)"

_FLAGS = re.VERBOSE | re.IGNORECASE
_TARIFF = r"(?:tariff|price\s+list|rate\s+schedule)"
_NAMES_ANOTHER = rf"""[\s,]{{0,3}}(?:no\b|number|[a-z]\.[a-z]\.|fcc|puc|psc|of\b(?!\s+this)|for\s+interstate
                                   |(?:on\s+file|filed)\s+with\s+the\s+(?:f\.?c\.?c|federal)|{STATE_NAME})"""
# As in "Section 5, Switched Access, of the interstate tariff".
_SECTION_TITLE = r"(?:,\s(?-i:[A-Z])[\w -]{1,50},|\s\([\w -]{4,50}\))"
_THIS_TARIFF = re.compile(
    rf"""{_SECTION_TITLE}?,?\s{{1,3}}(?:of|in)\s+
        (?:this|these
          |(?:the\s+|its\s+)?(?:(?:company|carrier)['’]s\s+)?(?:intrastate\s+)?{_TARIFF}\b(?!{_NAMES_ANOTHER})
          |the\s+(?:general\s+)?(?:rules\s+and\s+regulations|regulations)\b(?!{_NAMES_ANOTHER})
        )\b""",
    _FLAGS,
)

# The states' statutes and administrative codes.
_CODES = (
    "AAC", "ARM", "ARS", "ARSD", "CCR", "CGS", "CMR", "COMAR", "CRS", "CSR", "DCMR", "GL", "HAR", "HRS", "IAC",
    "IC", "ILCS", "KAR", "KRS", "KSA", "LAC", "MCA", "MCL", "MGL", "MRS", "MRSA", "NAC", "NCAC", "NCGS", "NDAC",
    "NDCC", "NJAC", "NJSA", "NMAC", "NMSA", "NRS", "NYCRR", "OAC", "OAR", "OCGA", "ORC", "ORS", "PSL", "PURA",
    "RC", "RCSA", "RCW", "RSA", "SDCL", "TAC", "TCA", "VAC", "VSA", "WAC",
)  # fmt: skip
_CODE_INITIALS = "(?-i:" + "|".join("".join(rf"{letter}\.?" for letter in code) for code in _CODES) + r")(?!\w)"
_DOCUMENT = r"""(?:act|code|statutes?|laws?|rules?|regulations|tariffs?|price\s+(?:list|guide)|agreement|contract|order
    |guide(?:book|lines)?|catalog|manual|handbook|title|chapter|constitution|ordinance|publication|document|standard
    |technical\s+reference|c\.?f\.?r|u\.?s\.?c|rsmo|idapa|f\.?c\.?c|p\.?[us]\.?c|neca|ansi|meca[bd]|[gt]r-\d+)\b"""
_NAME_WORD = r"(?:(?!(?:this|these|for|is|are|shall|will|may|which|in|to|by|or|any|applicable)\b)[\w.'’&/-]{1,30}\s+)"
_OWNED = r"(?:the\s+)?(?:[\w&]+\s+){0,2}\w+['’]s|its|tariff|neca"
_OF_A_DOCUMENT = re.compile(
    rf"""{_SECTION_TITLE}?,?\s{{1,3}}(?:of|in(?=\s+(?:{_OWNED})))\s+{_NAME_WORD}{{0,7}}?{_DOCUMENT}
       | [,\s(]{{1,3}}(?:rsmo|r\.s\.mo|f\.s\.|f\.a\.c|{_CODE_INITIALS}
                      |(?:{STATE_NAME}|revised|general|united\s+states)\s+(?:\w+\s+)?(?:statutes|laws|code)\b)""",
    _FLAGS,
)

_NUMBERED_DOCUMENT = rf"""
    (?:(?:{_TARIFF}|catalog|docket|order|case|rule|f\.?c\.?c|[pd]\.?[ust]\.?[ceu]|mo|r\.?i|{STATE_NAME})
       \.?,?\s+(?:no\.?|number)
      |title|chapter|part|rule|csr|ricr|docket|order
    )\s*\d(?:[\w.-]{{0,12}}\w)?(?:\(\w{{1,4}}\)){{0,4}}"""
_BODY_OF_LAW = rf"""
    (?:c\.?\s?f\.?\s?r\.?|u\.?s\.?c\.?(?:a\.?)?|rsmo\.?|idapa|r\.?i\.?g\.?l\.?|f\.a\.c\.?|stat\.?|ann\.?
      |(?:gen(?:eral|\.)?|revised|compiled|{STATE_NAME})\s+(?:laws|statutes)
      |(?:{STATE_NAME}|administrative|admin\.|revenue|electrical|bankruptcy|commercial|revised|states|utilities)\s+code
      |(?-i:[A-Z])[a-z]{{1,5}}\.\s?(?:admin\.\s)?code(?:\sregs\.)?|{_CODE_INITIALS}(?:\s?\d[\w.:-]{{0,14}})?
      |(?:act|p\.?\s?[al]\.?|public\s(?:act|law))\s\d[\w-]{{0,8}}
      |act(?:\s+of\s+\d{{4}})?|(?:commission|fcc)(?:['’]s)?\s+rules?)"""
_OTHER_TARIFF = rf"(?:interstate|federal|fcc|f\.c\.c\.|access|local|exchange|other)\s+(?:services?\s+)?{_TARIFF}"
_AFTER_A_DOCUMENT = re.compile(
    rf"\b(?:{_NUMBERED_DOCUMENT}|{_BODY_OF_LAW}|{_OTHER_TARIFF}),?\s?(?:at\s|in\s)?\(?\Z", _FLAGS
)
# Most citations follow one of these, and no document's name ends so.
_ORDINARY_LEAD_INS = (
    "ed in ",
    "forth in ",
    " on ",
    " to ",
    " under ",
    " see ",
    " with ",
    " of ",
    " from ",
    "ised ",
    "inal ",
)
_AFTER_THIS_TARIFF = re.compile(rf"\bthis\s+(?:\w+\s+){{0,3}}{_TARIFF},?\s?(?:at\s|in\s)?\(?\Z", _FLAGS)

# "of Schedule S", "of 2008 PA 295", "of the Supplier Terms"; "the LRT Tariff Section 3.9", "Rider 4, Section 2".
_OF_A_NAME = re.compile(r"\.?\s+of\s+(?:the\s+|its\s+)?(?:\w+['’]s\s+)?(?!Section|Compan|Carrier)(?:[A-Z]|\d{4}\b)")
_OF_ITS_OWN_TERMS = re.compile(r"\.?\s+of\s+the\s+Terms and Conditions\b(?! of| for)")
_AFTER_A_NAME = re.compile(
    r"""(?:\b(?!Th[ei]|Company|Carrier|Its|In\b|See\b)[A-Z][\w.&-]{0,30}
            \ (?:Tariff|Agreement|Manual|Code|Act|Guide|Schedule|Rules?)
          |\b(?:No\.|Schedule|Rider|Order|Act)\ [A-Z\d][\w.-]{0,10}|\d:\d+)
        ,?\s(?:(?:\w+\ Revised|Original)\ )?\Z""",
    re.VERBOSE,
)
# "Section 1.A of this Rule" counts from the rule, and not from the top of the tariff.
WITHIN_THIS_PART = re.compile(
    r"\.?\s+of\s+th(?:is|ese)\s+(?:rule|schedule|rider|section|part|article|rate)", re.IGNORECASE
)

# Lifeline names "Section 8" housing, and an exchange's boundary runs through the sections of a land survey.
_HOUSING = re.compile(
    r"""(?:housing|HUD|FPHA)\b[^.;\n]{0,30}section\s+8\b(?!\.\d)
       |section\s+8\W{1,3}(?:\w+\s+){0,2}(?:housing|vouchers?)""",
    _FLAGS,
)
_SURVEY = re.compile(r"\btownship\s+\d|\brange\s+\d+\s?[EW](?:[ae]st)?\b|\bT\.?\d+[NS]\b", _FLAGS)

_ABOUT_FORMAT = re.compile(
    r"""(?:page|sheet|paragraph|section)s?\s+(?:numbering|(?:are|is)\s+numbered)|numbering\s+sequence|revision\s+numbers?
       |levels\s+of\s+(?:paragraph|coding)|decimal\s+(?:is|will)|new\s+(?:page|sheet)
       |revised\s+(?:page|sheet)\s+(?:no\.\s)?[\d.]+\s+(?:cancels|replaces|would)""",
    _FLAGS,
)
_EXAMPLE = re.compile(r"example|e\.g\.|instance|would\s+be|such\s+as|(?:added|inserted)\s+between|cancels")
_NOT_SPELLING = re.compile(r"[\W_]+")
_FEDERAL = re.compile(r"interstate|federal|f\.?c\.?c", _FLAGS)


def is_external(text: str, start: int, end: int, designation: str) -> bool:
    """Whether the citation at text[start:end] is to a statute, a rule or another tariff."""
    before = text[max(0, start - 60) : start]
    if _THIS_TARIFF.match(text, end) or ("this" in before.lower() and _AFTER_THIS_TARIFF.search(before)):
        return False
    if end - start < 20 and _is_land_or_housing(text[start:end], before + text[start : end + 40]):
        return True
    if document := _OF_A_DOCUMENT.match(text, end):
        return not _is_own(text[end : document.end() + len(designation) + 4], designation)
    if before.endswith(_ORDINARY_LEAD_INS):
        return False
    return _AFTER_A_DOCUMENT.search(before) is not None and not _is_own(before[-len(designation) - 16 :], designation)


def may_be_external(text: str, start: int, end: int, designation: str) -> bool:
    """Whether the citation stands by the name of something, which may be another document or a part of this one."""
    before = text[max(0, start - 60) : start]
    if _THIS_TARIFF.match(text, end) or _OF_ITS_OWN_TERMS.match(text, end) or _AFTER_THIS_TARIFF.search(before):
        return False
    if _is_own(text[end : end + len(designation) + 12], designation) or _is_own(
        before[-len(designation) - 4 :], designation
    ):
        return False
    return bool(_OF_A_NAME.match(text, end) or _AFTER_A_NAME.search(before))


def is_numbering_example(text: str, start: int) -> bool:
    """Whether the citation is an example in the paragraph that explains the tariff's own numbering."""
    paragraph = text[max(text.rfind("\n", max(0, start - 800), start) + 1, start - 800) : start + 200].split("\n")[0]
    return _EXAMPLE.search(paragraph.lower()) is not None and _ABOUT_FORMAT.search(paragraph) is not None


def _is_land_or_housing(citation: str, around: str) -> bool:
    return "." not in citation and bool(_SURVEY.search(around) or (citation.endswith("8") and _HOUSING.search(around)))


def _is_own(words: str, designation: str) -> bool:
    """Whether the words name this very tariff: No. 1, but neither No. 12 nor the interstate No. 1."""
    own = _normalized(designation)
    if not own or own not in _normalized(words) or _FEDERAL.search(words):
        return False
    return not _normalized(words).partition(own)[2][:1].isdigit()


def _normalized(text: str) -> str:
    return _NOT_SPELLING.sub("", text).casefold()
