"""Helpers that tell a sheet's wording from its change marks, moved-material notes and running headings."""

import re
from collections.abc import Iterable
from functools import lru_cache

from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.text.body import BAR, LINE_CACHE_SIZE, Body, Line
from apps.looseleaf.text.headings import is_continued, is_title
from apps.looseleaf.text.moved_notes import MoveDirection

BLANK = Line("")

# Stricter than `read_moves`, because a note is dropped from the next revision and a regulation must never be.
_NOTE = re.compile(
    r"""\W{0,4}(?:[A-Z]\d?\W{1,4}|note\W{1,3})?
        (?:(?:certain|some|all|the|this|portions?|of)\ ){0,4}
        (?:(?:material|matter|text|information)\b|(?:regulations?|rates?|provisions?)\ (?=.*\bthis\ (?:page|sheet)))
        (?=.*\b(?:now|originally|formerly|previously|moved|transferred|relocated)\b)
        (?!.*\b(?:appl(?:y|ies)|shall|must|customers?)\b)
        .*\b(?:title\ (?:page|sheet)(?:\ [\d.]+)?
             |(?:page|sheet)s?\ (?:nos?\.\ )?(?:\d[\w.-]*|[ivx]+)(?:(?:,|,?\ and|\ through)\ \d[\w.-]*)*)
        (?:\ of\ this\ (?:tariff|section|price\ list))?\W{0,3}""",
    re.VERBOSE | re.IGNORECASE,
)
_MAX_NOTE_LENGTH = 300


def moved_note(direction: MoveDirection, other: SheetNumber, style: HouseStyle) -> str:
    word, name = style.sheet_word.lower(), style.name(other)
    if direction is MoveDirection.TO:
        return f"Certain material previously appearing on this {word} now appears on {name}."
    return f"Certain material now appearing on this {word} previously appeared on {name}."


@lru_cache(LINE_CACHE_SIZE)
def is_note(text: str) -> bool:
    return len(text) <= _MAX_NOTE_LENGTH and "\t" not in text and _NOTE.fullmatch(text) is not None


@lru_cache(LINE_CACHE_SIZE)
def is_running_heading(text: str) -> bool:
    return is_continued(text) and is_title(text.replace("\t", " "))


def is_wording(text: str) -> bool:
    """Whether a change to this line is a change to the tariff."""
    return bool(text.strip()) and not is_note(text) and not is_running_heading(text)


def is_symbol_only_line(line: Line) -> bool:
    """Whether it holds a mark and nothing else, as where text was deleted."""
    return bool(line.margin) and not line.text


def join_lines(lines: Iterable[Line]) -> str:
    """The lines as sheet text, without the spare blank lines that taking a line out leaves."""
    return re.sub(r"\n{3,}", "\n\n", "\n".join(map(str, lines))).strip("\n")


def strip_change_marks(text: str) -> str:
    """The text without change symbols and moved-material notes, which the next revision starts from."""
    return join_lines(line for line in Body.parse(text).unmarked().lines if not is_note(line.plain))


def symbols_by_line(body: Body) -> list[tuple[str, ...]]:
    """The letters that apply to each line. A bar stands for those at its head or, failing that, its foot."""
    symbols = [line.symbols for line in body.lines]
    printed = [index for index, line in enumerate(body.lines) if line != BLANK]
    reached: set[int] = set()
    for order in (printed, reversed(printed)):
        carried: tuple[str, ...] = ()
        for index in order:
            line = body.lines[index]
            if BAR not in line.margin:
                carried = line.margin
            elif carried and index not in reached:
                reached.add(index)
                symbols[index] = tuple(dict.fromkeys(line.symbols + carried))
    return symbols
