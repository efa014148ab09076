"""The details of a past filing, as its cover letter and its sheets give them. What is not printed is left empty."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from apps.intake.reading.furniture.dates import DATE, parse_date
from apps.looseleaf.sheets import Sheet

_NUMBER = (
    r"(?:\ ?(?:nos?\b\.?|number|\#))?[:\ ]{0,3}(?P<number>[A-Z\d][\w./-]{0,38}\d[A-Z]{0,3}(?:-[A-Z]{1,3})?|\d)(?![\w/])"
)
_DOCKET = re.compile(rf"\b(?:docket|case|tracking|file(?=\ no)){_NUMBER}", re.VERBOSE | re.IGNORECASE)
_ADVICE = re.compile(rf"\b(?:advice(?:\ letter)?|transmittal){_NUMBER}", re.VERBOSE | re.IGNORECASE)
_DATE_LINE = re.compile(rf"^[^\S\n]*(?:dated?:\ )?({DATE})[^\S\n]*$", re.VERBOSE | re.IGNORECASE | re.MULTILINE)
_SUBJECT = re.compile(r"^[ \t]*(?:re|subject):[ \t]*(\S.*)$", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class PastDetails:
    """What is known of a filing that was made elsewhere."""

    title: str = ""
    issued: date | None = None
    effective: date | None = None
    docket: str = ""
    transmittal: str = ""


def read_details(letter: str, sheets: Sequence[Sheet]) -> PastDetails:
    """The dates are those of its newest sheets, since a file may hold older ones too."""
    effective = max(filter(None, (sheet.effective for sheet in sheets)), default=None)
    own = [sheet for sheet in sheets if sheet.effective == effective]
    issued = Counter(filter(None, (sheet.issued for sheet in own)))
    dated, subject = _DATE_LINE.search(letter), _SUBJECT.search(letter)
    texts = [letter, *(line for sheet in own for line in (*sheet.furniture, *sheet.stamps))]
    return PastDetails(
        title=" ".join(subject[1].split())[:200] if subject else "",
        issued=max(issued, key=issued.__getitem__, default=parse_date(dated[1]) if dated else None),
        effective=effective,
        docket=_first(_DOCKET, texts),
        transmittal=_first(_ADVICE, texts),
    )


def _first(pattern: re.Pattern[str], texts: Iterable[str]) -> str:
    return next((found["number"] for text in texts if (found := pattern.search(text))), "")
