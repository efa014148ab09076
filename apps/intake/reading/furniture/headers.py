"""A sheet's own name in its header: "3rd Revised Page 14, Cancels 2nd Revised Page 14"."""

import re
from dataclasses import dataclass

from apps.looseleaf.house_style import RevisionStyle
from apps.looseleaf.numbering.revisions import ORDINAL, REVISION_IN_HEADER, revision_number
from apps.looseleaf.numbering.sheet_numbers import NUMBERED_SHEET, SheetNumber

_WORD = r"(?:page|sheet|leaf)"
_NUMBER = rf"(?:{NUMBERED_SHEET}|title|[ivx]{{1,5}})(?![\w]|\.\d)"
_NAME = rf"""(?:(?P<title>title)\ (?P<title_word>{_WORD})(?:\ (?:no\.?\ ?)?(?P<title_number>\d{{1,2}})\b)?
               |(?P<word>{_WORD})\s?(?P<number_word>no\b\.?|number|\#)?:?\s?(?P<number>{_NUMBER}))"""
_FLAGS = re.VERBOSE | re.IGNORECASE

_RELEASE = r"(?:release|revision|rev\.?)(?:\ no\.)?:?\s?\d{1,4}\b"
_REVISION = rf"(?:{_RELEASE}|{REVISION_IN_HEADER})"
_REVISION_FIRST = re.compile(rf"(?<!\w)\(?(?P<revision>{REVISION_IN_HEADER})\)?\s+{_NAME}", _FLAGS)
_REVISION_LAST = re.compile(rf"\b{_NAME}(?:[\s,-]{{1,4}}(?P<revision>{_REVISION}))?", _FLAGS)
_REVISION_ALONE = re.compile(_REVISION, _FLAGS)

_VERB = r"(?:cancell?(?:s|ing)|replac(?:es|ing)|super[sc]ed(?:es|ing)|in\ lieu\ of)"
_TARIFF = r"p\.?\ ?[us]\.?\ ?c\.?[a-z.\ ]{0,12}no\.?\ ?\d{1,3},?\s+"
_NUMBERED = rf"\s?(?:no\b\.?|number)?\s?{_NUMBER}"
_CANCELS = re.compile(
    rf"""\b(?P<verb>{_VERB}(?:\ (?:and|&)\ {_VERB})?):?
         (?:\s+(?:{_TARIFF})?
               (?:all\ previous\ {_WORD}s
                 |(?P<revision>(?:{ORDINAL}(?:\ revised)?\ ?(?:&|and|,)\ ){{0,5}}{REVISION_IN_HEADER})
                    (?:\ (?:&|and)\ original)?(?:\s+(?:title\ )?{_WORD}s?(?:{_NUMBERED})?)?
                 |(?:{_WORD}{_NUMBERED}[\s,-]{{1,4}})?(?P<release>{_REVISION}))
           |$)""",
    _FLAGS,
)
_ORDINALS = re.compile(rf"{ORDINAL}|\d+|original", re.IGNORECASE)
_NUMBER_WORDS = {"no": "No.", "number": "Number"}


@dataclass(frozen=True, slots=True)
class Label:
    number: SheetNumber
    revision: int | None
    sheet_word: str
    number_word: str
    style: RevisionStyle | None  # an Original does not show it


@dataclass(frozen=True, slots=True)
class Cancels:
    revision: int | None
    verb: str
    unfinished: bool  # the word stands alone, and what it cancels is on the next line


def take_cancels(text: str) -> tuple[Cancels | None, str]:
    """What the line cancels, and the rest of the line. Of "5th & 4th Revised", the later one counts."""
    match = _CANCELS.search(text)
    if match is None:
        return None, text
    named = _ORDINALS.findall(match["revision"] or match["release"] or "")
    verb = match["verb"].title().replace(" And ", " and ").replace(" Of", " of")
    cancels = Cancels(max(map(revision_number, named), default=None), verb, match.end("verb") >= match.end() - 1)
    return cancels, _without(match)


def take_label(text: str) -> tuple[Label | None, str]:
    match = _REVISION_FIRST.search(text) or _REVISION_LAST.search(text)
    if match is None:
        return None, text
    number = SheetNumber.read(f"Title {match['title_number'] or ''}" if match["title"] else match["number"])
    if number is None:
        return None, text
    printed = match["revision"]
    revision = revision_number(printed) if printed else None
    number_word = _NUMBER_WORDS.get((match["number_word"] or "").casefold().rstrip("."), "")
    word = (match["word"] or match["title_word"]).title()
    return Label(number, revision, word, number_word, _style(printed) if printed else None), _without(match)


def revision_alone(text: str) -> int | None:
    """The revision on a line of its own, under "Page 14"."""
    return revision_number(text) if _REVISION_ALONE.fullmatch(text) else None


def _style(printed: str) -> RevisionStyle | None:
    if printed[-1].isdigit():
        return RevisionStyle.RELEASE
    if printed[0].isdigit():
        return RevisionStyle.FIGURES
    return RevisionStyle.WORDS if revision_number(printed) else None


def _without(match: re.Match[str]) -> str:
    return f"{match.string[: match.start()]}\t{match.string[match.end() :]}"
