"""Tests of what one line looks like: part of a header, a footer or a stamp, or something beside those."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from apps.intake.reading.furniture.dates import DATE, MONTH, take_dates
from apps.intake.reading.furniture.designations import DESIGNATION
from apps.intake.reading.furniture.headers import CancelsClause, SheetLabel, take_cancels, take_label
from apps.intake.reading.furniture.terms import TermKind, terms_in, touch
from apps.looseleaf.states import REGULATOR, STATE_NAME
from apps.looseleaf.text.body import LINE_CACHE_SIZE
from apps.looseleaf.text.headings import is_continued

_FLAGS = re.VERBOSE | re.IGNORECASE
_MAX_LENGTH = 260

COMPANY_SUFFIX = r"(?:inc|incorporated|l\.?l\.?c|corp|corporation|company|co|l\.?l\.?p|l\.?p|ltd|cooperative)\b\.?"
_WORTH_A_LOOK = re.compile(
    r"page|sheet|leaf|pg|revis|issu|effective|date|filed|submitted| after |cancel|replac|super|lieu|by:"
)
_AUTHORITY = re.compile(
    r"""\(?(?:(?:filed|issued|approved|authorized|accepted|effective)
            \ (?:pursuant|under|in\ (?:accordance|compliance)|per
                |(?:by|with)\ (?:the\ )?(?:authority|order|commission)|to\ comply)
           |(?:[\w.]{2,12}\ )?authori(?:ty|zation)\ ?:
           |(?:pursuant\ to|(?:by|under)\ (?:the\ )?authority\ of)\ .{0,80}\b(?:order|docket|case)
           |(?:[\w.]{2,9}\ )?(?:docket|advice|transmittal|decision|resolution|cause|case|order)
                (?:\ letter)?(?:\ (?:nos?\b\.?|number|\#)|:|\s[a-z-]{0,6}\d|$))""",
    _FLAGS,
)
_ISSUER = re.compile(r"\b(?:issued\s+by\b\ ?:?|issuing\ officer\ ?:)\s*|^by:\s*", _FLAGS)
_SENTENCE_WORD = re.compile(
    r"""\b(?:the|is|are|was|will|would|shall|may|be|on|which|that|this|these
          |example|see|appears?|found|from|between|apply)\b""",
    _FLAGS,
)
_AMOUNT = re.compile(r"[$%¢]|(?<![\d.])0?\.\d{2}")
_CASE = r"(?:(?:by|in|per)\ )?(?:docket|case|order)\b.{0,40}|[a-z]{2,3}-[\w-]{5,20}"
_STAMP = re.compile(
    rf"""(?:(?:accepted\ for\ filing|approved(?:\s+effective)?|cancell?ed|filed|received|rec'd)
            (?:[\s:-]+(?:{DATE}|{MONTH}[\d\ ]{{5,10}}|{_CASE})){{0,4}}
          |office\ of\ the\ secretary|{MONTH}\ [\d-]?\ ?\d\ \d{{4}})""",
    _FLAGS,
)
_BY_A_STAMP = re.compile(
    rf"""(?:{STATE_NAME}\ ?)?(?:{REGULATOR}|public(?:\ service|\ utilities)?|(?:service\ |utilities\ )?commission)
        |(?:(?:docket|case|order|file)\ (?:no\.\ )?)?(?:[a-z]{{2,3}}-[\w-]{{5,20}}[;,]?\ ?){{1,3}}
        |(?:docket|case|order)\ no\.\ [\w-]{{3,20}}|{DATE}|(?:per\ )?o\.n\.\ \d+|.{{0,20}}\ secretary""",
    _FLAGS,
)
_TOWN = re.compile(rf"[a-z .]{{3,25}}, {STATE_NAME}", re.IGNORECASE)
_OFFICER = re.compile(
    r"\b(?:president|manager|director|counsel|officer|secretary|treasurer|regulatory|administrator|ceo|cfo|coo|v\.?p)\b",
    re.IGNORECASE,
)
_STREET = r"street|st|road|rd|avenue|ave|boulevard|blvd|drive|dr|way|lane|parkway|pkwy|plaza|row|court|place|circle"
_STATE_AND_ZIP = rf"\b(?:{STATE_NAME}|[a-z]{{2}}),?\s\d{{5}}(?:-\d{{4}})?\b"
_ADDRESS = re.compile(
    rf"""\b\d{{1,6}}\ (?:[\w.']+\ ){{0,4}}(?:{_STREET}|highway|hwy|square|center)\b
        |\b(?:suite|floor|p\.?\ ?o\.?\ box)\b|{_STATE_AND_ZIP}|^(?:tele)?phone\b""",
    _FLAGS,
)
_ADDRESS_END = re.compile(rf"{_STATE_AND_ZIP}$", _FLAGS)
_COMPANY = re.compile(rf"\w,? {COMPANY_SUFFIX}(?:$|,|\s+(?:d/?b/?a|f/?k/?a)|\t| [A-Z])|^d/?b/?a\b", re.IGNORECASE)
_FILE_CODE = re.compile(
    r"(?:\w{2,5}: ?)?[a-z]{2,5}-?\d{3,6}[a-z]?|(?:advice|transmittal|docket)(?: letter)? no\.? ?\S{1,20}", re.IGNORECASE
)
_MISREAD_SYMBOL = re.compile(r"\((?![IVX]{2})[A-Z]{2}\)")
_SECTION_ALONE = re.compile(r"(?:^|\t)section (\d{1,2})(?=[\t,]|\s*$|\s*[-–]\s*\t)", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class HeaderFields:
    """What a line of a header or footer says."""

    label: SheetLabel | None = None
    cancels: CancelsClause | None = None
    dates: dict[str, str] = field(default_factory=dict)
    issuer: str | None = None  # the words after "Issued by"
    rest: str = ""


@lru_cache(LINE_CACHE_SIZE)
def read_fields(text: str) -> HeaderFields | None:
    """The header fields of a line.

    None unless the line names the sheet, its dates or its issuer, and is no sentence about those.
    """
    if len(text) > _MAX_LENGTH or not _WORTH_A_LOOK.search(text.lower()):
        return None
    cancels, rest = take_cancels(text)
    label, rest = take_label(rest)
    dates, rest = take_dates(rest)
    issuer = None
    if (
        (by := _ISSUER.search(rest))
        and not is_authority(rest[by.start() :])
        and (by[0].rstrip().endswith(":") or not rest[: by.start()].strip())
    ):
        issuer, rest = re.sub(" +", " ", rest[by.end() :].strip()), rest[: by.start()]
    rest = rest.strip("\t ,-–")
    if label and label.revision is None and not dates and (not is_banner(rest) if rest else label.number.is_title):
        return None  # "TITLE SHEET" alone is a heading, and that sheet is as often numbered 1
    if (_SENTENCE_WORD.search(rest) and not is_banner(rest)) or _AMOUNT.search(rest) or rest in (".", ";"):
        return None
    if issuer and len(_SENTENCE_WORD.findall(issuer)) > 1:
        return None
    if cancels and cancels.unfinished and rest and not label and not is_banner(rest):
        return None
    return (
        HeaderFields(label, cancels, dates, issuer, rest) if label or cancels or dates or issuer is not None else None
    )


@lru_cache(LINE_CACHE_SIZE)
def is_label_part(text: str) -> bool:
    """Whether a cell of the line holds nothing but terms of a label: "Part B Section 1", "Second Revision"."""
    return any(map(_is_all_terms, text.split("\t"))) and not _AMOUNT.search(without_terms(text))


def without_terms(text: str) -> str:
    for term in reversed(terms_in(text)):
        text = f"{text[: term.start]} {text[term.end :]}"
    return text


def _is_all_terms(cell: str) -> bool:
    return any(term.kind is not TermKind.DESIGNATION for term in terms_in(cell)) and touch(without_terms(cell))


@lru_cache(LINE_CACHE_SIZE)
def is_authority(text: str) -> bool:
    """Whether a cell of the line names the order, docket or advice letter under which the sheet was filed."""
    return any(_AUTHORITY.match(cell.strip()) for cell in text.split("\t"))


@lru_cache(LINE_CACHE_SIZE)
def is_stamp(text: str) -> bool:
    return len(text) < 90 and _STAMP.fullmatch(text.strip()) is not None


def stands_by_a_stamp(text: str) -> bool:
    return len(text) < 70 and _BY_A_STAMP.fullmatch(text.strip()) is not None


def is_town(text: str) -> bool:
    return len(text) < 50 and _TOWN.fullmatch(text) is not None


@lru_cache(LINE_CACHE_SIZE)
def names_an_issuer(text: str) -> bool:
    """Whether the line has an officer's title or a postal address."""
    return _is_phrase(text) and (_OFFICER.search(text) is not None or _ADDRESS.search(text) is not None)


@lru_cache(LINE_CACHE_SIZE)
def is_banner(text: str) -> bool:
    """Whether the line is the carrier's name, the designation, or the section that the sheet is numbered within."""
    return _is_phrase(text) and bool(_COMPANY.search(text) or DESIGNATION.search(text) or _SECTION_ALONE.search(text))


def names_a_company(text: str) -> bool:
    return _is_phrase(text) and _COMPANY.search(text) is not None


@lru_cache(LINE_CACHE_SIZE)
def is_masthead(text: str) -> bool:
    """The carrier's name or the tariff's designation."""
    return _is_phrase(text) and bool(_COMPANY.search(text) or DESIGNATION.search(text)) and not is_continued(text)


@lru_cache(LINE_CACHE_SIZE)
def ends_an_address(text: str) -> bool:
    return text[-4:].isdigit() and _ADDRESS_END.search(text[-40:]) is not None


def is_file_code(text: str) -> bool:
    return len(text) < 45 and _FILE_CODE.fullmatch(text) is not None


def is_misread_symbol(text: str) -> bool:
    """Whether it is a symbol that OCR misread, as it makes "(IN)" of a symbol with a bar by it."""
    return _MISREAD_SYMBOL.fullmatch(text) is not None


def section_named(text: str) -> int | None:
    match = _SECTION_ALONE.search(text)
    return int(match[1]) if match else None


def _is_phrase(text: str) -> bool:
    return (
        len(text) < 200
        and len(_SENTENCE_WORD.findall(text)) <= text.casefold().startswith("the ")
        and not _AMOUNT.search(text)
    )
