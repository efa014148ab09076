"""The placing of floating boxes on a page: symbols beside their text, and words among the lines."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.intake.reading.formats.word.strips import FloatingBox, FloatOrigin, WordStrip, tops
from apps.intake.reading.formats.word.symbols import SymbolPlacer, holds_only_symbols, symbol_positions

_TEXT_AREA = (-10, 300)  # across the page: a line or a bare letter within it is part of a drawing
_PAGE_NUMBER = 7  # characters: a frame this short completes the line beside it
_MAX_BAR_LENGTH = 620  # a longer line rules off the margin of a printed form


def is_marginal(each: FloatingBox) -> bool:
    beside = not _TEXT_AREA[0] < each.across < _TEXT_AREA[1]
    return beside if each.bar else holds_only_symbols(each.strips, bare=beside)


def float_positions(
    strips: Sequence[WordStrip], start: float, margin: float
) -> Iterator[tuple[float, FloatingBox, WordStrip]]:
    """Each float with its distance from the top of the page, and its anchor."""
    for strip, top in zip(strips, tops(strips, start), strict=False):
        for each in strip.floats:
            origin = {FloatOrigin.PAGE: 0, FloatOrigin.MARGIN: margin, FloatOrigin.ANCHOR: top - strip.above}[
                each.origin
            ]
            # Word measures from above the space before a paragraph; a float set at zero is meant to be level.
            level = (
                max(origin + each.down, top)
                if each.origin is FloatOrigin.ANCHOR and each.down >= 0
                else origin + each.down
            )
            yield level, each, strip
            yield from float_positions(each.strips, level, margin)


def with_floats(
    strips: list[WordStrip], start: float, margin: float, others: Sequence[FloatingBox] = ()
) -> list[WordStrip]:
    """The strips of a page that begins at `start`, under a top `margin`. `others` come from its header and footer."""
    floats = [*float_positions(strips, start, margin), *((each.down, each, None) for each in others)]
    if not floats or not strips:
        return strips
    placed = [(top, 0.0, strip) for top, strip in zip(tops(strips, start), strips, strict=False)]
    for top, each, _ in floats:
        if not each.bar and not is_marginal(each):
            levels_within = zip(tops(each.strips, top), each.strips, strict=False)
            placed += [
                (level, each.across, replace(strip, afloat=True)) for level, strip in levels_within if strip.text
            ]
    placed = _in_reading_order(placed) if len(placed) > len(strips) else placed
    column = SymbolPlacer([strip for *_, strip in placed])
    column.tops = [*(top for top, *_ in placed), placed[-1][0] + placed[-1][2].height]
    for top, each, anchor in floats:
        if is_marginal(each):
            if 0 < each.bar < _MAX_BAR_LENGTH:
                column.draw_bar(top, top + each.bar)
            for level, symbols in symbol_positions(each.strips, top):
                column.mark(level, symbols, anchor)
    return column.strips


def _in_reading_order(placed: list[tuple[float, float, WordStrip]]) -> list[tuple[float, float, WordStrip]]:
    """Short lines that stand level, as the two sides of a header in text boxes do, become one row."""
    lines: list[list[tuple[float, float, WordStrip]]] = []
    for each in sorted(placed, key=lambda each: each[0]):
        if lines and all(_are_level(other, each) for other in lines[-1]):
            lines[-1].append(each)
        else:
            lines.append([each])
    rows = []
    for line in lines:
        strips = [strip for *_, strip in sorted(line, key=lambda each: each[1]) if not strip.is_blank] or [line[0][2]]
        strips[0].text = "\t".join(strip.text for strip in strips if strip.text)
        for strip in strips[1:]:
            strips[0].margin = strips[0].margin or strip.margin
        strips[0].footnotes = [note for *_, strip in line for note in strip.footnotes]
        strips[0].doubt = max(strip.doubt for *_, strip in line)
        rows.append((line[0][0], 0.0, strips[0]))
    return rows


def _are_level(one: tuple[float, float, WordStrip], other: tuple[float, float, WordStrip]) -> bool:
    (top, across, strip), (other_top, other_across, other_strip) = one, other
    apart = across != other_across and (strip.afloat or other_strip.afloat)
    # Words boxed over the text of the body, such as a stamp, are no part of the line that they lie on.
    alike = strip.afloat == other_strip.afloat or any(
        each.is_blank or (each.afloat and len(each.text) < _PAGE_NUMBER) for each in (strip, other_strip)
    )
    return apart and alike and abs(top - other_top) < strip.pitch / 2 and not (strip.wraps or other_strip.wraps)
