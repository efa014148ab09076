"""The parser of a sheet's issued and effective dates. A date that is not printed is never made up."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from apps.looseleaf.dates import printed_day

MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
DATE = rf"""(?:{MONTH}[.,]?\s?\d{{1,2}}(?:\ ?(?:st|nd|rd|th))?(?:\ ?[,.]\s?|\s)?\d{{4}}
              |(?<!cycle\ )\d{{1,2}}[\ -]{MONTH}\.?,?[\ -]\d{{4}}
              |\d{{4}}-\d\d-\d\d
              |\d{{1,2}}[/.-]\d{{1,2}}[/.-](?:\d{{4}}|\d\d))(?!\d)"""

_FLAGS = re.VERBOSE | re.IGNORECASE
# What may stand between "Effective" and its date: "for service rendered on and after".
_CONDITION = r"""(?:(?:for|with|on|and|or|after|from|as|of|the|all|to|in|by|beginning|starting|commencing|first|1st
                    |services?|bills?|billings?|billed|meters?|readings?|reads?|usage|calls|consumption|use|used
                    |rendered|furnished|provided|taken|made|(?-i:issued)|cycles?|periods?|month|day|date|and/or|&
                    |(?<=for\ )[a-z]{3,18}(?=\ service))[,:]?\ ){0,12}"""
_KEYWORD = re.compile(
    r"""(?<![a-z])(?:(?P<issued>date\ (?:of\ )?(?:issued?|filing)|issued?\ date|issued(?:\ on)?(?!\s+by)
                        |date\ filed|filing\ date|submitted|issue(?=\ ?:)|filed(?=:))
            |(?P<dated>dated)
            |(?P<effective>(?:date\ |(?:initial|proposed)\ )?effective(?:\ date)?
                           |(?<![^\t])(?-i:For)
                            (?=\ (?:service|bills|meter\ readings)\ (?:rendered\ )?on\ (?:and|or)\ after)))
        \b(?P<colon>\ ?:)?""",
    _FLAGS,
)
_VALUE = re.compile(
    rf"[\s_.]{{0,40}}(?P<condition>{_CONDITION})[\s_]{{0,20}}(?:(?P<date>{DATE})|not\ on\ record)?_*", _FLAGS
)
_RUNS_ON = re.compile(rf"{_CONDITION}(?P<date>{DATE})\.?", _FLAGS)
_WORDS_ONLY = re.compile(rf"[\s:]*{_CONDITION}", _FLAGS)
_BREAKS_OFF = re.compile(rf"\ ?(?=for\ |with\ ){_CONDITION}(?:on|and|or|after|rendered)(?=\t|$)", _FLAGS)
_OF_ANOTHER = re.compile(
    r"\b(?:orders?|docket|case|cause|decision|entry|resolution|authori\w+|pursuant|commission|approv\w+|accepted"
    r"|supersed\w+|cancel\w+|previous\w*|prior|originally)\b",
    re.IGNORECASE,
)
_DATES = re.compile(DATE, _FLAGS)
_PARTS = re.compile(r"\d+|[a-z]{3,}")


class _Field(NamedTuple):
    name: str  # issued or effective
    printed: str  # "" if left blank
    certain: bool  # False for "dated", and for what stands in a sentence about an order
    start: int
    end: int
    has_colon: bool


def read_dates(lines: Sequence[str]) -> dict[str, str]:
    """The "issued" and "effective" dates of a header and footer, as printed; "" where one is left blank.

    A date may stand a line below its caption or, on a ruled form, above it. Of two dates with one caption
    the later is this sheet's, and the other is that of the sheet that it cancels.
    """
    found: list[_Field] = []
    for index, text in enumerate(lines):
        for field in _fields(text):
            printed = field.printed or _beside_caption(field, lines, index)
            if printed or (field.certain and (field.has_colon or "_" in text[field.start : field.end])):
                found.append(field._replace(printed=printed))
    found.sort(key=lambda field: (field.certain, parse_date(field.printed) or date.min, bool(field.printed)))
    return {field.name: field.printed for field in found}


def take_dates(text: str) -> tuple[dict[str, str], str]:
    """The date fields of one line, as `read_dates` gives them, and the rest of the line."""
    fields = []
    for field in _fields(text):
        if not field.printed and field.certain and (words := _BREAKS_OFF.match(text, field.end)):
            fields.append(field._replace(end=words.end()))
        elif field.printed or field.has_colon or text[field.end - 1] == "_":
            fields.append(field)
    dates = {field.name: field.printed for field in reversed(fields)}
    for field in reversed(fields):
        text = f"{text[: field.start]}\t{text[field.end :]}"
    return dates, text


def dates_alone(text: str) -> list[str]:
    """The dates of a line that holds nothing else."""
    return [] if not text.rstrip()[-1:].isdigit() or _DATES.sub("", text).strip() else _DATES.findall(text)


@lru_cache(1024)
def parse_date(printed: str) -> date | None:
    """A match of DATE, month first as in the United States; None if there is no such day."""
    parts = _PARTS.findall(printed.casefold())
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4 and parts[0].isdigit():
        parts = [parts[1], parts[2], parts[0]]
    elif not parts[1].isdigit():
        parts = [parts[1], parts[0], parts[2]]
    try:
        return printed_day(*parts)
    except ValueError:
        return None


def _fields(text: str) -> Iterator[_Field]:
    position = 0
    while keyword := _KEYWORD.search(text, position):
        lead = text[position : keyword.start()].rpartition("\t")[2]
        value = _VALUE.match(text, keyword.end())
        assert value is not None
        position = value.end() if value["date"] or not value["condition"] else keyword.end()
        position = len(text[:position].rstrip("\t"))
        capitalized = keyword[0][0].isupper()
        of_another = _OF_ANOTHER.search(lead) is not None
        if keyword["dated"] and (of_another or not capitalized):
            continue
        if of_another and not (capitalized and (keyword["colon"] or any(map(str.isdigit, lead)))):
            continue
        certain = not keyword["dated"] and (capitalized or bool(keyword["colon"]))
        name = "effective" if keyword["effective"] else "issued"
        yield _Field(name, value["date"] or "", certain, keyword.start(), position, bool(keyword["colon"]))


def _beside_caption(field: _Field, lines: Sequence[str], index: int) -> str:
    """The date for a caption that has none after it, from the same column of a line nearby."""
    text = lines[index]
    rest = text[field.end :].partition("\t")[0].strip(" ._)")
    if not field.certain or (rest and not _WORDS_ONLY.fullmatch(f"{rest} ")):
        return ""
    captions = [each for each in _fields(text) if not each.printed]
    if not captions[1:] and (stacked := _under_stacked_captions(lines, index)):
        return stacked
    for near in (index + 1, index - 1, index + 2) if rest or not field.has_colon else (index + 1,):
        cells = lines[near].split("\t") if 0 <= near < len(lines) else []
        dates = [match["date"] for cell in cells if (match := _RUNS_ON.fullmatch(cell.strip()))]
        if len(dates) == len(captions) and not any(each.printed for each in _fields(lines[near]) if len(cells) < 3):
            return str(dates[captions.index(field)])
    return ""


def _under_stacked_captions(lines: Sequence[str], index: int) -> str:
    """OCR reads a row of two captions, and then the row of their dates, as four lines."""
    for first in (index, index - 1):
        four = lines[first : first + 4] if first >= 0 else ()
        if len(four) == 4 and all(map(_KEYWORD.fullmatch, four[:2])) and all(map(_DATES.fullmatch, four[2:])):
            return lines[index + 2]
    return ""
