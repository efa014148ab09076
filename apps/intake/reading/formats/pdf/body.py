"""The conversion of the rows between a header and a footer to paragraphs and table rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from apps.intake.reading.formats.pdf.page import PrintedPage
from apps.intake.reading.formats.pdf.phrases import Phrase
from apps.intake.reading.formats.pdf.prose import LineMetrics, Spelling, emphasized, runs_on
from apps.intake.reading.formats.pdf.rows import PrintedRow
from apps.intake.reading.formats.pdf.tables import LogicalRow, entries_of, fit_together
from apps.intake.reading.furniture.margins import merge_margins
from apps.intake.reading.source import SourceLine
from apps.looseleaf.front_matter.check_sheet_text import is_check_sheet_heading
from apps.looseleaf.front_matter.contents import is_contents_heading

# A symbol typed right next to a rate or a period has no position of its own, so its wording must decide.
_TYPED_SYMBOL = re.compile(
    r"[\d%*¢.;:][ \t]?\([A-Z]{1,2}[),/]|\t\([A-Z]\)$|\t[^\t\d]{0,60}\d[^\t]{0,60} \([A-Z]{1,2}\)$"
)
_WIDEST_SPACE = 3.2  # ems from one row of a table to the next


@dataclass(frozen=True, slots=True)
class BodyReader:
    """The converter of one page's body rows to source lines."""

    page: PrintedPage
    measure: LineMetrics
    spelling: Spelling

    def lines(self, rows: list[PrintedRow]) -> Iterator[SourceLine]:
        above: PrintedRow | None = None
        for entry in self._entries(rows):
            if above and entry.rows[0].top - above.bottom > 0.55 * above.size:
                yield SourceLine("")
            yield self._line(entry)
            above = entry.rows[-1]

    def _entries(self, rows: list[PrintedRow]) -> Iterator[LogicalRow]:
        for block in self._blocks(rows):
            if any(len(row.cells) > 1 for row in block):
                yield from entries_of(block, self.page.strokes, self.measure)
            else:
                yield LogicalRow(block, [[cell for row in block for cell in row.cells]])

    def _blocks(self, rows: list[PrintedRow]) -> list[list[PrintedRow]]:
        """Paragraphs and tables. A short paragraph hard by a table is one of its rows, or part of one."""
        blocks: list[list[PrintedRow]] = []
        for row in rows:
            last = blocks[-1] if blocks else []
            if last and len(row.cells) == len(last[-1].cells) == 1 and runs_on(last, row, self.measure):
                last.append(row)
            else:
                blocks.append([row])
        joined: list[list[PrintedRow]] = []
        for block in blocks:
            while joined and self._one_table(joined[-1], block):
                block = joined.pop() + block
            joined.append(block)
        return joined

    def _one_table(self, upper: list[PrintedRow], lower: list[PrintedRow]) -> bool:
        above = next((row for row in reversed(upper) if len(row.cells) > 1), None)
        below = next((row for row in lower if len(row.cells) > 1), None)
        last, first = upper[-1], lower[0]
        if not (above or below) or not (last.cells and first.cells):
            return False
        pitch = (first.bottom - last.bottom) / last.size
        close = pitch < self.measure.pitch + 0.5
        if above and below:
            return close or (pitch < _WIDEST_SPACE and fit_together(above, below))
        table, loose = (above, lower) if above else (below, upper)
        assert table is not None
        text = loose[-1].text
        if is_check_sheet_heading(text) or is_contents_heading(text) or text.startswith(("SECTION", "* ")):
            return False
        return close and all(_within_a_column(row.cells[0], table) for row in loose)

    def _line(self, entry: LogicalRow) -> SourceLine:
        cells = [self.spelling.joined(lines) if lines else "" for lines in entry.cells]
        text = "\t".join(cells).rstrip("\t")
        words = [word for lines in entry.cells for phrase in lines for word in phrase.words]
        bold = sum([word.bold for word in words])
        line = SourceLine(text, whole=True, settled="(" not in text or not _TYPED_SYMBOL.search(text))
        if bold and "\t" not in text:
            line.heading = bold >= len(words) - (not words[0].bold and words[0].text[-1] in ".)0123456789")
            line.text = text if line.heading or self.page.scanned else emphasized(text, words)
        if any(row.margin for row in entry.rows):
            line.margin = merge_margins(row.margin for row in entry.rows)
            line.indent = not text  # beside a blank line, and not after the text above
        line.doubt = doubt(entry.rows, [word.text for word in words if not word.sure])
        return line


def doubt(rows: Sequence[PrintedRow], words: list[str]) -> str:
    unsure = [*words, *(symbol for row in rows for symbol in row.unsure)]
    return f"Compare with the source: {', '.join(f'“{word}”' for word in unsure[:6])}." if unsure else ""


def _within_a_column(cell: Phrase, row: PrintedRow) -> bool:
    """Whether it keeps clear of every gutter of the row."""
    return not any(cell.left < before.right and cell.right > after.left for before, after in pairwise(row.cells))
