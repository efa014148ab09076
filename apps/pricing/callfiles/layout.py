"""`CallLayout`: which column of a file holds what, as recognized from its headings or as a person answered."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import IO, NamedTuple

from apps.looseleaf.refusal import Refused
from apps.pricing.callfiles.rows import MAX_COLUMNS, row_batches
from apps.pricing.callfiles.values import NUMERIC_DATE


class CallColumn(NamedTuple):
    title: str
    headings: str  # patterns, the surest first, for a heading in lower case with only its letters


COLUMNS = {
    "answered": CallColumn(
        "Date and time answered",
        "answer(?:ed)?(?:at|time|date|datetime)? connect(?:ed)?(?:time)? (?:call|start)?date(?:and)?time timestamp "
        "(?:call|start)?date (?:call)?start(?:ed|time)? when time",
    ),
    "time": CallColumn("Time of day, if it has its own column", "answertime (?:call|start)?time(?:ofday)?"),
    "seconds": CallColumn(
        "Length of the call",
        "(?:call|talk|duration|length)?(?:in)?sec(?:ond)?s? billsec (?:duration|length)s "
        "(?:call|duration|length)?(?:in)?min(?:ute)?s? (?:call)?(?:duration|length)(?:h+)?(?:m+s+)?",
    ),
    "billed": CallColumn(
        "Amount billed",
        "billed (?:billedamount|amountbilled)(?:usd)? (?:call)?(?:amount|charged?|charges|cost|price)(?:usd)?",
    ),
    "account": CallColumn("Account", "account(?:code|number|no|id)? acct(?:no)? customer(?:id|number)?"),
    "section": CallColumn("Section or name of the service", "(?:tariff)?section"),
    "option": CallColumn("Option, such as a term", "options?"),
    "miles": CallColumn("Miles", "(?:airline)?miles mileage distance"),
    "stations": CallColumn("Stations, of a conference call", "stations"),
    "from": CallColumn("Calling number", "from(?:number)? src source caller calling(?:number|party)? ani"),
    "to": CallColumn("Called number", "to(?:number)? dst destination called(?:number|party)? numbercalled dialed"),
    "disposition": CallColumn("Whether it was answered", "disposition"),
}
_NEEDED = ("answered", "seconds")
# Master.csv has no headings. Its calls are dated by their answer, or by their start if there was none.
_ASTERISK = {"account": 0, "from": 1, "to": 2, "start": 9, "answered": 10, "seconds": 13, "disposition": 14}
_DISPOSITIONS = ("ANSWERED", "NO ANSWER", "BUSY", "FAILED", "CONGESTION", "UNKNOWN")
_FIRST_ROWS = 30  # among which the headings are looked for
QUESTIONS_OF_A_FILE = {
    "columns": "It is not clear which columns hold the time answered and the length.",
    "date_order": "Its dates could be month first or day first.",
    "unit": "Its lengths could be in seconds, minutes or hours.",
    "section": "It does not say which service its calls are of.",
}


@dataclass(frozen=True)
class CallLayout:
    """It is stored by its fields' names."""

    section: str = ""  # for calls that name none
    option: str = ""
    zone: str = ""  # of times that name none. Empty for the commission's.
    date_order: str = ""  # "mdy" or "dmy"
    unit: str = ""  # of a length: "seconds", "minutes" or "hours"
    columns: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class CallFile:
    """A file's layout, with whatever must still be asked."""

    layout: CallLayout
    headings: list[str]  # one for each column
    first_line: int  # of calls
    example: list[str]
    questions: list[str]
    is_asterisk: bool = False


