"""Detection of sheet headers that are typed in the body of a Word file."""

from apps.intake.reading.formats.word.pages.page import is_dated, label_among
from apps.intake.reading.formats.word.strips import PageBreak, WordStrip
from apps.intake.reading.furniture.line_kinds import read_fields

EDGE = 8  # lines within which a typed header or footer stands


def has_typed_label(strips: list[WordStrip]) -> bool:
    lines = [strip for strip in strips if strip.text]
    return label_among(lines[:EDGE] + lines[-EDGE:]) is not None


def with_missing_breaks(strips: list[WordStrip]) -> list[WordStrip]:
    """The strips with a page break before each typed header.

    A typist may reach the next page with empty lines. It begins where the header's opening line comes again.
    """
    lines = [index for index, strip in enumerate(strips) if strip.text]
    labeled = [place for place, index in enumerate(lines) if _is_label(strips[index])]
    if not labeled or (depth := labeled[0]) >= EDGE:
        return strips
    opening, fixed, done = _opening(strips[lines[0]]), [], 0
    for place in labeled[1:]:
        top = place - depth
        if _opening(strips[lines[top]]) != opening or lines[top - 1] < done:
            continue
        if not opening and not is_dated(strips[index] for index in lines[max(top - EDGE, 0) : top]):
            continue
        after, label = lines[top - 1] + 1, lines[place]
        if any(strip.turn in (PageBreak.TYPED, PageBreak.FRESH) for strip in strips[after:label]):
            continue
        fixed += strips[done:after] + [strip for strip in strips[after : lines[top]] if not strip.turn]
        fixed += [WordStrip(turn=PageBreak.FRESH), *(strip for strip in strips[lines[top] : label] if not strip.turn)]
        done = label
    return fixed + strips[done:]


def _is_label(strip: WordStrip) -> bool:
    label = label_among([strip])
    return label is not None and label.revision is not None


def _opening(strip: WordStrip) -> str:
    """Its words, apart from any that change from sheet to sheet."""
    fields = read_fields(strip.plain)
    return fields.rest if fields else strip.plain
