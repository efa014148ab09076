"""Streaming CSV and Excel writers, whose memory stays flat. Text stays text, and nothing is cut."""

import csv
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from io import StringIO
from tempfile import TemporaryDirectory
from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from apps.accounts.eventlog.hashing import json_value

MAX_ROWS = 1_048_576  # of a worksheet
MAX_CELL_LENGTH = 32_767  # in UTF-16 units, of which a character can take two
LONG_TEXTS = "Long texts"

_PIECE = MAX_CELL_LENGTH // 2
_CHUNK = 65_536
_FIRST_EXCEL_DAY = date(1900, 3, 1)
# Escape a formula with a leading apostrophe. One already there is escaped too, so it can be undone.
_NEEDS_APOSTROPHE = re.compile(r"['\t\r]|\s*[-=+@]")

Cell = str | int | Decimal | date | None


@dataclass(frozen=True)
class ExportTable:
    """A title, column names and rows, to be written as CSV or Excel."""

    title: str
    columns: Sequence[str]  # "package.name" reaches into a nested mapping
    rows: Iterable[Mapping[str, Any]]
    widths: Sequence[int] = ()  # in characters, for a table that people read. Its text wraps.

    def cells(self) -> Iterator[list[Cell]]:
        paths = [column.split(".") for column in self.columns]
        return ([_cell(row, path) for path in paths] for row in self.rows)


def csv_chunks(table: ExportTable) -> Iterator[bytes]:
    writer = csv.writer(buffer := StringIO())
    writer.writerow(table.columns)
    for row in table.cells():
        writer.writerow(map(_csv_cell, row))
        if buffer.tell() >= _CHUNK:
            yield buffer.getvalue().encode()
            writer = csv.writer(buffer := StringIO())
    yield buffer.getvalue().encode()


def write_excel(table: ExportTable, output: IO[bytes]) -> None:
    with TemporaryDirectory() as scratch:
        book = _Book(table, output, scratch)
        for row in table.cells():
            book.add(row)
        book.workbook.close()


def write_table(table: ExportTable, form: str, output: IO[bytes]) -> None:
    """`form` is "csv" or "xlsx"."""
    if form == "csv":
        output.writelines(csv_chunks(table))
    else:
        write_excel(table, output)


class _Book:
    """An Excel writer that puts extra rows, and texts too long for a cell, on further worksheets."""

    def __init__(self, table: ExportTable, output: IO[bytes], scratch: str) -> None:
        self.table = table
        self.workbook = Workbook(output, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        wrapping = {"text_wrap": True, "valign": "top"} if table.widths else {}
        self.heading = self.workbook.add_format({"bold": True})
        self.text = self.workbook.add_format({"num_format": "@"} | wrapping)  # so that it is still text after an edit
        self.wrapped = self.workbook.add_format(wrapping)
        self.day = self.workbook.add_format({"num_format": "yyyy-mm-dd"})
        self.amount = self.workbook.add_format({"num_format": "0.00####"})
        self.worksheets = self.long_texts = 0
        self._start_worksheet()

    def add(self, cells: Sequence[Cell]) -> None:
        if self.row + 1 == MAX_ROWS:
            self._start_worksheet()
        self.row += 1
        for column, cell in enumerate(cells):
            if isinstance(cell, date) and cell >= _FIRST_EXCEL_DAY:
                self.sheet.write_datetime(self.row, column, cell, self.day)
            elif isinstance(cell, Decimal):
                self.sheet.write_number(self.row, column, cell, self.amount)
            elif isinstance(cell, int):
                self.sheet.write(self.row, column, cell)
            elif cell:
                text = self._fitted(str(cell), column)
                # Excel shows a long text as #### in a cell that is formatted as text.
                self.sheet.write_string(self.row, column, text, self.text if len(text) < 256 else None)

    def _start_worksheet(self) -> None:
        self.worksheets += 1
        self.row = 0
        self.sheet = self.workbook.add_worksheet(self.table.title + f" {self.worksheets}" * (self.worksheets > 1))
        self.sheet.freeze_panes(1, 0)
        self.sheet.set_column(0, len(self.table.columns) - 1, 16)
        for column, width in enumerate(self.table.widths):
            self.sheet.set_column(column, column, width, self.wrapped)
        self.sheet.write_row(0, 0, self.table.columns, self.heading)

    def _fitted(self, text: str, column: int) -> str:
        if len(text) <= _PIECE or len(text.encode("utf-16-le")) <= 2 * MAX_CELL_LENGTH:
            return text
        sheet = self.workbook.get_worksheet_by_name(LONG_TEXTS) or self.workbook.add_worksheet(LONG_TEXTS)
        pieces = (text[start : start + _PIECE] for start in range(0, len(text), _PIECE))
        for place, piece in enumerate([f"{self.sheet.name}!{xl_rowcol_to_cell(self.row, column)}", *pieces]):
            sheet.write_string(self.long_texts, place, piece)
        self.long_texts += 1
        return f'[Too long for one cell. It is whole in row {self.long_texts} of "{LONG_TEXTS}".] {text[:200]}…'


def _cell(value: Any, path: Sequence[str]) -> Cell:
    for key in path:
        value = None if value is None else value[key]
    if not isinstance(value, list):
        return value  # type: ignore[no-any-return]
    if any(isinstance(member, Mapping) for member in value):
        return json.dumps(value, ensure_ascii=False, default=json_value)
    return "; ".join(map(str, value))


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, bool):
        return str(cell).lower()
    return f"'{cell}" if isinstance(cell, str) and _NEEDS_APOSTROPHE.match(cell) else cell
