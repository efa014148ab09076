"""How each line in the editor will print: its style, its symbols, its broken references, and where the page ends.

It is all taken from the layout that the PDF is drawn with.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from apps.looseleaf.edition import Edition
from apps.looseleaf.references import ReferenceStatus
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, Line
from apps.looseleaf.text.word_diff import diff_tokens
from apps.printing.blocks import Block, HeadingBlock, NoteBlock, TextBlock, is_close
from apps.printing.captions import bracketed
from apps.printing.editable.nodes import Json
from apps.printing.margins import margins_of
from apps.printing.pdf.fonts import FULL_SIZE
from apps.printing.pdf.galley import hang_of
from apps.printing.pdf.sheets import SheetPages
from apps.printing.pdf.strips import LEADING
from apps.printing.tables import TableBlock, side_of


def looks_of(edition: Edition, sheet: Sheet, pages: SheetPages, typed: Body) -> Json:
    """The looks of the `typed` lines that are not empty, and of the page. `sheet` is what the filing makes of them."""
    printed = _printed_looks(edition, sheet, pages)
    lines, waiting, notes = [], list[str](), list[str]()
    for is_typed, line in _pairs(typed, sheet.body):
        if is_typed:
            look = printed[line] if line is not None else {}
            lines.append(look | ({"takenOut": "".join(waiting)} if waiting else {}))
            waiting, notes = [], []
        elif line is not None and sheet.body.texts[line]:
            notes.append(sheet.body.texts[line])
        elif line is not None:
            waiting.append(printed[line].get("symbols", ""))
    return {
        "lines": lines,
        "takenOut": "".join(waiting),
        "notes": notes,
        "room": round(pages.frame.room / FULL_SIZE, 2),
        "linesLeft": int(pages.room_left // (FULL_SIZE * LEADING)),
    }


def _pairs(typed: Body, printed: Body) -> Iterator[tuple[bool, int | None]]:
    """In order: whether a line was typed, and which line it prints as. The filing adds symbols and notes of its own."""
    (_, olds), (indexes, news) = (_filled(body) for body in (typed, printed))
    for same, old, new in diff_tokens(olds, news):
        count = len(olds[old])
        if same or count == len(news[new]):
            yield from ((True, index) for index in indexes[new])
        else:
            yield from [(True, None)] * count + [(False, index) for index in indexes[new]]


def _filled(body: Body) -> tuple[list[int], list[str]]:
    indexes = [index for index, line in enumerate(body.lines) if line != Line("")]
    return indexes, [body.lines[index].unmarked().text for index in indexes]


def _printed_looks(edition: Edition, sheet: Sheet, pages: SheetPages) -> defaultdict[int, Json]:
    looks: defaultdict[int, Json] = defaultdict(dict)
    for above, block in pairwise([None, *pages.page.blocks, *pages.page.notes]):
        if isinstance(block, TableBlock):
            rows = block.head + block.rows
            for row in rows:
                looks[row.line]["sides"] = [side_of(block, column, cell) for column, cell in row.placed() if cell.rows]
            scale, too_wide = pages.table_sizes[rows[0].line] / FULL_SIZE, rows[0].line in pages.fit.too_wide
            looks[rows[0].line]["table"] = {"indent": block.indent, "scale": round(scale, 2), "tooWide": too_wide}
        elif block:
            looks[block.line] = _style(block) | {"close": is_close(above, block)}
    for line, margin in enumerate(margins_of(sheet.body)):
        looks[line] |= {"symbols": bracketed(margin.symbols), "bar": margin.bar_below}
    for paragraph in edition.outline.on(sheet):
        looks[paragraph.line] |= {"depth": len(paragraph.number), "continued": paragraph.continued}
    for line, broken in _broken_references(edition, sheet):
        looks[line].setdefault("broken", []).append(broken)
    if pages.fit.overflow is not None:
        looks[pages.fit.overflow]["overflows"] = True
    return looks


def _style(block: Block) -> Json:
    match block:
        case HeadingBlock():
            return {"style": "centered"}
        case TextBlock(marker=marker) if marker:
            style = "title" if block.is_title else ""
            return {"style": style, "indent": block.indent, "marker": marker.text, "hang": round(hang_of(block), 2)}
        case TextBlock():
            return {"indent": block.indent}
    return {"style": "note" if isinstance(block, NoteBlock) else ""}


def _broken_references(edition: Edition, sheet: Sheet) -> Iterator[tuple[int, Json]]:
    """Each by its words and their turn in the line, since the editor may hold spaces that are not saved."""
    faults = {
        ReferenceStatus.MISSING: "not found" if edition.complete else "not on record",
        ReferenceStatus.RESERVED: "reserved",
    }
    for reference in edition.references_on(sheet):
        if fault := faults.get(reference.status):
            line, (start, end) = line_at(sheet, reference.span.start), reference.span
            words = sheet.body.plain[start : min(end, sheet.body.spans[line].end)]
            turn = sheet.body.plain.count(words, sheet.body.spans[line].start, start)
            yield line, {"words": words, "turn": turn, "fault": fault}
