"""The issued and effective dates of a header or footer. A date that is not printed is never made up."""

import re
from datetime import date
from functools import lru_cache

from apps.looseleaf.dates import printed_day

MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
DATE = rf"""(?:{MONTH}\.?\s?\d{{1,2}}(?:\ ?(?:st|nd|rd|th))?\ ?[,.]?\s?\d{{4}}
              |\d{{1,2}}[\ -]{MONTH}\.?,?[\ -]\d{{4}}
              |\d{{4}}-\d\d-\d\d
              |\d{{1,2}}[/.-]\d{{1,2}}[/.-](?:\d{{4}}|\d\d))(?!\d)"""

_FIELD = re.compile(
    rf"""\b(?:(?P<issued>issued(?:\ date|\ on)?(?!\s+by)|issue\ date|date\ (?:of\ issue|issued)|dated
                        |(?:issue|date\ filed|filing\ date)(?=:))
             |(?P<effective>effective(?:\ date|\ on)?|date\ effective))
         (?P<colon>\ ?:)?[\s_]{{0,40}}(?:(?P<date>{DATE})|not\ on\ record)?_*""",
    re.VERBOSE | re.IGNORECASE,
)
_DATES = re.compile(DATE, re.VERBOSE | re.IGNORECASE)
_PARTS = re.compile(r"\d+|[a-z]{3,}")


def take_dates(text: str) -> tuple[dict[str, str], str]:
    """The "issued" and "effective" fields of a line as printed, "" where left blank, and the rest of the line."""
    fields: dict[str, str] = {}

    def take(match: re.Match[str]) -> str:
        if not (match["date"] or match["colon"]):
            return match[0]
        fields.setdefault("issued" if match["issued"] else "effective", match["date"] or "")
        return "\t"

    return fields, _FIELD.sub(take, text)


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