def inspect_calls(file: IO[bytes], given: CallLayout, *, thorough: bool = True) -> CallFile:
    """Recognize what `given` leaves open. Nothing that could be read in two ways is guessed.

    Unless it is `thorough`, it does not read on through the file to learn the order of its dates.
    """
    first = next(iter(row_batches(file)), None)
    rows = [
        (line, row)
        for line, row in enumerate(first.rows if first else (), 1)
        if sum(map(bool, map(str.strip, row))) > 1
    ]
    if not rows:
        raise Refused("The file has no rows of calls. Each needs at least the time answered and the length.")
    if len(rows[0][1]) > MAX_COLUMNS:
        raise Refused(f"A file of calls may have up to {MAX_COLUMNS} columns.")
    is_asterisk = len(top := rows[0][1]) >= 16 and top[14] in _DISPOSITIONS and top[13].isdecimal()
    headed = (at for at, (_, row) in enumerate(rows[:_FIRST_ROWS]) if _recognized(row, given).keys() >= {*_NEEDED})
    at = 0 if is_asterisk else next(headed, 0)
    has_headings = not is_asterisk and not any(re.search(r"\d[-/:]\d", cell) for cell in rows[at][1])
    calls = [row for _, row in rows[at + has_headings :]]
    width = max(map(len, [rows[at][1], *([] if has_headings else calls[:_FIRST_ROWS])]))
    headings = [cell.strip()[:60] for cell in rows[at][1]] if has_headings else [""] * width
    columns = given.columns or (_ASTERISK if is_asterisk else _recognized(headings, given))
    layout = replace(given, columns={name: place for name, place in columns.items() if place < width})
    line, questions = rows[at][0] + has_headings, ["section"] * (not layout.section and "section" not in layout.columns)
    if not layout.columns.keys() >= {*_NEEDED}:
        return CallFile(layout, headings, line, calls[0] if calls else [], ["columns", *questions])
    if not calls:
        raise Refused("The file has headings, but no calls.")
    when, length = (layout.columns[name] for name in _NEEDED)
    unit = layout.unit or ("seconds" if is_asterisk else _unit(headings[length]))
    order = layout.date_order or (_date_order(file, when, _cells(calls, when)) if thorough else "")
    zone = layout.zone or ("UTC" if re.search(r"(?i)(?<![a-z])(?:utc|gmt)\b", headings[when]) else "")
    clocked = [cell.count(":") == 2 for cell in _cells(calls, length)]
    questions += ["date_order"] * (not order) + ["unit"] * (not unit and 2 * sum(clocked) <= len(clocked))
    layout = replace(layout, unit=unit, date_order=order, zone=zone)
    return CallFile(layout, headings, line, calls[0], questions, is_asterisk)


def _recognized(headings: list[str], given: CallLayout) -> dict[str, int]:
    names = [re.sub(r"[^a-z]|(?<![a-z])(?:utc|gmt|local)\b", "", heading[:60].lower()) for heading in headings]
    found: dict[str, int] = {}
    for column, (_, patterns) in COLUMNS.items():
        patterns += " service plan" * (column == "section" and not given.section)
        places = (at for pattern in patterns.split() for at, name in enumerate(names) if re.fullmatch(pattern, name))
        if (place := next((at for at in places if at not in found.values()), None)) is not None:
            found[column] = place
    if not re.fullmatch("(?:call|start|answer)?date", names[found["answered"]] if "answered" in found else ""):
        found.pop("time", None)
    if "start" in names and names.index("start") not in found.values():
        found["start"] = names.index("start")
    return found


def _unit(heading: str) -> str:
    found = re.search(r"(?P<seconds>sec|\(s\)|_s$|m:ss)|(?P<minutes>min)", heading.lower())
    return found.lastgroup or "" if found else ""


def _cells(rows: Iterable[list[str]], column: int) -> list[str]:
    return [row[column].strip() for row in rows if column < len(row)]


def _date_order(file: IO[bytes], column: int, first: list[str]) -> str:
    """Empty if no date in the whole file shows it, or if they disagree about as often as not."""
    if not any(map(NUMERIC_DATE.match, first)):
        return "mdy"
    month_first = day_first = differing = 0
    for batch in row_batches(file):
        for found in filter(None, map(NUMERIC_DATE.match, _cells(batch.rows, column))):
            month_first += int(found[2]) > 12 >= int(found[1])
            day_first += int(found[1]) > 12 >= int(found[2])
            differing += int(found[1]) != int(found[2])
        if month_first + day_first > 100:
            break
    if month_first > 10 * day_first or not differing:
        return "mdy"
    return "dmy" if day_first > 10 * month_first else ""
