"""The parser of the legend, which defines a tariff's change symbols."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from apps.looseleaf.memo import HasBody, memoize_by_text
from apps.looseleaf.text.body import Body

STANDARD_LEGEND = {
    "C": "Changed regulation",
    "D": "Deleted or discontinued",
    "I": "Increase to a customer's bill",
    "M": "Moved from or to another sheet",
    "N": "New",
    "R": "Reduction to a customer's bill",
    "T": "Change in text only",
}

_INTRODUCTIONS = ("symbol", "legend", "margin", "explanation of cod")
_INTRODUCTION = re.compile("|".join(_INTRODUCTIONS), re.IGNORECASE)
_LETTER = r"""\(\ ?(?P<bracketed>[A-Z]{1,2})\ ?\)|["“](?P<quoted>[A-Z]{1,2})["”]|(?P<bare>[A-Z]{1,2})(?=[\s:=–—-])"""
_DEFINITION = re.compile(rf"\t*(?:• ?)?(?:{_LETTER})[\s:=–—-]*(?P<meaning>[A-Z].{{2,200}})", re.IGNORECASE)
_MEANING = re.compile(
    r"signif|indicat|denot|chang|delet|discontinu|increas|reduc|decreas|\bnew\b|moved?\b|relocat|transfer|reissu"
    r"|correct|\btext|wording|withdrawn|addition|remov|\brates?\b",
    re.IGNORECASE,
)
_SHORT_WORD = re.compile(r"a|an|as|at|be|by|if|in|is|it|no|of|on|or|to|we", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class SymbolDefinition:
    line: int
    letter: str
    meaning: str


def read_legend(body: Body) -> list[SymbolDefinition]:
    """The legend on a sheet: a run of lines that each explain a letter, below words that speak of symbols."""
    if not body.mentions(*_INTRODUCTIONS):
        return []
    runs: list[list[SymbolDefinition]] = [[]]
    introduced, strays = False, 0
    for index, line in enumerate(body.lines):
        if definition := (_definition(index, line.plain) if introduced else None):
            runs[-1].append(definition)
            strays = 0
        elif line.plain:
            introduced = introduced or _INTRODUCTION.search(line.plain) is not None
            strays += 1
            if strays > 1 and runs[-1]:
                runs.append([])
    return next((run for run in runs if _is_legend(run)), [])


@memoize_by_text
def legend_on(body: Body) -> Mapping[str, str]:
    """The letters and meanings that a sheet defines."""
    return {definition.letter: definition.meaning for definition in read_legend(body)}


def revised_legend(legend: Mapping[str, str], old: HasBody | None, new: HasBody) -> Mapping[str, str]:
    """A tariff's legend once one revision of a sheet stands in place of another."""
    was, now = legend_on(old) if old else {}, legend_on(new)
    if not now or (legend and not was):
        return legend
    return {letter: meaning for letter, meaning in legend.items() if letter not in was} | dict(now)


def _definition(index: int, text: str) -> SymbolDefinition | None:
    match = _DEFINITION.match(text)
    if match is None:
        return None
    bare = match["bare"] or ""
    set_apart = text[match.end("bare") : match.start("meaning")] != " "
    if _SHORT_WORD.fullmatch(bare) and not set_apart:
        return None
    letter = match["bracketed"] or match["quoted"] or bare
    return SymbolDefinition(index, letter.upper(), " ".join(text[match.start("meaning") :].split()))


def _is_legend(run: list[SymbolDefinition]) -> bool:
    """Paragraphs lettered (A), (B), (C) are no legend, whatever they speak of."""
    letters = [definition.letter for definition in run]
    explained = sum(_MEANING.search(definition.meaning) is not None for definition in run)
    consecutive = "".join(letters) in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
    return len(run) >= 2 and not consecutive and 2 * explained >= len(run)
