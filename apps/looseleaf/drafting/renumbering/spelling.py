"""Text edits that write a new number in the form that the old one had."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from apps.looseleaf.numbering.numerals import to_roman
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, Line

_LABEL = re.compile(r"\d+|(?<![A-Za-z])(?<![a-z]{4}\()(?:[A-Za-z]|[ivx]{2,5}|[IVX]{2,6})(?![A-Za-z])")
_OF = re.compile(r"\sof\s", re.IGNORECASE)


class TextEdit(NamedTuple):
    """The replacement of one range of a sheet's text."""

    start: int  # in the plain text
    end: int
    words: str


def respelled(text: str, start: int, end: int, old: ParagraphNumber, new: ParagraphNumber) -> Iterator[TextEdit]:
    """The edits to this stretch, which prints all of `old` or only its last levels."""
    labels = list(_LABEL.finditer(text, start, end))
    if of := _OF.search(text, start, end):  # "paragraph (A) of Section 2.5"
        labels.sort(key=lambda label: label.start() < of.start())
    labels = labels[: len(old)]  # less the 0 of 2.0
    if len(labels) < len(old) or len(old) == len(new):
        for label, was, now in zip(reversed(labels), reversed(old), reversed(new), strict=False):
            if was != now:
                yield _relabeled(text, label, was, now)
        return
    kept = 0
    while kept < min(len(old), len(new)) - 1 and old[-1 - kept] == new[-1 - kept]:
        kept += 1
    first, last = labels[0], labels[-1 - kept]
    if first.start() <= last.start():
        bracketed = "(" in text[first.start() : end]
        parts = [f"({part})" if bracketed and part.isalpha() else f".{part}" for part in new[1 : len(new) - kept]]
        yield TextEdit(first.start(), last.end() + (text[last.start() - 1] == "("), new[0] + "".join(parts))


def _relabeled(text: str, label: re.Match[str], was: str, now: str) -> TextEdit:
    printed = label[0]
    if was.isdigit() and now.isdigit():
        now = now.zfill(len(printed) if printed[0] == "0" else 0) if printed.isdigit() else to_roman(int(now))
    if printed.isalpha() and printed != was:
        now = now.upper() if printed.isupper() else now.lower()
    runs_together = now.isdigit() and text[label.start() - 1 : label.start()].isdigit()  # 2.5A to 2.5.1
    return TextEdit(*label.span(), f".{now}" if runs_together else now)


def edited(sheet: Sheet, edits: Iterable[TextEdit]) -> str:
    """The sheet's text with these edits. Bold and symbols stay where they are."""
    lines = list(sheet.body.lines)
    for edit in sorted(set(edits), reverse=True):
        index = line_at(sheet, edit.start)
        line, opens = lines[index], sheet.body.spans[index].start
        if edit.end <= sheet.body.spans[index].end:
            places = sheet.body.lines[index].offsets()
            start, end = places[edit.start - opens], places[edit.end - opens - 1] + 1
            lines[index] = Line(line.text[:start] + edit.words + line.text[end:], line.margin)
    return str(Body(tuple(lines)))
