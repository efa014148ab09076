"""`TariffText`: the lines and rates of an edition, by the section that each stands in."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from apps.looseleaf.changes.marks import is_note
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.rates import Rate, read_rates
from apps.looseleaf.rates.services import name_of
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.headings import is_title
from apps.pricing.plans.plan import Citation

_LONGEST_QUOTE = 400


class TariffLine(NamedTuple):
    sheet: Sheet
    at: int
    section: ParagraphNumber
    text: str
    rates: tuple[Rate, ...]


class TariffText:
    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.lines = [line for sheet in edition.sheets if not sheet.left_in for line in self._lines_of(sheet)]
        self._under: dict[ParagraphNumber, list[TariffLine]] = defaultdict(list)
        self._by_place = {(str(line.sheet.number), line.at): line for line in self.lines}
        self._names: dict[ParagraphNumber, str] = {}
        for line in self.lines:
            for number in line.section.lineage:
                self._under[number].append(line)
        for paragraph in edition.outline.paragraphs:
            if not paragraph.sheet.left_in and not self._names.get(paragraph.number):
                self._names[paragraph.number] = name_of(paragraph)

    def _lines_of(self, sheet: Sheet) -> Iterator[TariffLine]:
        outline, rates = self.edition.outline, defaultdict(list)
        for rate in read_rates(self.edition, sheet):
            rates[rate.line].append(rate)
        running = {each.line for each in outline.on(sheet) if each.continued} - rates.keys()
        for at, text in enumerate(() if sheet.entries else sheet.body.texts):
            if text and not (at in running and is_title(text)) and not is_note(text):
                yield TariffLine(sheet, at, outline.at(sheet, at), text, tuple(rates[at]))

    def under(self, number: ParagraphNumber) -> list[TariffLine]:
        return self._under.get(number, [])

    def name(self, number: ParagraphNumber) -> str:
        return self._names.get(number, "")

    def sections(self) -> list[ParagraphNumber]:
        return list(self._under)

    def line_of(self, source: Citation) -> TariffLine:
        return self._by_place[source.sheet, source.line]

    def cite(self, line: TariffLine, words: str = "") -> Citation:
        sheet, quote = line.sheet, (words or line.text).replace("\t", " | ")
        label = self.edition.label(sheet)
        doubts = [
            *[f"The number of {label} was inferred, since its file did not print it."] * sheet.inferred,
            *[f"A revision that is not on record may have replaced {label} by that day."] * sheet.last_known,
            *[f"{label} was read by OCR, and nobody has compared it with its source."] * sheet.scanned,
        ]
        quote = quote if len(quote) <= _LONGEST_QUOTE else f"{quote[:_LONGEST_QUOTE]}…"
        return Citation(str(sheet.number), label, sheet.key, line.at, str(line.section), quote, " ".join(doubts))
