"""The paragraphs and tables of a sheet in the editor, and their form as ProseMirror's JSON."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import TextRun
from apps.looseleaf.text.codes import ALIGNMENTS, Code
from apps.printing.tables import TableKind

MAX_COLUMNS, MAX_PLACES = 200, 200_000  # of one table, and of all the tables of a sheet

_EMPHASES = ("bold", "italic", "underline")
_SYMBOLS = re.compile(r"(?:[A-Z]{1,2}(?:,[A-Z]{1,2}){0,8}|\|)?")

Json = dict[str, Any]


@dataclass(frozen=True)
class ParagraphNode:
    """A paragraph, or the words of a cell."""

    runs: Sequence[TextRun] = ()
    align: Code | None = None
    symbols: tuple[str, ...] = ()  # the drafter's own, beside the words
    margin: tuple[str, ...] = ()  # and in the margin
    close: bool = False  # no empty line stands above it
    source: str = ""  # as it was written, if we would write it otherwise

    @property
    def plain(self) -> str:
        return "".join(run.text for run in self.runs)


@dataclass(frozen=True)
class CellNode:
    words: ParagraphNode
    columns: int = 1
    rows: int = 1


@dataclass(frozen=True)
class RowNode:
    cells: Sequence[CellNode]
    head: bool = False
    margin: tuple[str, ...] = ()
    opened_with: str | None = None  # its first cell, with which it was read as a row and not as a paragraph


@dataclass(frozen=True)
class TableNode:
    rows: Sequence[RowNode]
    kind: TableKind = TableKind.RATES
    stated: bool = False
    boxed: bool = False
    close: bool = False


SheetNode = ParagraphNode | TableNode


def as_json(nodes: Sequence[SheetNode]) -> Json:
    blocks = [table_json(node) if isinstance(node, TableNode) else _paragraph_json(node) for node in nodes]
    return {"type": "doc", "content": blocks or [_paragraph_json(ParagraphNode())]}


def table_json(table: TableNode) -> Json:
    rows = [
        _node(
            "tableRow",
            [
                _node("tableCell", [_paragraph_json(cell.words)], colspan=cell.columns, rowspan=cell.rows)
                for cell in row.cells
            ],
            head=row.head,
            margin=",".join(row.margin),
            openedWith=row.opened_with,
        )
        for row in table.rows
    ]
    return _node("table", rows, kind=table.kind, stated=table.stated, boxed=table.boxed, close=table.close)


def _paragraph_json(node: ParagraphNode) -> Json:
    texts = [
        {"type": "text", "text": run.text, "marks": [{"type": name} for name in _EMPHASES if getattr(run, name)]}
        for run in node.runs
    ]
    marks = {"symbols": ",".join(node.symbols), "margin": ",".join(node.margin)}
    return _node("paragraph", texts, align=node.align, close=node.close, source=node.source, **marks)


def _node(name: str, content: list[Json], **attributes: object) -> Json:
    return {"type": name, "attrs": attributes, "content": content}


def from_json(sent: str) -> list[SheetNode]:
    """The nodes of a document that the editor sent."""
    try:
        blocks = json.loads(sent)["content"]
        nodes: list[SheetNode] = [_table(each) if each["type"] == "table" else _paragraph([each]) for each in blocks]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, OverflowError) as error:
        raise Refused("The page sent something that is not a sheet. Reload it, and restore your text.") from error
    tables = [node for node in nodes if isinstance(node, TableNode)]
    cells = (cell for table in tables for row in table.rows for cell in row.cells)
    widths = [max(_widths(table)) for table in tables]
    places = sum(width * len(table.rows) for width, table in zip(widths, tables, strict=True))
    if (
        max(widths, default=0) > MAX_COLUMNS
        or max(places, sum(cell.columns * cell.rows for cell in cells)) > MAX_PLACES
    ):
        raise Refused(f"A table may have {MAX_COLUMNS} columns, and a sheet {MAX_PLACES:,} cells. Split the table.")
    return nodes


def _widths(table: TableNode) -> Iterator[int]:
    reaching: list[tuple[int, int]] = []  # the cells that span rows: the last row of each, and its width
    for index, row in enumerate(table.rows):
        reaching = [each for each in reaching[:MAX_COLUMNS] if each[0] >= index]
        reaching += [(index + cell.rows - 1, cell.columns) for cell in row.cells]
        yield sum(width for _, width in reaching)


def _table(table: Json) -> TableNode:
    attributes, rows = table.get("attrs", {}), [_row(row) for row in table["content"]]
    if not rows:
        raise ValueError("A table has rows.")
    flags = (bool(attributes.get(name)) for name in ("stated", "boxed", "close"))
    return TableNode(rows, TableKind(attributes.get("kind", TableKind.RATES)), *flags)


def _row(row: Json) -> RowNode:
    attributes = row.get("attrs", {})
    cells = [
        CellNode(_paragraph(cell["content"]), *(max(int(cell["attrs"][span]), 1) for span in ("colspan", "rowspan")))
        for cell in row.get("content", ())
    ]
    return RowNode(cells, bool(attributes.get("head")), _symbols(attributes, "margin"), attributes.get("openedWith"))


def _paragraph(paragraphs: list[Json]) -> ParagraphNode:
    """A cell that holds several paragraphs prints them as one."""
    runs: list[TextRun] = []
    for paragraph in paragraphs:
        for text in paragraph.get("content", ()):
            marks = {mark["type"] for mark in text.get("marks", ())}
            runs.append(TextRun("".join(text["text"]), "bold" in marks, False, "italic" in marks, "underline" in marks))
        runs.append(TextRun(" "))
    attributes = paragraphs[0].get("attrs", {})
    return ParagraphNode(
        runs,
        next((side for side in ALIGNMENTS if side == attributes.get("align")), None),
        _symbols(attributes, "symbols"),
        _symbols(attributes, "margin"),
        bool(attributes.get("close")),
        "".join(attributes.get("source", "")),
    )


def _symbols(attributes: Json, name: str) -> tuple[str, ...]:
    if not _SYMBOLS.fullmatch(letters := attributes.get(name, "")):
        raise ValueError("These are no symbols.")
    return tuple(filter(None, letters.split(",")))
