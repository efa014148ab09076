"""The tokenizer of sheet labels: it finds the terms that a label is made of, wherever they stand in a line."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from apps.intake.reading.furniture.designations import DESIGNATION, INITIALS
from apps.looseleaf.numbering.numerals import NUMBER_WORD, from_number_words
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.text.body import LINE_CACHE_SIZE

_FLAGS = re.VERBOSE | re.IGNORECASE
_MAX_LINE_LENGTH = 260

_VERB = r"(?:cancel(?:s|l?ing)?|replac(?:es|ing)|super[sc]ed(?:es|ing)|in\ lieu\ of)"
_SHEET_WORD = r"(?:page|sheet|leaf|pg\b\.?)"
_NUMBER_WORD = r"(?:no\b\.?|nos\.|number|num\.|\#)"
_REVISED = r"(?:revised|revision|amended|rev\b\.?)"
_IN_FIGURES = r"\d{1,4}\s?(?:s\ ?t|n\ ?d|r\ ?d|t\ ?h|(?-i:d))\b"
_IN_WORDS = rf"{NUMBER_WORD}(?:(?:[\ -]{{0,2}}|\ and\ (?<=hundred\ and\ )){NUMBER_WORD}){{0,4}}\b"
_COUNT = rf"(?:{_IN_FIGURES}|{_IN_WORDS})"
_PART_WORD = r"""(?:rate\ schedule|service\ classification|section|sec\.|part|schedule|rate|rule|rider|chapter|article
                  |attachment|appendix|exhibit|volume|tab)"""
_IDENTIFIER = r"[a-z\d]{1,8}(?:\.\d{1,4}[a-z]?){0,4}(?:[-–][a-z\d]{1,8}(?:\.\d{1,4}){0,4}){0,4}"

_TERM = re.compile(
    rf"""(?:(?<![\w.])|(?<=revised)|(?<=original))(?:
        (?P<verb>{_VERB}(?:\ (?:and|&)\ {_VERB})?\b:?)
      | (?P<revision>
            (?:(?:{_COUNT}(?:\ revised)?\ ?(?:&|and|,)\ ){{0,5}}{_COUNT}
                (?:\s{{0,3}}{_REVISED}|\ original\b|(?=\ {_SHEET_WORD}\ {_NUMBER_WORD}))
              |(?<![^\t(:]\ )(?<![^\t(\ ])\d{{1,4}}\ ?{_REVISED}|(?<=[sg]\ )\d{{1,3}}\ revised)
            (?:\ (?:&|and)\ original|(?:\ of|\ to)?\ original|\ of(?=\ )|\ to(?=\ {_SHEET_WORD}))?
          | (?:original(?:\b|(?={_SHEET_WORD}))|orig\.)(?:\ revised)?
          | (?:release|revision|rev\b\.?|version)(?:\ {_NUMBER_WORD})?\ ?:?\s?(?!(?:19|20)\d\d)\d{{1,4}}(?![\w/-]|\.\d)
          | revised\b | (?:release|revision):)
      | (?P<title>title\ (?P<title_word>{_SHEET_WORD})(?:\ (?:no\.?\ ?)?(?P<title_number>\d{{1,2}})\b)?)
      | (?P<sheet>
            (?:(?:[a-z]{{2,5}}\.\ )?{INITIALS}\ ?)?
            (?:(?P<word>{_SHEET_WORD})s?(?![a-z]{{3}})\s?(?P<number_word>{_NUMBER_WORD})?
              |(?<=(?:ised|inal|sion)\ )(?P<bare_number_word>no\b\.?))
            [.:_]{{0,20}}\s{{0,2}}_{{0,20}}
            (?P<number>(?:(?-i:(?!OF|AND|NO|REV)[A-Z][A-Z-]{{0,10}})\ (?=\d))?{_IDENTIFIER}
                       (?:\ [-–]\ \d{{1,3}}(?:\.\d{{1,3}})?(?=\t|$))?(?:\ ?\([a-z]\)(?=\t|$))?)?
            (?P<total>\ of\ \d{{1,4}}\b)?)
      | (?P<part>(?P<part_word>{_PART_WORD})\ (?:{_NUMBER_WORD}:?\s?|:\s?)?
            (?P<part_number>(?=[a-z.-]{{0,8}}\d|(?-i:[A-Z]{{1,4}})\b){_IDENTIFIER})(?:\([a-z]\))?(?!\w))
    )""",
    _FLAGS,
)
_SIGN = re.compile(
    r"page|sheet|leaf|pg|cancel|replac|super|lieu|rev|orig|releas|amend|versi|no|#|sec|part|sched|rate|rule|rider|chap"
    r"|artic|attach|append|exhib|volum|tab"
)
_IN_A_SENTENCE = re.compile(
    r"\b(?:on|to|from|in|of|at|see|per|the|this|a|is|and|or|thru|through|under|example,)\s\(?$", re.IGNORECASE
)
_COUNTS = re.compile(rf"\d+|{_IN_WORDS}", _FLAGS)
_TOUCHING = re.compile(r"[\s,;:()\[\]{}_–-]*")


class TermKind(Enum):
    VERB = auto()  # Cancels
    REVISION = auto()  # 3rd Revised, Release 3
    SHEET = auto()  # Sheet No. 14, Page 1 of 3
    PART = auto()  # Section 5, Rate Schedule No. 301
    DESIGNATION = auto()  # P.S.C. No. 2


class LabelTerm(NamedTuple):
    """One token of a label."""

    kind: TermKind
    text: str
    start: int
    end: int
    word: str = ""  # Sheet, Section
    value: str = ""  # the number that follows the word, as printed
    revision: int | None = None
    number: SheetNumber | None = None
    number_word: str = ""
    of_total: bool = False  # Page 1 of 3
    line: int = 0  # which line of the header it stands on


@lru_cache(LINE_CACHE_SIZE)
def terms_in(text: str) -> tuple[LabelTerm, ...]:
    """The line's terms from left to right, without those that a sentence only mentions: "continued on Page 5"."""
    if len(text) > _MAX_LINE_LENGTH or not _SIGN.search(text.lower()):
        return ()
    terms: list[LabelTerm] = []
    end, mentioned = 0, False
    for term in _scan(text):
        between = text[end : term.start]
        if not (end and touch(between) and "\t" not in between):
            mentioned = term.kind is not TermKind.DESIGNATION and _IN_A_SENTENCE.search(between) is not None
        terms += [] if mentioned else [term]
        end = term.end
    return tuple(terms)


def touch(between: str) -> bool:
    """Whether only spaces and punctuation stand between two terms."""
    return _TOUCHING.fullmatch(between) is not None


def _scan(text: str) -> Iterator[LabelTerm]:
    position = 0
    for designation in [*DESIGNATION.finditer(text), None]:
        limit = designation.start() if designation else len(text)
        while match := _TERM.search(text, position, limit):
            term = _term(match)
            position = term.end if term else match.start() + 1
            if term:
                yield term
        if designation:
            position = designation.end()
            yield LabelTerm(
                TermKind.DESIGNATION, designation[0], *designation.span(), "No.", designation["number"] or ""
            )


def _term(match: re.Match[str]) -> LabelTerm | None:
    text, (start, end) = match[0], match.span()
    if match["verb"]:
        return LabelTerm(TermKind.VERB, text.rstrip(":"), start, end)
    if match["revision"]:
        counts = [int(count) if count.isdigit() else from_number_words(count) for count in _COUNTS.findall(text)]
        revision = max(counts) if counts else 0 if text[:4].casefold() == "orig" else None
        return LabelTerm(TermKind.REVISION, text, start, end, revision=revision)
    if match["title"]:
        number = SheetNumber.read(f"Title {match['title_number'] or ''}")
        return LabelTerm(TermKind.SHEET, text, start, end, match["title_word"].title(), number=number)
    if match["part"]:
        value = match["part_number"].upper().replace("–", "-")
        return LabelTerm(TermKind.PART, text, start, end, match["part_word"].title(), value)
    return _sheet_term(match)


def _sheet_term(match: re.Match[str]) -> LabelTerm | None:
    """With no number it is a term only as a form's blank: "Sheet No. ____"."""
    number_word = (match["number_word"] or match["bare_number_word"] or "").casefold().rstrip(".")
    number_word = {"no": "No.", "number": "Number"}.get(number_word, "")
    word, value = (match["word"] or "").title(), match["number"] or ""
    number = SheetNumber.read(re.sub(r" ?\((\w)\)| ?[-–] ?", lambda found: found[1] or "-", value))
    if number is not None and not (" " in value[:12] and value[0].isalpha() and not number_word):
        total = match["total"] is not None
        return LabelTerm(TermKind.SHEET, match[0], *match.span(), word, value, None, number, number_word, total)
    if not (word and number_word):
        return None
    start, end = match.start(), match.end("number_word")
    return LabelTerm(TermKind.SHEET, match.string[start:end], start, end, word, number_word=number_word)
