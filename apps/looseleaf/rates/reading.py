"""Reading a sheet's rates: its tables and lines give the figures and labels, and its headings the rest."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from apps.looseleaf.contents import read_rows
from apps.looseleaf.edition import Edition
from apps.looseleaf.headings import is_title
from apps.looseleaf.outline import Paragraph
from apps.looseleaf.rates.captions import Captions
from apps.looseleaf.rates.cells import Cells
from apps.looseleaf.rates.footnotes import Footnotes
from apps.looseleaf.rates.grid import Grid, is_row, tables_in
from apps.looseleaf.rates.labels import is_general
from apps.looseleaf.rates.rate import Entry, Rate, RateKind
from apps.looseleaf.rates.sentences import entries_in
from apps.looseleaf.rates.services import GRANDFATHERED, Service, Services
from apps.looseleaf.rates.steps import closed, step_in, without_step
from apps.looseleaf.rates.units import unit_of
from apps.looseleaf.sheets import Sheet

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
_DECIMAL = re.compile(r"(?<![\w.])0?\.\d\d")


class _Placed(NamedTuple):
    entry: Entry
    captions: tuple[str, ...]
    head: str


def read_rates(edition: Edition, sheet: Sheet) -> list[Rate]:
    """In the order in which they are printed."""
    body = sheet.body
    if sheet.entries or not (body.mentions(*_SIGNS) or _DECIMAL.search(body.plain)):
        return []
    contents = {row.line for row in read_rows(body)}
    texts = ["" if line in contents else text for line, text in enumerate(body.texts)]
    services, rates = Services(edition.outline, sheet), []
    for line, placed in groupby(_entries(texts, edition.outline.on(sheet)), lambda each: each.entry.line):
        service, section = services.at(line), str(edition.outline.at(sheet, line))
        rates += [_rate(each, sheet, section, service) for each in placed]
    return closed(rates)


def _entries(texts: Sequence[str], paragraphs: Sequence[Paragraph]) -> Iterator[_Placed]:
    footnotes, captions = Footnotes(texts), Captions()
    found = _by_line(texts, paragraphs, footnotes)
    numbered, run = {paragraph.line for paragraph in paragraphs}, list[Entry]()

    def placed(entries: Sequence[Entry]) -> list[_Placed]:
        captions.used()
        return [_Placed(entry, tuple(captions.names), captions.head) for entry in entries]

    for line, text in enumerate(texts):
        entries = found.get(line, [])
        if len(entries) == 1 and not entries[0].row and "\t" not in text and line not in numbered:
            run += entries
            continue
        if run and text:
            yield from placed(captions.label(run))
            run = []
        if (line in numbered and text[:1] != "\t") or (
            entries and re.match(r"[^\t$]{3,60}: ", text) and not is_general(entries[0].row)
        ):
            captions.clear()
        if entries and "\t" not in text:
            head = (
                captions.head
                if is_title(text[: entries[0].figure.start]) and not entries[0].row.lower().startswith("per ")
                else ""
            )
            entries = captions.spread([entry._replace(column=head) for entry in entries], text)
        if entries:
            yield from placed(entries)
        elif text and line not in numbered and line not in footnotes.starts and is_title(text) and text[-1] != ".":
            captions.see(text)
    if run:
        yield from placed(captions.label(run))


def _by_line(texts: Sequence[str], paragraphs: Sequence[Paragraph], footnotes: Footnotes) -> dict[int, list[Entry]]:
    found: dict[int, list[Entry]] = {}
    for lines in tables_in(texts, {paragraph.line for paragraph in paragraphs if paragraph.in_full}):
        for entry in Cells(Grid(texts[lines.start : lines.stop]), lines.start, footnotes).entries():
            found.setdefault(entry.line, []).append(entry)
    for line, text in enumerate(texts):
        if text and not is_row(text):
            entries = entries_in(text, line, footnotes)
            is_footnote = line in footnotes.starts or (text[0] == "(" and "*" in text)
            # What a footnote says of other rates goes with them. Only a sum in it is a rate of its own.
            found[line] = [
                entry
                for entry in entries
                if entry.figure.amount or entry.figure.kind is RateKind.UNREAD or not is_footnote
            ]
    return found


def _rate(placed: _Placed, sheet: Sheet, section: str, service: Service) -> Rate:
    (line, figure, row, column, wording, dates), captions, head = placed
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
        grandfathered=service.grandfathered
        or bool(GRANDFATHERED.search(" | ".join((figure.note, row, column, *captions)))),
        note=figure.note or service.note,
    )
    try:
        step = step_in(dates, is_label="\t" in sheet.body.texts[line] or is_title(row) and row != without_step(row))
    except ValueError:
        return replace(rate, kind=RateKind.UNREAD, amount=None, note="It is dated with a day that does not exist.")
    if step is None:
        return rate
    return replace(rate, row=without_step(row), column=without_step(column), starts=step.starts, ends=step.ends)
