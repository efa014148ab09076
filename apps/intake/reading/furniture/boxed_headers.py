"""The parser of headers set as a form, with captions in one row and their values in the row below."""

import re
from collections.abc import Sequence

_CAPTION = re.compile(
    r"(?:(?:sheet|page|leaf|section|(?P<revision>revision|release))(?: no\.?| number)?"
    r"|(?:date )?(?:issued?|effective)(?: date)?):?",
    re.IGNORECASE,
)
_MIN_COUNT = 3  # with two, it is a check sheet's "Page" and "Revision"
_ONLY_AN_ORDINAL = re.compile(r"\w+(?:st|nd|rd|th)", re.IGNORECASE)


def as_one_line(captions: str, values: str) -> str | None:
    """Each caption with its value. None unless the first row is all captions, and the second has a value for each."""
    names, cells = captions.split("\t"), values.split("\t")
    if len(names) < _MIN_COUNT or not len(set(names)) == len(names) == len(cells):
        return None
    found = [match for name in names if (match := _CAPTION.fullmatch(name))]
    return "\t".join(map(_field, found, cells)) if len(found) == len(names) else None


def with_boxes_joined(lines: Sequence[str]) -> list[str]:
    joined: list[str] = []
    for line in lines:
        both = as_one_line(joined[-1], line) if joined else None
        joined[len(joined) - bool(both) :] = [both or line]
    return joined


def _field(caption: re.Match[str], value: str) -> str:
    if caption["revision"] and not value.isdigit():
        return f"{value} Revised" if _ONLY_AN_ORDINAL.fullmatch(value) else value
    return f"{caption[0]} {value}"
