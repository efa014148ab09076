"""The specimen's pages as files: laid-out text, or the Markdown that OCR gives."""

import textwrap
from itertools import groupby

WIDTH = 84


def as_text(pages, *, form_feeds=True, wrapped=True):
    def row(left, right):
        return f"{left}{right:>{WIDTH + 8 - len(left)}}".rstrip()

    def sheet(page):
        body = [line for block in _blocks(page) for line in [*_laid_out(block, wrapped), ""]]
        return "\n".join([*(row(*r) for r in page.header), "", *body, "", *(row(*r) for r in page.footer), ""])

    return ("\f" if form_feeds else "\n\n").join(map(sheet, pages))


def as_markdown(pages, *, pipes=False):
    def furniture(rows):
        return [part for row in rows for part in row if part]

    blocks = []
    for page in pages:
        blocks += [*furniture(page.header), *(_marked_up(b, pipes) for b in _blocks(page)), *furniture(page.footer)]
    return "\n\n".join(blocks) + "\n"


def _blocks(page):
    for is_table, group in groupby(page.body.lines, key=lambda line: line.is_row):
        lines = list(group)
        yield from [lines] if is_table else ([line] for line in lines)


def _symbols(line):
    return "".join(f"({letter})" for letter in line.margin)


def _laid_out(block, wrapped):
    size = max(len(cell) for line in block for cell in line.cells) + 4
    for line in block:
        if line.is_row:
            printed = ["".join(cell.ljust(size) for cell in line.cells)]
        else:
            printed = textwrap.wrap(line.text, WIDTH if wrapped else 10_000)
        yield f"{printed[0]:{WIDTH}}     {_symbols(line)}".rstrip()
        yield from printed[1:]


def _marked_up(block, pipes):
    def escaped(text):
        return text.replace("$", r"\$").replace("*", r"\*")

    if not block[0].is_row:
        text = escaped(f"{block[0].text} {_symbols(block[0])}".rstrip())
        return f"## **{text}**" if text[:7].isupper() and text[:7].isalpha() else text
    has_margin = any(line.margin for line in block)
    rows = [[*map(escaped, line.cells), *[_symbols(line)] * has_margin] for line in block]
    if not pipes:
        return "\n".join(map("\t".join, rows))
    rows.insert(1, ["---"] * len(rows[0]))
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
