"""The rates in a sentence, in a line like "Monthly fee: $2.50", or in table rows that have run into one line."""

import re
from bisect import bisect_right
from collections.abc import Iterator

from apps.looseleaf.changes.quantities import NUMBER, Kind
from apps.looseleaf.changes.senses import Sense, Setting, is_limit, sense_of
from apps.looseleaf.headings import is_title
from apps.looseleaf.rates.figures import figures_in
from apps.looseleaf.rates.footnotes import MIRRORS, SIGN, Footnotes
from apps.looseleaf.rates.labels import tidy, unnumbered
from apps.looseleaf.rates.rate import Entry, Figure, RateKind
from apps.looseleaf.rates.subjects import subject

_REACH = 240  # letters on either side of a figure that may bear on it
_SENTENCE_END = re.compile(r"(?<=[.?!])(?<!\bNo\.)(?<!\bInc\.)(?<!\b[A-Z]\.) (?=[A-Z])|; ")
_CLAUSE_END = re.compile(r"[,;] (?!per|each)| (?:and|or|if|when|unless|plus|but|which|that|multiplied)\b|\. ")
_EXAMPLE = re.compile(r"\b(?:for (?:example|instance)|e\.g\.|example ?\d?:|to illustrate|assum(?:e|ing) )", re.I)
_ARITHMETIC = re.compile(r"[\d%] ?[x×] ?\$?[\d.]{1,12}[^=]{0,40}=")
_RANGE_OPENS = re.compile(rf" ?(?:[-–—]|to|through) ?(?:\$ ?{NUMBER}|over\b|{NUMBER}(?= \$))")
_RANGE_CLOSES = re.compile(r"\d ?(?:[-–—]|to|through) ?$|between \S+ and $")
_NO_CHARGE = re.compile(r"\b(?:liab(?:le|ility)|damages|insurance)\b", re.IGNORECASE)
_PRICES = re.compile(r"\b(?:(?:sur)?charge[sd]?|fees?|interest|discounts?|penalty|priced?|billed)\b", re.IGNORECASE)
_RATES = re.compile(r"\b(?:rates?|charges?)\b", re.IGNORECASE)
_LONE_MARK = re.compile(rf"(?<!\S)(?:{SIGN})(?!\S)")


def entries_in(text: str, line: int, footnotes: Footnotes) -> Iterator[Entry]:
    opens = len(text) - len(unnumbered(text)) if not re.match(r"0?\.\d+(?: per|$| [\d.$])", text) else 0
    figures = [each for each in _figures(text, footnotes) if each.start >= opens]
    if not figures:
        return
    breaks = [opens, *(end.end() for end in _SENTENCE_END.finditer(text, opens)), len(text) + 1]
    example = _EXAMPLE.search(text) or _ARITHMETIC.search(text)
    since, last = 0, None
    for figure, until in zip(figures, [*(each.start for each in figures[1:]), len(text)], strict=True):
        index = bisect_right(breaks, figure.start)
        first, final = max(breaks[index - 1], figure.start - _REACH), min(breaks[index], figure.end + _REACH)
        if example and (example.start() < figure.start or (example.re is _ARITHMETIC and example.start() < final)):
            return
        opening, after = text[first : figure.start], text[figure.end : final]
        setting = Setting(text[max(first, since) : figure.start], after, text[first:final])
        if not _is_rate(figure, text[figure.start : figure.end], opening, setting):
            continue
        beside = _CLAUSE_END.split(text[figure.end : min(final, until)])[0]
        row = _name(figure, setting, beside, last if since > first else None)
        called = (
            ""
            if text[figure.end : figure.end + 1] == " " and until <= figure.end + 1
            else footnotes.called_at(text, figure.end)
        )
        note = figure.note or called or (setting.sentence.strip() if figure.amount is None and " " in opening else "")
        is_list = until < final and is_title(beside) and not re.match(r" ?(?:per|each|an?|/|\()", beside)
        lead = _CLAUSE_END.split(setting.before)[-1]
        wording = ("" if is_list else beside, *((lead[-12:],) if figure.kind is RateKind.PERCENT else (row, lead)))
        last = Entry(
            line,
            figure._replace(note=note),
            row,
            "",
            wording,
            f"{beside}{after[len(beside) : until - figure.end]} | {setting.before}",
        )
        since = figure.end
        yield last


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


def _is_rate(figure: Figure, printed: str, opening: str, setting: Setting) -> bool:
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
            is_band or _PRICES.search(sentence) or sense_of(Kind.PERCENT, printed, setting) is not Sense.UNCLEAR
        )
    if printed[0] in "0." and printed[-1].isdigit() and not is_title(opening):
        return bool(_PRICES.search(sentence) or _RATES.search(sentence) or setting.after.startswith(" per "))
    return not _NO_CHARGE.search(sentence) or bool(_PRICES.search(setting.before))


def _name(figure: Figure, setting: Setting, beside: str, previous: Entry | None) -> str:
    before = setting.before
    if previous and not before.strip(" |"):  # the next cell of a row, or a mark that is before its label
        return (tidy(beside) if figure.amount is None else "") or previous.row
    if previous and re.fullmatch(r"(?: (?:per \w+|for .{1,60}))?,? (?:and|or|plus) (?:an? )?", before):
        return subject("", setting.after, beside, fallback=previous.row)
    return subject(before, setting.after, beside)
