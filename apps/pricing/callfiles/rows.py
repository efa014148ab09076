"""The rows of a CSV file or an Excel workbook, as text, a batch at a time."""

import codecs
import csv
import warnings
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from io import SEEK_END, TextIOWrapper
from itertools import islice
from typing import IO, Any, NamedTuple
from zipfile import ZipFile

from apps.looseleaf.refusal import Refused

MAX_BYTES = 250 * 1024 * 1024
MAX_UNZIPPED = 4 * MAX_BYTES
MAX_COLUMNS = 200

_BATCH_BYTES, _BATCH_ROWS = 200_000, 2000
_LONGEST_RECORD = 10  # lines, where a quoted cell holds line breaks
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAVE_AS = "Save the calls as CSV, or as an .xlsx workbook without a password."


class RowBatch(NamedTuple):
    line: int  # of its first row. A line that only continues a row has an empty one.
    rows: list[list[str]]
    done: float  # the share of the file that has been read
    decimal_comma: bool = False


def refuse_large_call_file(size: int) -> None:
    if size > MAX_BYTES:
        raise Refused(f"A file of calls may be up to {MAX_BYTES // 2**20} MB. Divide it, such as by month.")


def row_batches(file: IO[bytes]) -> Iterator[RowBatch]:
    refuse_large_call_file(size := file.seek(0, SEEK_END))
    file.seek(0)
    start = file.read(8192)
    file.seek(0)
    if not start.strip():
        raise Refused("The file is empty.")
    return _of_workbook(file) if start.startswith(b"PK\x03\x04") else _of_text(file, start, size)


def _of_text(file: IO[bytes], start: bytes, size: int) -> Iterator[RowBatch]:
    encoding = _encoding(start)
    sample = start.decode(encoding, errors="replace")
    if sample.startswith("%PDF") or sum(letter < "\t" for letter in sample) > len(sample) // 50:
        raise Refused(f"This is neither CSV nor an Excel workbook. {_SAVE_AS}")
    delimiter = max(",;\t|", key=lambda mark: sum(mark in line for line in sample.splitlines()) * 2 + (mark != ","))
    if sample.lower().startswith("sep=") and sample[4:5] in tuple(",;\t|"):
        delimiter = sample[4]
    text, line = TextIOWrapper(file, encoding, errors="tariffsite.cp1252" if "8" in encoding else "replace"), 1
    try:
        while lines := text.readlines(_BATCH_BYTES):
            if "".join(lines).count('"') % 2:  # it may end inside a quoted cell
                lines += _to_closing_quote(text)
            yield RowBatch(line, _parsed(lines, delimiter), file.tell() / size, delimiter == ";")
            line += len(lines)
    finally:
        if not file.closed:
            text.detach()


def _to_closing_quote(text: IO[str]) -> Iterator[str]:
    for line in islice(text, _LONGEST_RECORD):
        yield line
        if line.count('"') % 2:
            return


def _encoding(start: bytes) -> str:
    marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if not marked and start.count(0) > len(start) // 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return marked or "utf-8-sig"


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error("tariffsite.cp1252", _as_windows)


def _parsed(lines: list[str], delimiter: str) -> list[list[str]]:
    """One row for each line. A quotation mark that is never closed spoils its own line, and no other."""
    if (rows := _records(lines, delimiter)) and len(rows) == len(lines):
        return rows
    rows = []
    while (at := len(rows)) < len(lines):
        closes = (end for end in range(at + 1, min(at + _LONGEST_RECORD, len(lines))) if lines[end].count('"') % 2)
        end = next(closes, at) if lines[at].count('"') % 2 else at
        whole = _records(lines[at : end + 1], delimiter, strict=True)
        is_one_row = len(whole) == 1 and not any(
            line.count(delimiter) >= len(whole[0]) - 1 > 1 for line in lines[at + 1 : end]
        )
        rows += (
            [*whole, *([] for _ in range(end - at))] if is_one_row else [lines[at][:1000].rstrip("\n").split(delimiter)]
        )
    return rows


def _records(lines: list[str], delimiter: str, *, strict: bool = False) -> list[list[str]]:
    try:
        return list(csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict))
    except csv.Error:
        return []


def _of_workbook(file: IO[bytes]) -> Iterator[RowBatch]:
    from openpyxl import load_workbook

    try:
        with ZipFile(file) as archive:
            if sum(each.file_size for each in archive.infolist()) > MAX_UNZIPPED:
                raise Refused("The workbook is too large once it is unpacked. Save the calls as CSV.")
        with warnings.catch_warnings(action="ignore"):  # of features that calls do not need
            sheet = _only_sheet(load_workbook(file, read_only=True, data_only=True))
        total, line = sheet.max_row or 1, 1
        sheet.reset_dimensions()  # some programs write wrong ones
        rows = sheet.iter_rows(values_only=True)
        while batch := [[_as_text(cell) for cell in row[:MAX_COLUMNS]] for row in islice(rows, _BATCH_ROWS)]:
            yield RowBatch(line, batch, min(line / total, 1))
            line += len(batch)
    except Refused:
        raise
    except Exception:  # openpyxl lets through whatever its parsers raise, which may quote a cell
        raise Refused(f"The workbook cannot be read. {_SAVE_AS}") from None


def _only_sheet(book: Any) -> Any:
    def has_calls(sheet: Any) -> bool:
        rows = sheet.iter_rows(max_row=50, max_col=MAX_COLUMNS, values_only=True)
        return sum(sum(cell is not None for cell in row) > 1 for row in rows) > 1

    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    filled = list(filter(has_calls, visible))
    if len(filled) > 1:
        raise Refused("The workbook has tables on several worksheets. Save the one with the calls by itself.")
    return (filled or visible)[0]


def _as_text(cell: object) -> str:
    if isinstance(cell, datetime):
        return (cell + timedelta(milliseconds=500)).isoformat(" ", "seconds")  # Excel's times are a hair off
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second, microseconds=cell.microsecond)
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(cell, date):
        return cell.isoformat()
    return "" if cell is None else f"{cell:.6f}".rstrip("0").rstrip(".") if isinstance(cell, float) else str(cell)
