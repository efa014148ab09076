"""The rules that a tariff's sentences state: the answers to a plan's questions, its rate periods and its holidays."""

import re
from collections.abc import Iterator
from itertools import groupby

from apps.looseleaf.terms.holidays import HOLIDAYS, holidays_on
from apps.looseleaf.terms.periods import PERIOD_NAME, period_name
from apps.looseleaf.terms.sentences import sentences_of
from apps.pricing.plans.plan import PeriodSpan, PlanHolidays, PlanRule
from apps.pricing.plans.week import leaves_days_open, week_of
from apps.pricing.proposing.hours import spans_in
from apps.pricing.proposing.text import TariffLine, TariffText

_CENT = r"(?:fraction(?:al|s)? (?:of a )?cents?|(?:whole|full|next|nearest|higher) (?:cent|penny))"
_OUTAGE = r"(?=.*\b(?:interrupt|outage))"
# A question, a word that any such sentence has, a pattern, and the answer. The first that matches a sentence decides.
_STATEMENTS = (
    ("rounding", "cent|penny", rf"(?=.*{_CENT}).*\b(?:rounded up|next (?:higher |whole |full )+(?:cent|penny))", "up"),
    ("rounding", "cent|penny", rf"(?=.*{_CENT}).*\b(?:rounded down|dropped|truncated)", "down"),
    ("rounding", "cent|penny", r".*\bnearest (?:whole |full )?(?:cent|penny)", "nearest"),
    ("crossing", "entire", r"(?=.*\bentire call).*\b(?:connection|start|begin|originat)", "start"),
    ("crossing", "period", r"(?=.*\b(?:begins|originates) in one).*\b(?:portion|each (?:minute|increment))", "split"),
    ("miles", "mile", r"(?=.*\bfraction).*\b(?:next (?:higher |whole |full )+(?:mile|number)|round\w* up)", "up"),
    ("tiers", "incremental", r".*\bincremental (?:discount|rate|pricing)", "incremental"),
    ("tiers", "retroactive|every call", r".*\b(?:retroactive|rate for every call)", "retroactive"),
    ("shortfall", "minimum", r".*\bwill be billed (?:the minimum|an amount that will meet)", "billed"),
    ("month", "month", r".*\bmonth is (?:considered|deemed) to have (?:thirty|30)\b", "thirty"),
    ("outage", "interrupt|outage", rf"{_OUTAGE}.*\bmajor (?:fraction|portion)", "major"),
    ("outage", "interrupt|outage", rf"{_OUTAGE}.*\bor (?:any )?(?:fraction|part|portion) thereof", "up"),
    ("outage", "interrupt|outage", rf"{_OUTAGE}.*\beach (?:full|whole|complete)\b", "whole"),
    ("late", "late", r".*\bone.time\b.{0,30}\blate\b", "once"),
)
_PATTERNS = [
    (name, re.compile(cue), re.compile(rf"\A(?:{pattern})"), answer) for name, cue, pattern, answer in _STATEMENTS
]
_LONGEST_SENTENCE = 1000


def rules_in(text: TariffText, lines: list[TariffLine]) -> dict[str, PlanRule]:
    """The questions that these lines answer, and answer in only one way."""
    found: dict[str, dict[str, PlanRule]] = {}
    for line in lines:
        cued = [each for each in _PATTERNS if each[1].search(line.text.lower())]
        for sentence in sentences_of(line.text) if cued else ():
            words = sentence[:_LONGEST_SENTENCE].lower()
            matches = {name: answer for name, _, pattern, answer in reversed(cued) if pattern.match(words)}
            for name, answer in matches.items():
                found.setdefault(name, {}).setdefault(answer, PlanRule(answer, text.cite(line, sentence)))
    return {name: next(iter(answers.values())) for name, answers in found.items() if len(answers) == 1}


def schedules_in(text: TariffText, lines: list[TariffLine]) -> list[tuple[PeriodSpan, ...]]:
    """The spans of rate periods, with those of one section together."""
    spans = [
        span._replace(source=text.cite(line, sentence))
        for line in lines
        if PERIOD_NAME.search(line.text)
        for sentence in sentences_of(line.text)
        for span in spans_in(sentence)
    ]
    return [tuple(own) for _, own in groupby(spans, lambda span: span.source and span.source.section)]


def periods_of(
    names: set[str], schedules: list[tuple[PeriodSpan, ...]], own: int
) -> tuple[tuple[PeriodSpan, ...], str]:
    """The hours of these periods, and any doubt about them. The first `own` schedules are the service's."""
    family = names | ({"day", "evening", "night"} if names <= {"day", "evening", "night"} else set())
    fitting = [(at >= own, tuple(span for span in spans if span.name in family)) for at, spans in enumerate(schedules)]
    whole = [each for each in fitting if names <= {span.name for span in each[1]}]
    if not whole:
        return (), ""
    chosen = min(whole, key=lambda each: (each[0], leaves_days_open(each[1])))[1]
    hours = {(span.name, span.start) for span in chosen}
    others = (span for _, spans in fitting for span in spans if (span.name, span.start) not in hours and span.source)
    week = week_of(chosen, "same").periods
    other = next((span for span in others if week[span.start] != span.name and span.source), None)
    if other is None or other.source is None:
        return chosen, ""
    return (
        chosen,
        f"Rate periods: Section {other.source.section} gives the {other.name} period other hours, which are not used.",
    )


def holiday_lists(text: TariffText, lines: list[TariffLine]) -> Iterator[PlanHolidays]:
    places = {(line.sheet, line.at): line for line in lines}
    for sheet in dict.fromkeys(line.sheet for line in lines):
        for found in holidays_on(sheet):
            takes = re.search(rf"({PERIOD_NAME.pattern})(?: period)? rates?\b", found.wording, re.IGNORECASE)
            if line := places.get((sheet, found.line)):
                names = tuple(name for name in HOLIDAYS if name in found.names)
                yield PlanHolidays(names, period_name(takes[1]) if takes else "", text.cite(line, found.wording))


def holidays_of(lists: list[PlanHolidays]) -> tuple[PlanHolidays | None, str]:
    """The last list that says which rate holidays take, and any doubt about it."""
    chosen = next((each for each in reversed(lists) if each.period), None)
    other = next((each.source for each in lists if chosen and each.names != chosen.names), None)
    return chosen, f"Holidays: Section {other.section} has another list, which is not used." if other else ""
