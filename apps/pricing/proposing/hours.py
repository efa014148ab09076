"""The parser of the hours and days of rate periods, in a sentence, a chart or a row's label."""

import re
from collections.abc import Iterator

from apps.looseleaf.refusal import Refused
from apps.looseleaf.terms.periods import DAY, PERIOD_NAME, TIME, PeriodHours, hours_in, minutes_of, period_name
from apps.pricing.plans.plan import PeriodSpan
from apps.pricing.plans.week import EVERY_DAY, WEEKDAYS

_DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_DAY = r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:days?)?\b\.?"
_TO = r",? ?(?:[-–—]|(?:up )?(?:to|until|through|thru)(?:,? but not including,?)?) ?"
_ACROSS_DAYS = re.compile(rf"(?P<start>{TIME}) (?P<first>{_DAY}){_TO}(?P<end>{TIME}) (?P<last>{_DAY})", re.IGNORECASE)
_RANGE = re.compile(rf"(?P<first>{_DAY})(?:{_TO}(?P<last>{_DAY}))?", re.IGNORECASE)
_ALL_DAY = re.compile(r"\ball day,? (?:on )?([^.;]{0,60})", re.IGNORECASE)
_OTHERWISE = re.compile(
    r"\ball other (?:times|hours)|\b(?:every|any|all) (?:hour|time)s? (?:outside|other than|not)", re.I
)


def spans_in(sentence: str) -> list[PeriodSpan]:
    """The spans that one sentence, or one row of a chart, gives."""
    spans = [span for hours in hours_in(sentence) for span in _spans(hours, sentence)]
    if _OTHERWISE.search(sentence):
        before = PERIOD_NAME.findall(_OTHERWISE.split(sentence)[0])
        named = [name for name in map(period_name, before) if name not in {span.name for span in spans}]
        spans += [PeriodSpan(name, 0, 0, None) for name in named[-1:]]
    return spans


def own_period(label: str) -> list[PeriodSpan]:
    """The spans of a row that is labeled with its own hours, like "12:00 AM Monday - 11:59 PM Friday"."""
    found = _ACROSS_DAYS.fullmatch(label)
    return list(_across_days(label.lower(), found)) if found else []


def _spans(hours: PeriodHours, sentence: str) -> Iterator[PeriodSpan]:
    name, start, after = hours.name, hours.start, hours.following
    end = hours.end + DAY * (hours.end <= start)
    if "\t" in sentence:
        yield from _of_chart(name, start, end, after.split("\t")[1:])
        return
    for found in _ACROSS_DAYS.finditer(after):
        yield from _across_days(name, found)
    for found in _ALL_DAY.finditer(after := _ACROSS_DAYS.sub("", after)):
        yield PeriodSpan(name, 0, DAY, _days_in(found[1]) or ())
    yield PeriodSpan(name, start, end, _days_in(_ALL_DAY.sub("", after)))


def _of_chart(name: str, start: int, end: int, cells: list[str]) -> Iterator[PeriodSpan]:
    """A chart's merged cells are often lost, so its days count as given only if Saturday has a cell of its own."""
    names = [found and period_name(found[0]) for found in map(PERIOD_NAME.match, cells)]
    if len(cells) in (6, 7) and names[5]:
        for day in EVERY_DAY:
            yield PeriodSpan(next(each for each in reversed([name, *names[: day + 1]]) if each), start, end, (day,))
    else:
        yield PeriodSpan(name, start, end, _days_in(" ".join(cells)))


def _across_days(name: str, found: re.Match[str]) -> Iterator[PeriodSpan]:
    first, start = _day(found["first"]), minutes_of(found["start"])
    end = minutes_of(found["end"]) or (DAY if ":59" in found["end"] or "night" in found["end"].lower() else 0)
    count = (_day(found["last"]) - first) % 7
    for step in range(count + 1):
        span = PeriodSpan(name, 0 if step else start, end if step == count else DAY, ((first + step) % 7,))
        yield from [span] * (span.start < span.end)


def _days_in(words: str) -> tuple[int, ...] | None:
    if re.search(r"(?i)every ?day|daily|seven (?:\(7\) )?days", words):
        return EVERY_DAY
    days = {*WEEKDAYS * ("weekday" in words.lower()), *(5, 6) * bool(re.search(r"(?i)(?<!/)weekends\b", words))}
    for found in _RANGE.finditer(words):
        first = _day(found["first"])
        days |= {(first + step) % 7 for step in range((_day(found["last"] or found["first"]) - first) % 7 + 1)}
    return tuple(sorted(days)) or None


def _day(printed: str) -> int:
    return _DAYS.index(printed[:3].casefold())


def spans_typed(lines: list[str]) -> list[PeriodSpan]:
    """The spans of lines that a person typed, each like "Day: 8:00 AM to 5:00 PM Monday through Friday"."""
    spans = []
    for line in filter(str.strip, lines):
        name, _, hours = " ".join(line.split()).rpartition(": ")
        found = spans_in(f"Day: {hours}") if 0 < len(name) < 60 and len(hours) < 300 else []
        if not found:
            raise Refused(f"Write “{line[:80]}” like “Day: 8:00 AM to 5:00 PM Monday through Friday”.")
        spans += [span._replace(name=typed_period(name)) for span in found]
    return spans


def typed_period(name: str) -> str:
    name = " ".join(name.lower().split())
    return period_name(name) if PERIOD_NAME.fullmatch(name) else name
