"""The rule that finds one thing stated in two ways: an increment, a rate period, a definition or the holidays."""

import re
from collections.abc import Iterator
from itertools import combinations

from apps.integrity.rules.base import Finding, NotChecked, Result, Severity, rule
from apps.integrity.rules.wording.places import TextPlace, conflict, is_in_schedules, standing
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.rates.services import name_of
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.terms.definitions import Definition, definitions_in
from apps.looseleaf.terms.holidays import HOLIDAYS, holidays_on
from apps.looseleaf.terms.periods import clock, periods_on
from apps.looseleaf.terms.sentences import service_over
from apps.looseleaf.terms.timing import timings_on
from apps.looseleaf.text.headings import is_title

_MOST_COMPARED = 60  # statements of one thing
_SEASONAL = re.compile(
    r"\b(?:summer|winter|season|saturday|sunday|weekend|january|may|june|october|november)s?\b", re.I
)


@rule("term-conflict", Severity.WARNING, "One thing stated in two ways", on_wording=True)
def conflicting_terms(edition: Edition) -> Iterator[Result]:
    """A service has one billing increment, a rate period one set of hours, a term one definition, and the tariff one
    list of holidays."""
    if is_in_schedules(edition):
        yield NotChecked(
            "Terms, titles and charges were compared only within each sheet, since its sections could not be read."
        )
    for find in _increments, _periods, _definitions, _holidays:
        yield from {finding.subject: finding for finding in reversed(list(find(edition)))}.values()


def _increments(edition: Edition) -> Iterator[Finding]:
    """A service may be described in one section and priced in another of the same name."""
    first: dict[object, tuple[int, TextPlace]] = {}
    for sheet in standing(edition):
        for timing in (timing for timing in timings_on(sheet) if not timing.is_a_limit):
            service = service_over(edition.outline, sheet, timing.sentence.line)
            if service is None:
                continue
            name, place = name_of(service), TextPlace(sheet, timing.sentence.span)
            known_by = name.casefold() if len(service.number) == 2 else service.number
            for what, seconds in ("initial periods", timing.initial), ("billing increments", timing.increment):
                was, there = (
                    first.setdefault((known_by, timing.kinds, what), (seconds, place)) if seconds else (None, place)
                )
                if was != seconds:
                    fault = f"{name} ({service.number}) has two {what}, {was} and {seconds} seconds."
                    yield conflict(edition, f"{service.number} {what}", fault, there, place)


def _scope(edition: Edition, sheet: Sheet, line: int) -> object:
    """The service that a line speaks for, or None if it speaks for the whole tariff."""
    if is_in_schedules(edition):
        return sheet
    service = service_over(edition.outline, sheet, line)
    return ParagraphNumber(service.number[:2]) if service else None


def _periods(edition: Edition) -> Iterator[Finding]:
    """A service may have hours of its own, but not for a period that the tariff defines."""
    stated = [(sheet, each) for sheet in standing(edition) for each in periods_on(sheet)][:_MOST_COMPARED]
    defined = {(each.sheet, each.line) for each in edition.once(definitions_in)} if stated else set()
    for (sheet, one), (later, other) in combinations(stated, 2):
        lines = (sheet, one.sentence.line), (later, other.sentence.line)
        if one.name != other.name or (one.start, one.end) == (other.start, other.end) or lines[0] == lines[1]:
            continue
        days = [{word.lower() for word in _SEASONAL.findall(each.sentence.text)} for each in (one, other)]
        is_part = (days[0] != days[1] and all(days)) or (sheet is later and abs(lines[0][1] - lines[1][1]) < 5)
        has_it_too = any(
            (each.name, each.start, each.end) == (wanted.name, wanted.start, wanted.end)
            for where, wanted in ((sheet, other), (later, one))
            for each in periods_on(where)
            if sheet is not later
        )
        if not (is_part or has_it_too) and (
            defined.intersection(lines) or _scope(edition, *lines[0]) == _scope(edition, *lines[1])
        ):
            hours = " and ".join(f"{clock(each.start)} to {clock(each.end)}" for each in (one, other))
            fault = f"The {one.name.title()} period has two sets of hours: {hours.rstrip('.')}."
            yield conflict(
                edition,
                one.name.title(),
                fault,
                TextPlace(sheet, one.sentence.span),
                TextPlace(later, other.sentence.span),
            )


def _definitions(edition: Edition) -> Iterator[Finding]:
    first: dict[object, Definition] = {}
    for each in () if is_in_schedules(edition) else edition.once(definitions_in):
        was = first.setdefault((each.section, each.turn, each.term.casefold()), each)
        one, other = (re.findall(r"\w+", definition.meaning.casefold()) for definition in (was, each))
        if (
            one != other
            and not (is_title(was.meaning) and is_title(each.meaning))
            and was.meaning.endswith(".")
            and not re.match(r"(?i)see\b|\(?cont", each.meaning)
        ):
            places = (
                TextPlace(definition.sheet, definition.sheet.body.spans[definition.line]) for definition in (was, each)
            )
            yield conflict(edition, each.term, f"“{each.term}” has two definitions.", *places)


def _holidays(edition: Edition) -> Iterator[Finding]:
    lists = [(sheet, each) for sheet in standing(edition) for each in holidays_on(sheet)][:_MOST_COMPARED]
    for (sheet, one), (later, other) in combinations(lists, 2):
        scopes = {_scope(edition, sheet, one.line), _scope(edition, later, other.line)}
        if one.names != other.names and (len(scopes) == 1 or None in scopes):
            odd = ", ".join(name for name in HOLIDAYS if name in one.names ^ other.names)
            fault = f"The tariff has two lists of holidays, and only one has each of these: {odd}."
            yield conflict(edition, "Holidays", fault, TextPlace(sheet, one.span), TextPlace(later, other.span))
