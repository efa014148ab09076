"""Printed pages as source lines."""

from collections.abc import Sequence

from apps.intake.reading.printed.page import PrintedPage, Word
from apps.intake.reading.source import Extract, SourceLine
from apps.intake.reading.text_lines import text_lines


def lay_out_lines(pages: Sequence[PrintedPage]) -> Extract:
    lines: list[SourceLine] = []
    for page in pages:
        rows: list[list[Word]] = []
        for word in sorted(page.words, key=lambda word: word.top + word.bottom):
            if rows and (word.top + word.bottom) / 2 < rows[-1][0].bottom:
                rows[-1].append(word)
            else:
                rows.append([word])
        typed, bottom = "\f", 0.0
        for row in rows:
            text, right = "", 0.0
            for word in sorted(row, key=lambda word: word.left):
                apart = word.left - right > word.bottom - word.top
                text = (text + "  ").ljust(int(word.left / 5)) if apart else text
                text, right = f"{text} {word.text}", word.right
            typed += "\n" * (row[0].top - bottom > 6) + text + "\n"
            bottom = row[0].bottom
        for line in text_lines(typed):
            line.place, line.scanned = page.number, page.scanned
            lines.append(line)
    return Extract(lines)
