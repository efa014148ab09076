"""A table as an Excel workbook, and back. A figure is a number there, with a format that keeps its printed digits."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, time, timedelta
from decimal import ROUND_HALF_UP, Decimal
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from apps.looseleaf.dates import long_date
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import TextRun
from apps.looseleaf.text.codes import ALIGNMENTS
from apps.looseleaf.text.grids import GridCell, grid_places
from apps.looseleaf.text.writing import tidy_runs
from apps.printing.editable.nodes import CellNode, ParagraphNode, RowNode, TableNode

MAX_ROWS, MAX_COLUMNS = 500, 40

_FIGURE = re.compile(
    r"(?P<sign>\$ ?)?(?P<whole>0|[1-9]\d{0,2}(?:,\d{3}){1,2}|[1-9]\d{0,7})?(?:\.(?P<places>\d{1,7}))?(?P<percent>%)?"
)
_RANGE = re.compile(rb"""(?:mergeCell|hyperlink)\s[^>]{0,500}?\bref\s*=\s*["']([^"']{1,40})""")
_UNPRINTED = re.compile(r'\[\$([^\]\[-]*+)[^\]\[]*\]|\[[^\]\[]*\]|[_*].|\\(.)|"([^"]*)"')  # in a number format
_PATTERN = re.compile(r"(?P<before>[^0#?.]*)(?P<whole>[0#?,]*)(?:\.(?P<places>0*)(?P<spare>[#?]*))?(?P<after>[^0#?/]*)")


def write_table(table: TableNode) -> bytes:
    from xlsxwriter import Workbook

    file = BytesIO()
    with Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Table")
        for top, left, cell in _placed(table):
            words, runs = cell.words.plain.strip(), tidy_runs(cell.words.runs)
            number, pattern = _as_number(words)
            style = {
                name: bool(runs) and all(getattr(run, name) for run in runs) for name in ("bold", "italic", "underline")
            }
            style["bold"] |= table.rows[top].head
            look = {
                "num_format": pattern,
                "align": cell.words.align or "",
                "border": int(table.boxed),
                "text_wrap": True,
            }
            form = book.add_format({name: value for name, value in (style | look).items() if value})
            if cell.columns * cell.rows > 1:
                sheet.merge_range(top, left, top + cell.rows - 1, left + cell.columns - 1, "", form)
            if number is not None:
                sheet.write_number(top, left, number, form)
            elif words:
                sheet.write_string(top, left, words, form)  # never a formula
            sheet.set_column(left, left, 16 if left else 32)
    return file.getvalue()


def _placed(table: TableNode) -> Iterator[tuple[int, int, CellNode]]:
    numbered = [[GridCell(str(at), cell.columns, cell.rows) for at, cell in enumerate(row.cells)] for row in table.rows]
    for top, (row, places) in enumerate(zip(table.rows, grid_places(numbered), strict=True)):
        yield from ((top, left, row.cells[int(place)]) for left, place in enumerate(places) if place.isdigit())


def _as_number(words: str) -> tuple[float | None, str]:
    """Anything else is marked as text, so that Excel makes no date of a band like 1-10."""
    found = _FIGURE.fullmatch(words)
    if not (found and (found["whole"] or found["places"])):
        return None, "@" if words else ""
    whole, places = found["whole"] or "", found["places"] or ""
    value = Decimal(f"{whole.replace(',', '') or 0}.{places or 0}") / (100 if found["percent"] else 1)
    digits = "#,##0" if "," in whole or (found["sign"] and 0 < len(whole) < 4) else "0" if whole else "#"
    sign = f'"{found["sign"]}"' if found["sign"] else ""
    return float(value), f"{sign}{digits}{'.' * bool(places)}{'0' * len(places)}{found['percent'] or ''}"


def read_table(data: bytes, old: TableNode | None = None) -> tuple[TableNode, list[str]]:
    """The first sheet of a workbook as Excel shows it, to take the place of `old`, and what a person should check."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of features that a table does not need
            return _read(*_open(data), old or TableNode([]))
    except Refused:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise, and reads styles only when asked
        raise Refused(
            "That is not an Excel workbook that can be read. Save it as .xlsx, without a password."
        ) from error


def _read(sheet: Any, formulas: Any, others: bool, old: TableNode) -> tuple[TableNode, list[str]]:
    rows = [at for at in range(1, sheet.max_row + 1) if not sheet.row_dimensions[at].hidden]
    hidden = [range(each.min, each.max + 1) for each in sheet.column_dimensions.values() if each.hidden]
    columns = [at for at in range(1, sheet.max_column + 1) if not any(at in each for each in hidden)]
    notes = ["Hidden rows and columns were left out."] * (len(rows) * len(columns) < sheet.max_row * sheet.max_column)
    notes += [f"Only the sheet “{sheet.title}” was read."] * others
    merged = {(each.min_row, each.min_col): each for each in sheet.merged_cells.ranges}
    texts = {(top, left): _shown(sheet.cell(top, left), formulas, notes) for top in rows for left in columns}
    filled = [place for place, text in texts.items() if text]
    if not filled:
        raise Refused("The workbook's first sheet is empty.")
    filled += [(each.max_row, each.max_col) for place, each in merged.items() if texts.get(place)]
    rows, columns = (
        [at for at in shown if min(used) <= at <= max(used)]
        for shown, used in zip((rows, columns), zip(*filled, strict=True), strict=True)
    )
    were = {cell.words.plain.strip(): cell.words for row in old.rows for cell in row.cells}
    found, covered = [], set[tuple[int, int]]()
    for index, top in enumerate(rows):
        cells, head = [], any(row.head for row in old.rows[index : index + 1])
        for left in (left for left in columns if (top, left) not in covered):
            span = merged.get((top, left))
            down = [at for at in rows if top <= at <= span.max_row] if span else [top]
            across = [at for at in columns if left <= at <= span.max_col] if span else [left]
            covered |= {(row, column) for row in down for column in across}
            words = _words(sheet.cell(top, left), texts[top, left], were, head=head)
            cells.append(CellNode(words, len(across), len(down)))
        found.append(RowNode(cells, head))
    return replace(old, rows=found), list(dict.fromkeys(notes))


def _open(data: bytes) -> tuple[Any, Any, bool]:
    """The first sheet's values, its formulas, and whether another sheet holds anything."""
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    too_large = Refused(
        f"A table from Excel may have {MAX_ROWS} rows and {MAX_COLUMNS} columns. Copy it to a new workbook."
    )
    with ZipFile(BytesIO(data)) as archive:  # openpyxl makes an object of each cell that a range covers
        ranges = [found.decode() for name in archive.namelist() for found in _RANGE.findall(archive.read(name))]
    edges = map(range_boundaries, ranges)
    if sum((right - left + 1) * (bottom - top + 1) for left, top, right, bottom in edges) > MAX_ROWS * MAX_COLUMNS:
        raise too_large
    values, formulas = (load_workbook(BytesIO(data), data_only=shown) for shown in (True, False))
    sheet, *others = (each for each in values.worksheets if each.sheet_state == "visible")
    if sheet.max_row > MAX_ROWS or sheet.max_column > MAX_COLUMNS:
        raise too_large
    return sheet, formulas[sheet.title], any(each.max_row * each.max_column > 1 for each in others)


def _words(cell: Any, text: str, were: dict[str, ParagraphNode], *, head: bool) -> ParagraphNode:
    """Excel styles a whole cell, so words that were partly emphasized and have not changed keep their own."""
    side = next((side for side in ALIGNMENTS if side == cell.alignment.horizontal), None)
    if text in were and len(runs := tidy_runs(were[text].runs)) > 1:
        return ParagraphNode(runs, side)
    was_bold = text in were and any(run.bold for run in were[text].runs)
    run = TextRun(text, was_bold if head else bool(cell.font.b), False, bool(cell.font.i), bool(cell.font.u))
    return ParagraphNode(tidy_runs([run]), side)


def _shown(cell: Any, formulas: Any, notes: list[str]) -> str:
    value, name = cell.value, cell.coordinate
    if cell.data_type == "e":
        raise Refused(f"Cell {name} shows the error {value}. Correct it in Excel.")
    if value is None and cell.data_type == "n" and formulas[name].data_type == "f":
        raise Refused(f"Cell {name} has a formula with no result. Open the workbook in Excel, and save it.")
    if isinstance(value, date | time | timedelta):
        notes.append(f"Excel took {name} for a date or a time. Check it.")
        return long_date(value) if isinstance(value, date) else str(value)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return " ".join(str("" if value is None else value).split())
    if (shown := _formatted(Decimal(f"{value:.15g}"), cell.number_format)) is None:
        raise Refused(f"Cell {name} has a number format that cannot be read. Format it as a number, currency or text.")
    return shown


def _formatted(value: Decimal, number_format: str) -> str | None:
    if not value.is_finite() or abs(value) > 10**15:
        return None
    if number_format.lower() in ("general", "@"):
        return f"{Decimal(f'{value:.10g}').normalize():f}"
    sections = number_format.split(";")
    has_own_sign = value < 0 and len(sections) > 1
    found = _PATTERN.fullmatch(_UNPRINTED.sub(lambda each: each[1] or each[2] or each[3] or "", sections[has_own_sign]))
    if found is None or not (found["whole"] or found["places"]) or found["whole"].endswith(","):
        return None
    least = len((found["places"] or "")[:10])
    most = min(least + len(found["spare"] or ""), 10)
    rounded = (abs(value) * (100 if "%" in found["after"] else 1)).quantize(Decimal(1).scaleb(-most), ROUND_HALF_UP)
    whole, _, places = format(rounded, ",f" if "," in found["whole"] else "f").partition(".")
    places = places.rstrip("0").ljust(least, "0")
    whole = "" if whole == "0" and "0" not in found["whole"] and places else whole.zfill(found["whole"].count("0"))
    sign = "-" * (value < 0 and not has_own_sign)
    return f"{sign}{found['before']}{whole}{'.' * bool(places)}{places}{found['after']}".strip()
