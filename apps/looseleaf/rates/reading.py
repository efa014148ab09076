"""`read_rates`, which joins the figures in a sheet's tables and sentences to the headings over them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.outline.tree import Paragraph
from apps.looseleaf.rates.captions import CaptionTracker
from apps.looseleaf.rates.cells import CellParser
from apps.looseleaf.rates.footnotes import Footnotes
from apps.looseleaf.rates.grid import RateTable, is_row, tables_in
from apps.looseleaf.rates.labels import is_general
from apps.looseleaf.rates.rate import LabeledFigure, Rate, RateKind
from apps.looseleaf.rates.sentences import entries_in
from apps.looseleaf.rates.services import Service, ServiceLookup, says_grandfathered
from apps.looseleaf.rates.steps import closed, step_in, without_step
from apps.looseleaf.rates.units import unit_of
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.headings import is_title

_SIGNS = (
    "$",
    "%",
    "¢",
    "\t",
    "*",
    "cents",
    "dollar",
    "percent",
    "icb",
    "i.c.b",
    "case",
    "mirror",
    "interstate",
    "concur",
    "fcc",
)
_LABELED = re.compile(r"[^\t$]{3,60}: ")
_ELSEWHERE = (RateKind.MIRRORED, RateKind.INDIVIDUAL)
# A rate that is tabbed off from its own sentence makes no table.
_RATE_THEN_WORDS = re.compile(r"\A(\t?\$ ?[\d.,]{1,15})\t(?=(?:per|for|each) [^\t]*\Z)")
_DECIMAL = re.compile(r"(?<![\w.])0?\.\d\d")


class _Placed(NamedTuple):
    entry: LabeledFigure
    captions: tuple[str, ...]
    head: str


def read_rates(edition: Edition, sheet: Sheet) -> list[Rate]:
    """A sheet's rates, in the order in which they are printed."""
    body = sheet.body
    if sheet.entries or not (body.mentions(*_SIGNS) or _DECIMAL.search(body.plain)):
        return []
    contents = {row.line for row in read_rows(body)}
    texts = ["" if line in contents else _RATE_THEN_WORDS.sub(r"\1 ", text) for line, text in enumerate(body.texts)]
    services, rates = ServiceLookup(edition.outline, sheet), []
    for line, placed in groupby(_entries(texts, edition.outline.on(sheet)), lambda each: each.entry.line):
        service, section = services.at(line), str(edition.outline.at(sheet, line))
        rates += [_rate(each, sheet, section, service) for each in placed]
    return closed(rates)


def _entries(texts: Sequence[str], paragraphs: Sequence[Paragraph]) -> Iterator[_Placed]:
    footnotes, captions = Footnotes(texts), CaptionTracker()
    markers = {paragraph.line: paragraph.marker for paragraph in paragraphs}
    found = _by_line(texts, markers, {paragraph.line for paragraph in paragraphs if paragraph.in_full}, footnotes)

    def is_alone(line: int) -> bool:
        """A figure with a line to itself."""
        return [entry.row for entry in found.get(line, ())] == [""] and "\t" not in texts[line] and line not in markers

    def placed(entries: Sequence[LabeledFigure]) -> list[_Placed]:
        captions.used()
        return [_Placed(entry, tuple(captions.names), captions.head) for entry in entries]

    for alone, lines in groupby((line for line, text in enumerate(texts) if text), is_alone):
        if alone:
            yield from placed(captions.label([found[line][0] for line in lines]))
            continue
        for line in lines:
            text, entries = texts[line], found.get(line, [])
            names_a_service = entries and _LABELED.match(text) and not is_general(entries[0].row)
            if names_a_service or (line in markers and text[0] != "\t"):
                captions.clear()
            if entries:
                yield from placed(entries if "\t" in text else captions.under_head(entries, text))
            elif line not in markers and line not in footnotes.starts and is_title(text) and text[-1] != ".":
                captions.see(text)


def _by_line(
    texts: Sequence[str], markers: Mapping[int, str], sections: set[int], footnotes: Footnotes
) -> dict[int, list[LabeledFigure]]:
    found: dict[int, list[LabeledFigure]] = {}
    for lines in tables_in(texts, sections):
        cells = CellParser(RateTable(texts[lines.start : lines.stop]), lines.start, footnotes)
        for row, line in enumerate(lines):
            found[line] = list(cells.entries(row, markers.get(line, ""))) if is_row(texts[line]) else []
    for line, text in enumerate(texts):
        if text and not is_row(text):
            found[line] = entries_in(text, line, footnotes, markers.get(line, ""))
            if line in footnotes.starts:  # what it says of other rates goes with them
                found[line] = [each for each in found[line] if each.figure.kind not in _ELSEWHERE]
    return found


def _rate(placed: _Placed, sheet: Sheet, section: str, service: Service) -> Rate:
    (line, figure, row, column, wording, title, dates, condition), above, head = placed
    captions = [name for name in (*above, title) if name and name != row]
    start, end = (sheet.body.spans[line].start + at for at in figure[:2])
    further = () if figure.kind is RateKind.PERCENT else (column, head, *reversed(captions), *service.wording)
    rate = Rate(
        line=line,
        start=start,
        end=end,
        section=section,
        service=" › ".join(dict.fromkeys((*service.titles, *captions))),
        row=row,
        column=column,
        printed=sheet.body.plain[start:end],
        amount=figure.amount,
        kind=figure.kind,
        unit=unit_of((*wording, *further)),
        grandfathered=service.grandfathered or any(map(says_grandfathered, (figure.note, row, column, *captions))),
        note=figure.note or service.note,
        condition=condition,
    )
    try:
        step = step_in(dates, is_label=any(is_title(label) and without_step(label) != label for label in (row, column)))
    except ValueError:
        return replace(rate, kind=RateKind.UNREAD, amount=None, note="It is dated with a day that does not exist.")
    if step is None:
        return rate
    return replace(rate, row=without_step(row), column=without_step(column), starts=step.starts, ends=step.ends)
