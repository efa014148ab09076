"""A text file as source lines: markup removed, and columns of spaces turned into cells."""

import re
from collections.abc import Iterator

from apps.intake.reading.limits import refuse_long_lines, refuse_many_sheets
from apps.intake.reading.markdown import is_markdown, markdown_lines
from apps.intake.reading.markdown_blocks import without_blocks
from apps.intake.reading.source import SourceLine
from apps.looseleaf.check_sheet_text import opens_with_an_entry
from apps.looseleaf.markers import read_marker

# Typists put two spaces after a full stop, so there it takes three to part columns.
_COLUMN_GAP = re.compile(r"(?<! ) {3,}|(?<![ .:;,?!$])  (?=[$\d(*|]|\.\d)|(?<=[\d*%])  ")
_LEADER = re.compile(r"(?<![.… ])(?: ?\.){4,} ?(?=[\w$\t]|$)|(?<![.… ]) ?…{2,}\.* ?")
_SPACED_DOLLAR = re.compile(r"(?<=\$)[ \t]{2,}(?=[\d.])")
_CELL_EDGE = re.compile(r" ?\t ?")
_DRAWN_RULE = re.compile(r"[-_=—\s]{3,}")
# OCR gives Greek and Cyrillic capitals for a Latin one that stands alone.
_LOOK_ALIKES = dict(zip("ΙΜΝΤΖСІМТ", "IMNTZCIMT", strict=True))
_LONE_LOOK_ALIKE = re.compile(rf"(?<!\w)[{''.join(_LOOK_ALIKES)}](?!\w)")
_WIDEST_WRAPPED_LINE = 170


def text_lines(text: str) -> list[SourceLine]:
    refuse_many_sheets(text.count("\f"))
    refuse_long_lines(text.split("\n"))
    markdown = is_markdown(text)
    written = (without_blocks(text) if markdown else text).replace("\f", "\n\f").split("\n")
    wrapped = _is_wrapped(written)
    lines: list[SourceLine] = []
    for raw in written:
        first = len(lines)
        lines.extend(_lines(raw.removeprefix("\f"), markdown, wrapped))
        if raw.startswith("\f"):
            lines.insert(first, SourceLine("", page_break=True))
    return lines


def _lines(raw: str, markdown: bool, wrapped: bool) -> Iterator[SourceLine]:
    if not raw.strip():
        yield SourceLine("")
        return
    if not markdown and _DRAWN_RULE.fullmatch(raw):
        yield SourceLine("", rule=True)
        return
    for line in markdown_lines(raw) if markdown else [SourceLine(raw.strip(" "))]:
        if not line.text.isascii():
            line.text = _LONE_LOOK_ALIKE.sub(lambda found: _LOOK_ALIKES[found[0]], line.text)
        indent = len(raw.expandtabs()) - len(raw.expandtabs().lstrip())
        line.text, hang = _in_cells(line.text)
        if wrapped:
            line.indent = indent + hang
            line.end = line.indent + len(line.text.split("\t")[0]) - (line.text.find(" ") + 1 if hang else 0)
        yield line


def _in_cells(text: str) -> tuple[str, int]:
    """The text with a tab between columns, and how far its words hang from a paragraph number."""
    if text.startswith("\t") and "\t" not in text.strip("\t") and not text.endswith("\t") and len(text) > 40:
        text = text.lstrip("\t")  # an indented paragraph, not a cell of a heading row
    hang = 0
    if (marker := read_marker(text)) and not text.startswith("\t") and not opens_with_an_entry(text):
        words = text[len(marker.printed) :].lstrip(" \t")
        hang = len(text) - len(words)
        gap = text[len(marker.printed) : hang]
        opens_a_row = marker.printed.isdigit() and gap != " "
        if gap and not opens_a_row and (words[:1].isalpha() or words[:1] in '"[' or marker.opens_like_a_title):
            text = f"{marker.printed} {words}"
    if ".." in text or ". . " in text or "…" in text:
        text = _LEADER.sub("\t", text).replace("\t\t", "\t")
    if "  " in text:
        text = _COLUMN_GAP.sub("\t", _SPACED_DOLLAR.sub("", text))
        text = re.sub(" {2,}", " ", text)
    return (_CELL_EDGE.sub("\t", text) if "\t" in text else text), hang


def _is_wrapped(written: list[str]) -> bool:
    """Whether the file breaks its paragraphs into lines, as a typewriter or a printed page does."""
    lengths = [len(" ".join(line.split())) for line in written[:20_000] if len(line) > 50]
    return sum(length > _WIDEST_WRAPPED_LINE for length in lengths) <= len(lengths) // 50
