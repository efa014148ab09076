"""The specimen's pages as Word files, built in each of the ways that staff build them."""

import re
from functools import partial
from itertools import groupby

from reportlab.lib.utils import simpleSplit

from tests.intake.reading.word_files import (
    LINE,
    MEASURE,
    PAGE_BREAK,
    TRACKED,
    Document,
    box,
    cell,
    field,
    frame,
    level,
    numbered,
    old_box,
    para,
    row,
    run,
    table,
    tabs,
)

TEXT_CELL, MARGIN_CELL = MEASURE + 10.8, 50
TOP_MARGIN = 120


def symbols(line):
    return "".join(f"({letter})" for letter in line.margin)


def wrapped(words, width=MEASURE):
    return simpleSplit(words, "Times-Roman", 12, width)


def blocks(page):
    """Each paragraph by itself, and the rows of each table together."""
    for is_table, group in groupby(page.body.lines, key=lambda line: line.is_row):
        lines = list(group)
        yield from [lines] if is_table else ([line] for line in lines)


def grid(lines, margin=True):
    count = max(len(line.cells) for line in lines)
    rows = (row(*[*line.cells, *[""] * count][:count], *[symbols(line)] * margin) for line in lines)
    return table([MEASURE / count] * count + [MARGIN_CELL] * margin, *rows)


