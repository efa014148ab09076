"""A text file as source lines: markup removed, and columns of spaces turned into cells."""

import re

from apps.intake.reading.formats.limits import refuse_long_lines, refuse_many_sheets
from apps.intake.reading.formats.text.fused_headings import split_at_numbers
from apps.intake.reading.formats.text.markdown import is_markdown, markdown_lines
from apps.intake.reading.formats.text.markdown_blocks import without_blocks
from apps.intake.reading.formats.text.text_zones import mark_zones
from apps.intake.reading.formats.typography import DRAWN_RULE
from apps.intake.reading.source import SourceLine
from apps.looseleaf.front_matter.check_sheet_text import opens_with_an_entry
from apps.looseleaf.outline.markers import read_marker

# Typists put two spaces after a period, so there it takes three to separate columns.
_COLUMN_GAP = re.compile(r"(?<! ) {3,}|(?<![ .:;,?!$])  (?=[$\d(*|]|\.\d)|(?<=[\d*%])  ")
_LEADER = re.compile(r"(?<![.… ])(?: ?\.){4,} ?(?=[\w$\t]|$)|(?<![.… ]) ?…{2,}\.* ?")
_SPACED_DOLLAR = re.compile(r"(?<=\$)[ \t]{2,}(?=[\d.])")
# OCR gives Greek and Cyrillic capitals for a Latin one that stands alone.
_LOOK_ALIKES = dict(zip("ΙΜΝΤΖСІМТ", "IMNTZCIMT", strict=True))
_LONE_LOOK_ALIKE = re.compile(rf"[{''.join(_LOOK_ALIKES)}](?<!\w.)(?!\w)")
_WIDEST_WRAPPED_LINE = 170


def text_lines(text: str) -> list[SourceLine]:
    refuse_many_sheets(text.count("\f"))
    refuse_long_lines(text.split("\n"))
    markdown = is_markdown(text)
    written = (without_blocks(text) if markdown else text).replace("\f", "\n\f").split("\n")
    wrapped = _is_wrapped(written)
    lines: list[SourceLine] = []
    blank = SourceLine("")  # no stage alters a blank line, so one serves for all
    seen: dict[str, list[SourceLine]] = {}
    place = 0
    for raw in written:
        if raw.startswith("\f"):  # on the line that the form feed was cut from
            lines.append(SourceLine("", page_break=True))
            raw = raw[1:]
        else:
            place += 1
        if not raw or raw.isspace():
            lines.append(blank)
            continue
        # A third of a tariff's lines are footers and running headings.
        read = (
            [line.copy() for line in seen[raw]] if raw in seen else seen.setdefault(raw, _lines(raw, markdown, wrapped))
        )
        for line in read:
            line.place = place
        lines += read
    if not markdown:
        mark_zones(lines)
    return lines


def _lines(raw: str, markdown: bool, wrapped: bool) -> list[SourceLine]:
    if not markdown and DRAWN_RULE.fullmatch(raw):
        return [SourceLine("", rule=True)]
    lines = markdown_lines(raw) if markdown else [SourceLine(raw.strip(" "))]
    lines = [piece for line in lines for piece in _unfused(line)]
    for line in lines:
        if not line.text.isascii():
            line.text = _LONE_LOOK_ALIKE.sub(lambda found: _LOOK_ALIKES[found[0]], line.text)
        hang = 0
        if wrapped or "\t" in line.text or "  " in line.text or _may_have_leaders(line.text):
            line.text, hang = _in_cells(line.text)
        if wrapped:
            line.indent = len(raw.expandtabs()) - len(raw.expandtabs().lstrip()) + hang
            line.end = line.indent + len(line.text.split("\t")[0]) - (line.text.find(" ") + 1 if hang else 0)
    return lines


def _unfused(line: SourceLine) -> list[SourceLine]:
    *headings, line.text = split_at_numbers(line.text)
    return [*(SourceLine(heading, heading=True) for heading in headings), line]


def _in_cells(text: str) -> tuple[str, int]:
    """The text with a tab between columns, and how far its words hang from a paragraph number."""
    if text.startswith("\t") and "\t" not in text.strip("\t") and not text.endswith("\t") and len(text) > 40:
        text = text.lstrip("\t")  # an indented paragraph, not a cell of a heading row
    hang = 0
    if text[:1] != "\t" and (marker := read_marker(text)) and not opens_with_an_entry(text):
        words = text[len(marker.printed) :].lstrip(" \t")
        hang = len(text) - len(words)
        gap = text[len(marker.printed) : hang]
        opens_a_row = marker.printed.isdigit() and gap != " "
        if gap and not opens_a_row and (words[:1].isalpha() or words[:1] in '"[' or marker.opens_like_a_title):
            text = f"{marker.printed} {words}"
    if _may_have_leaders(text):
        text = _LEADER.sub("\t", text).replace("\t\t", "\t")
    if "  " in text:
        text = _COLUMN_GAP.sub("\t", _SPACED_DOLLAR.sub("", text))
        text = re.sub(" {2,}", " ", text)
    return text.replace(" \t", "\t").replace("\t ", "\t"), hang


def _may_have_leaders(text: str) -> bool:
    return ".." in text or ". . " in text or "…" in text


def _is_wrapped(written: list[str]) -> bool:
    """Whether the file breaks its paragraphs into lines, as a typewriter or a printed page does."""
    long_lines = (line for line in written[:20_000] if len(line) > 50)
    lengths = [len(" ".join(line.split()) if "  " in line else line) for line in long_lines]
    return sum(length > _WIDEST_WRAPPED_LINE for length in lengths) <= len(lengths) // 50
