"""One paragraph or cell of sheet text as a node, and back. What was not edited is written as it was."""

from dataclasses import replace

from apps.looseleaf.text.body import Line, TextRun, mark
from apps.looseleaf.text.codes import CODE, ROW_CODES, Code, alignment_of, codes_in
from apps.looseleaf.text.writing import tidy_runs, write_cell
from apps.printing.editable.nodes import ParagraphNode

_OF_THE_TABLE = ROW_CODES | {Code.BOXED, Code.MERGED_LEFT, Code.MERGED_UP}


def open_words(written: str) -> ParagraphNode:
    written = CODE.sub(lambda code: "" if code[1] in _OF_THE_TABLE else code[0], written)
    node = _parsed(written)
    return node if save_words(node) == written or not node.runs else replace(node, source=written)


def save_words(node: ParagraphNode) -> str:
    runs = tidy_runs(node.runs)
    if not runs:
        return ""
    if (
        node.source
        and "\n" not in node.source
        and _parsed(node.source) == ParagraphNode(runs, node.align, node.symbols)
    ):
        return node.source
    written = write_cell(runs, filter(None, [node.align]))
    return f"{written} {mark(node.symbols)}" if node.symbols else written


def _parsed(written: str) -> ParagraphNode:
    runs = [run for cell in Line(written).runs() for run in (*cell, TextRun(" "))]
    symbols = tuple(letter for run in runs if run.symbol for letter in run.text.split(","))
    return ParagraphNode(tidy_runs(run for run in runs if not run.symbol), alignment_of(codes_in(written)), symbols)
