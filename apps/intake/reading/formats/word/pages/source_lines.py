"""The conversion of a Word page to source lines."""

import re
from collections.abc import Iterator

from apps.intake.reading.formats.word.pages.line_joining import GAP, rejoined
from apps.intake.reading.formats.word.pages.page import WordPage
from apps.intake.reading.formats.word.strips import WordStrip
from apps.intake.reading.formats.word.symbols import borders_as_bars
from apps.intake.reading.furniture.line_kinds import names_a_company
from apps.intake.reading.source import SourceLine, Zone
from apps.looseleaf.outline.markers import read_marker

_OUR_CLOSE_GAP = 1  # point, after a line that the next stays close to
_TYPED_SYMBOL = re.compile(r"(?:[.;:%]|\$[\d.,]{1,15}) ?(?:\([A-Z,]{1,9}\) ?){1,9}(?:\t|$)|\|$")


def page_lines(page: WordPage, *, ours: bool) -> list[SourceLine]:
    strips = page.body()
    borders_as_bars(strips)
    # With the label or the dates typed among the text, only their words can tell them from it.
    zone = Zone.BODY if page.label and (page.is_dated or ours) else None
    lines = [
        *_furniture(page.header, Zone.HEAD),
        *_body(strips if ours else rejoined(strips), zone, ours),
        *_furniture(page.footer, Zone.FOOT),
    ]
    doubts = dict.fromkeys([page.doubt, *(strip.doubt for strip in page.header + strips + page.footer)])
    for line in lines:
        line.place = page.place
        line.doubt = " ".join(filter(None, doubts))
    return lines


def _furniture(strips: list[WordStrip], zone: Zone) -> Iterator[SourceLine]:
    for strip in strips:
        yield SourceLine(strip.plain.strip("\t"), zone=zone, whole=True, settled=True)


def _body(strips: list[WordStrip], zone: Zone | None, ours: bool) -> Iterator[SourceLine]:
    has_margin = any(strip.margin for strip in strips)
    above = WordStrip()
    for strip in strips:
        if not strip.is_blank:
            if _is_set_apart(above, strip, ours):
                yield SourceLine("")
            # On a page whose symbols stand in the margin, a letter that ends a phrase is part of it.
            is_settled = (ours or (has_margin and "\t" not in strip.text)) and not _TYPED_SYMBOL.search(strip.text)
            yield SourceLine(
                strip.text,
                strip.margin,
                heading=strip.heading,
                footnote=strip.is_footnote,
                indent=0 if strip.plain else 1,  # a symbol beside an empty line keeps a line of its own
                zone=None if strip.afloat and not ours else zone,
                whole=True,
                settled=is_settled,
            )
        above = strip
    yield SourceLine("")


def _is_set_apart(above: WordStrip, strip: WordStrip, ours: bool) -> bool:
    if not above.text or not strip.text:
        return True
    is_row, was_row = (each.in_grid or "\t" in each.text for each in (strip, above))
    if is_row and was_row:
        return False
    if ours:
        return not (strip.broken or above.below == _OUR_CLOSE_GAP or _are_one_title(above, strip))
    return strip.is_footnote or above.afloat != strip.afloat or max(above.below, strip.above) >= GAP


def _are_one_title(above: WordStrip, strip: WordStrip) -> bool:
    """Release 0.1 spaced all paragraphs alike, so only their words show that centered lines are one title."""
    are_titles = all(
        each.centered and each.style == "heading 1" and not read_marker(each.plain) for each in (above, strip)
    )
    return are_titles and names_a_company(above.plain) == names_a_company(strip.plain)