def tabbed(line, *runs):
    stops = tabs(*(("left", 300 // (len(line.cells) - 1) * each) for each in range(1, len(line.cells))))
    return para(*runs, line.text, setting=stops)


def after_a_tab(line, *runs, setting=""):
    stop = tabs(("right", MEASURE + 30))
    return para(*(runs or [line.text]), f"\t{symbols(line)}" * bool(line.margin), setting=setting + stop)


def body_of(page, paragraph=after_a_tab, rows=grid):
    return "".join((rows(block) if block[0].is_row else paragraph(block[0])) + para() for block in blocks(page))


# The body of a sheet. Some open with an empty line: LibreOffice cannot save a section as .doc or RTF if it opens with
# a table or a text box.


def in_a_row_each(page):
    return para() + body_of(page, lambda line: table([TEXT_CELL, MARGIN_CELL], row(line.text, symbols(line))))


def padded_margin(page):
    """What the margin holds on each printed line."""
    margin = []
    for block in blocks(page):
        for line in block:
            margin += [symbols(line), *[""] * (0 if line.is_row else len(wrapped(line.text)) - 1)]
        margin.append("")
    return "\n".join(margin).rstrip("\n").split("\n")


def unmarked(page):
    return body_of(page, lambda line: para(line.text), partial(grid, margin=False))


def in_one_row(page):
    return para() + table([TEXT_CELL, MARGIN_CELL], row(unmarked(page), "\n".join(padded_margin(page)))) + para()


def beside_each(make, page):
    def marked(line):
        return make(para(symbols(line))) if line.margin else ""

    return body_of(
        page, lambda line: para(marked(line), line.text), lambda lines: "".join(tabbed(x, marked(x)) for x in lines)
    )


def in_one_tall_box(page):
    margin = padded_margin(page)
    tall = box("".join(map(para, margin)), height=LINE * (len(margin) + 1)) if any(margin) else ""
    return para() + unmarked(page).replace("</w:pPr>", f"</w:pPr>{tall}", 1)


def in_boxes_fixed_to_the_page(page):
    placed = [(TOP_MARGIN + LINE * (index + 1), words) for index, words in enumerate(padded_margin(page)) if words]
    boxes = "".join(box(para(words), down, "page") for down, words in placed)
    return para() + unmarked(page).replace("</w:pPr>", f"</w:pPr>{boxes}", 1)


def in_frames(page):
    return body_of(page, lambda line: frame(symbols(line)) * bool(line.margin) + para(line.text))


def typewritten(page, one_paragraph=False):
    def paragraph(line):
        first, *rest = wrapped(line.text, MEASURE - 30)
        lines = [first + f"\t{symbols(line)}" * bool(line.margin), *rest]
        stop = tabs(("right", MEASURE + 30))
        return "".join(para(each, setting=stop) for each in (["\n".join(lines)] if one_paragraph else lines))

    def rows(lines):
        stops = tabs(("left", 160), ("left", 250), ("left", 340), ("right", MEASURE + 30))
        return "".join(
            para(x.text, ("\t" * (5 - len(x.cells)) + symbols(x)) * bool(x.margin), setting=stops) for x in lines
        )

    return body_of(page, paragraph, rows)


def with_tracked_changes(page):
    def paragraph(line):
        first, space, rest = line.text.partition(" ")
        deleted = f"<w:del {TRACKED}><w:r><w:delText>$9.99 </w:delText></w:r></w:del>"
        gone = para(deleted, setting=f"<w:rPr><w:del {TRACKED}/></w:rPr>")
        return gone + after_a_tab(line, first + space, deleted, f"<w:ins {TRACKED}>{run(rest)}</w:ins>")

    return body_of(page, paragraph)


def with_merged_cells(page):
    def rows(lines):
        count = max(len(line.cells) for line in lines)
        spans = (
            row(cell(x.cells[0], '<w:gridSpan w:val="2"/>'), *[*x.cells[1:], *[""] * count][: count - 1], symbols(x))
            for x in lines
        )
        return table([MEASURE / (count + 1)] * (count + 1) + [MARGIN_CELL], *spans)

    return body_of(page, rows=rows)


# The whole file.


def sides(rows):
    return "".join(para(left, f"\t{right}" * bool(right), setting=tabs(("right", MEASURE))) for left, right in rows)


def sides_in_a_table(rows):
    return table([MEASURE / 2] * 2, row(*("\n".join(side).rstrip("\n") for side in zip(*rows, strict=True)))) + para()


def a_section_each(pages, body=body_of, furniture=sides, document=None):
    document = document or Document()
    for page in pages:
        document.section(body(page), header=furniture(page.header), footer=furniture(page.footer))
    return document.save()


def with_page_fields(pages):
    """Sheets share a section, or are linked to the previous one, for as long as only their numbers differ."""

    def furniture(page, rows):
        plain = sides(rows)
        if not page.number.isdigit():
            return plain
        stale = f"</w:t></w:r>{field('PAGE', '99')}<w:r><w:t>"
        return re.sub(rf"(?:(?<=Page )|(?<=Sheet No. )){page.number}(?=</w:t>)", stale, plain)

    document, before = Document(), {}
    framed = [
        ({"header": furniture(page, page.header), "footer": furniture(page, page.footer)}, page) for page in pages
    ]
    for parts, group in groupby(framed, key=lambda each: each[0]):
        run_of_pages = [page for _, page in group]
        number = run_of_pages[0].number
        start = f'<w:pgNumType w:start="{number}"/>' if number.isdigit() else ""
        changed = {kind: content for kind, content in parts.items() if before.get(kind) != content}
        document.section(para(PAGE_BREAK).join(map(body_of, run_of_pages)), start, **changed)
        before = parts
    return document.save()


def typed(page):
    """The footer is spaced down to the foot of the page."""
    room = 31 - sum(len(wrapped(line.text)) + (not line.is_row) for line in page.body.lines)
    return sides(page.header) + para() + body_of(page) + para() * (room - 4) + sides(page.footer)


def typed_between_breaks(pages):
    return Document().section(para(PAGE_BREAK).join(map(typed, pages))).save()


def typed_with_a_break_before(pages):
    return (
        Document().section("".join(typed(p).replace("<w:pPr>", "<w:pPr><w:pageBreakBefore/>", 1) for p in pages)).save()
    )


def typed_with_few_breaks(pages):
    """Empty lines carry the typist to most pages."""
    ends = (para(PAGE_BREAK) if index % 4 == 1 else para() * 2 for index in range(len(pages)))
    return Document().section("".join(typed(page) + end for page, end in zip(pages, ends, strict=True))).save()


def each_page_a_table(pages):
    def layout(page):
        across = '<w:gridSpan w:val="2"/>'
        text = row(unmarked(page), "\n".join(padded_margin(page)), setting='<w:trHeight w:val="7600"/>')
        header, footer = (row(cell(sides(rows) + para(), across)) for rows in (page.header, page.footer))
        return table([TEXT_CELL, MARGIN_CELL], header, text, footer)

    return Document().section(para(PAGE_BREAK).join(map(layout, pages)) + para()).save()


def numbered_automatically(pages):
    forms = [("decimal", "SECTION %1 -"), ("decimal", "%1.%2"), ("decimal", "%1.%2.%3"), ("upperLetter", "(%4)")]
    patterns = [r"SECTION \d -(?!.*Cont)", r"\d\.\d", r"\d\.\d\.\d", r"\([A-D]\)(?! To)"]
    levels = (level(n, *form, f'<w:pStyle w:val="Level{n}"/><w:suff w:val="space"/>') for n, form in enumerate(forms))
    numbering = (
        f'<w:abstractNum w:abstractNumId="0"><w:multiLevelType w:val="multilevel"/>{"".join(levels)}</w:abstractNum>'
        '<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>'
    )
    styles = "".join(
        f'<w:style w:type="paragraph" w:styleId="Level{n}"><w:name w:val="Level {n}"/>'
        f"<w:pPr>{numbered(1, n)}</w:pPr></w:style>"
        for n in range(4)
    )

    def paragraph(line):
        for depth, pattern in enumerate(patterns):
            if (found := re.match(f"{pattern} ", line.text)) and depth < 3:
                return after_a_tab(line, line.text[found.end() :], setting=f'<w:pStyle w:val="Level{depth}"/>')
            if found:
                return after_a_tab(line, line.text[found.end() :], setting=numbered(1, depth))
        return after_a_tab(line)

    return a_section_each(pages, partial(body_of, paragraph=paragraph), document=Document(styles, numbering=numbering))


WAYS = {
    "right-tab": a_section_each,
    "row-each": partial(a_section_each, body=in_a_row_each, furniture=sides_in_a_table),
    "padded-column": partial(a_section_each, body=in_one_row),
    "text-boxes": partial(a_section_each, body=partial(beside_each, box)),
    "old-text-boxes": partial(a_section_each, body=partial(beside_each, lambda words: f"<w:r>{old_box(words)}</w:r>")),
    "tall-box": partial(a_section_each, body=in_one_tall_box),
    "page-boxes": partial(a_section_each, body=in_boxes_fixed_to_the_page),
    "frames": partial(a_section_each, body=in_frames),
    "typewritten": partial(a_section_each, body=typewritten),
    "line-breaks": partial(a_section_each, body=partial(typewritten, one_paragraph=True)),
    "tracked": partial(a_section_each, body=with_tracked_changes),
    "merged-cells": partial(a_section_each, body=with_merged_cells),
    "page-fields": with_page_fields,
    "typed-headers": typed_between_breaks,
    "break-before": typed_with_a_break_before,
    "layout-table": each_page_a_table,
    "numbered": numbered_automatically,
}
