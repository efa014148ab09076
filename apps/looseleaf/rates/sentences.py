"""The parser of rates in a sentence, in a line like "Monthly fee: $2.50", or in table rows run into one line."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from apps.looseleaf.changes.bill_direction import AmountContext, BillDirection, bill_direction, is_limit
from apps.looseleaf.changes.quantities import NUMBER, QuantityKind
from apps.looseleaf.rates.figures import figures_in
from apps.looseleaf.rates.footnotes import MIRRORS, SIGN, Footnotes
from apps.looseleaf.rates.labels import clean_label, unnumbered
from apps.looseleaf.rates.rate import Figure, LabeledFigure, RateKind
from apps.looseleaf.rates.subjects import qualified, subject
from apps.looseleaf.text.headings import is_title

_REACH = 240  # letters on either side of a figure that may bear on it
_SENTENCE_END = re.compile(r"(?<=[.?!])(?<!\bNo\.)(?<!\bInc\.)(?<!\b[A-Z]\.) (?=[A-Z])|; ")
_CLAUSE_END = re.compile(
    r",(?= (?!per|each|\d{4}\b))|; | (?!(?:and|or) after)(?:and|or|if|when|unless|plus|but|which|that|multiplied)\b|\. "
)
_EXAMPLE = re.compile(r"\b(?:for (?:example|instance)|e\.g\.|example ?\d?:|to illustrate|assum(?:e|ing) )", re.I)
_ARITHMETIC = re.compile(r"(?: [x+] |×) ?\$?[\d.]{1,12}[^=]{0,40}= ?\$?[\d.]")
_RANGE_OPENS = re.compile(rf" ?(?:[-–—]|to|through) ?(?:\$ ?{NUMBER}|over\b|{NUMBER}(?= \$))")
_RANGE_CLOSES = re.compile(r"\d ?(?:[-–—]|to|through) ?$|between \S+ and $")
_NO_CHARGE = re.compile(r"\b(?:liab(?:le|ility)|damages|insurance)\b", re.IGNORECASE)
_PRICES = re.compile(r"\b(?:(?:sur)?charge[sd]?|fees?|interest|discounts?|penalty|priced?|billed)\b", re.IGNORECASE)
_RATES = re.compile(r"\b(?:rates?|charges?)\b", re.IGNORECASE)
_ANOTHER = re.compile(r"(?:,|\b(?:and|or|plus)) (?:an? )?$")
_CONDITION = re.compile(
    r"\b(?:(?:only )?(?:if|when)|unless|provided that|(?:as|so) long as) (?:(?!, (?:and|or|but) (?:an? )?\$)[^;()])+"
)
_OPENING_CONDITION = re.compile(r"(?:If|When|Unless) [^;]{5,400}?(?=, (?:then|an?|the|there|it|they)\b)")
_LONE_MARK = re.compile(rf"(?<!\S)(?:{SIGN})(?!\S)")


class _Set(NamedTuple):
    figure: Figure
    setting: AmountContext
    beside: str  # the words after it that are its own


def entries_in(text: str, line: int, footnotes: Footnotes, marker: str) -> list[LabeledFigure]:
    opens = len(text) - len(unnumbered(text, marker))
    figures = [each for each in _figures(text, footnotes) if each.start >= opens]
    if not figures:
        return []
    entries, starts = [], {figure.start for figure in figures}
    for _, together in groupby(_settings(text, opens, figures), lambda each: each.setting.sentence):
        for (figure, setting, beside), row in _named(list(together)):
            note = figure.note or ("" if figure.end + 1 in starts else footnotes.called_at(text, figure.end))
            if figure.amount is None and not note and not is_title(setting.sentence):
                note = setting.sentence.strip()
            lead = _CLAUSE_END.split(setting.before)[-1]
            wording = (beside, lead[-12:]) if figure.kind is RateKind.PERCENT else (beside, row, lead)
            step = f"{beside} | {setting.before}"
            entry = LabeledFigure(line, figure._replace(note=note), row, wording=wording, step=step)
            entries.append(entry._replace(condition=_condition(setting)))
    return entries


def _condition(setting: AmountContext) -> str:
    """The clause that says when a rate applies: after it and before the next, or else opening its sentence."""
    after = _CONDITION.search(setting.after)
    if after and not figures_in(setting.after[: after.start()]):
        return after[0].rstrip(" .,;")
    opening = _OPENING_CONDITION.match(setting.sentence.strip())
    return opening[0][0].lower() + opening[0][1:] if opening else ""


def _named(sentence: list[_Set]) -> Iterator[tuple[_Set, str]]:
    name = ""
    for index, each in enumerate(sentence):
        figure, (before, after, *_), beside = each
        if index and not before.strip(" |"):  # the next cell of a row, or a mark that stands before its label
            name = (clean_label(beside) if figure.amount is None else "") or name
        elif not (index and _ANOTHER.search(before)):
            name = subject(before, after, beside)
        yield each, qualified(name, beside) if len(sentence) > 1 else name


def _settings(text: str, opens: int, figures: list[Figure]) -> Iterator[_Set]:
    """Those that are rates, each with its words. A worked example runs to the end of its paragraph."""
    breaks = [opens, *(end.end() for end in _SENTENCE_END.finditer(text, opens)), len(text)]
    example, arithmetic = _EXAMPLE.search(text), _ARITHMETIC.search(text)
    since = 0
    for figure, until in zip(figures, [*(each.start for each in figures[1:]), len(text)], strict=True):
        index = bisect_right(breaks, figure.start)
        first, final = breaks[index - 1], breaks[index]
        if (example and example.start() < figure.start) or (arithmetic and arithmetic.start() < final):
            return
        nearest, after = max(first, figure.start - _REACH), text[figure.end : min(final, figure.end + _REACH)]
        setting = AmountContext(
            text[max(nearest, since) : figure.start], after, text[first : min(final, first + 4 * _REACH)]
        )
        if _is_rate(figure, text[figure.start : figure.end], text[nearest : figure.start], setting):
            beside = _CLAUSE_END.split(after[: until - figure.end])[0]
            is_next_label = until < final and figure.amount and re.match(r" [A-Z\d]", beside)
            own = "" if is_next_label else beside
            since = figure.end + (len(own) if until < final and len(own) < until - figure.end else 0)
            yield _Set(figure, setting, own)


def _figures(text: str, footnotes: Footnotes) -> list[Figure]:
    figures = figures_in(text)
    ends = {figure.end for figure in figures}
    for mark in _LONE_MARK.finditer(text):
        qualifies = mark.start() - 1 in ends and not text[mark.end() : mark.end() + 2].strip()
        if not qualifies and (stand_in := footnotes.in_place_of_a_rate(mark[0], mark.start())):
            figures.append(stand_in)
    if not figures and _RATES.search(text) and not is_title(unnumbered(text)) and (mirror := MIRRORS.search(text)):
        figures.append(Figure(*mirror.span(), RateKind.MIRRORED))
    return sorted(figures, key=lambda figure: figure.start)


def _is_rate(figure: Figure, printed: str, opening: str, setting: AmountContext) -> bool:
    sentence = setting.sentence.strip()
    if figure.kind is RateKind.MIRRORED:
        return bool(figure.note or _RATES.search(sentence))
    if figure.kind is RateKind.INDIVIDUAL:  # and not its definition, or a heading
        is_named = not opening.strip(" (") or is_title(sentence)
        return (
            bool(figure.note)
            or (not setting.after.strip(" .*") and opening[-1:] != "(")
            or (not is_named and bool(_RATES.search(opening)))
        )
    if (
        is_limit(opening[-40:], setting.after)
        or _RANGE_OPENS.match(setting.after)
        or _RANGE_CLOSES.search(opening[-30:])
    ):
        return False
    if figure.kind is RateKind.PERCENT:
        is_band = re.search(r"[\d+] $|over $", opening) or sentence == printed
        return bool(
            is_band
            or _PRICES.search(sentence)
            or bill_direction(QuantityKind.PERCENT, printed, setting) is not BillDirection.UNCLEAR
        )
    if printed[0] in "0." and printed[-1].isdigit() and not is_title(opening):
        return bool(_PRICES.search(sentence) or _RATES.search(sentence) or setting.after.startswith(" per "))
    return not _NO_CHARGE.search(sentence) or bool(_PRICES.search(setting.before))
