"""The joining of lines that were ended by hand, as on a typewriter, into paragraphs."""

import re
from itertools import pairwise

from apps.intake.reading.formats.typography import SENTENCE_END
from apps.intake.reading.formats.word.ooxml.lists import BULLET
from apps.intake.reading.formats.word.strips import WordStrip
from apps.intake.reading.furniture.line_kinds import read_fields
from apps.intake.reading.furniture.margins import merge_margins
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.outline.parser import awaits_a_number
from apps.looseleaf.text.headings import is_title

GAP = 3  # points between paragraphs that the eye takes for a space

_SHORTEST_LINE = 0.55  # of the measure
_CHARACTER = 0.012  # of the measure, roughly


def rejoined(strips: list[WordStrip]) -> list[WordStrip]:
    pairs = [pair for pair in pairwise(strips) if _may_join(*pair)]
    # The typist's own measure shows in the lines that plainly run on.
    measure = max((above.fill for above, below in pairs if _runs_on(above, below)), default=None)
    is_spaced = any(above.text and not below.text for above, below in pairwise(strips[:-1]))
    joins = {
        id(below) for above, below in pairs if _runs_on(above, below) or _is_full(above, below, measure, is_spaced)
    }
    kept: list[WordStrip] = []
    for strip in strips:
        if id(strip) not in joins:
            kept.append(strip)
            continue
        last = kept[-1]
        last.text += ("" if re.search(r"[A-Za-z]-$", last.text[-2:]) else " ") + strip.text
        last.margin, last.below = merge_margins([last.margin, strip.margin]), strip.below
        last.doubt = last.doubt or strip.doubt
    return kept


def _may_join(above: WordStrip, below: WordStrip) -> bool:
    if not (above.text and below.text) or (above.wraps and not below.broken) or max(above.below, below.above) >= GAP:
        return False
    if any("\t" in each.text or each.in_grid or each.heading or read_fields(each.plain) for each in (above, below)):
        return False
    marker = read_marker(below.plain)
    opens_an_item = marker is not None and marker.form is not MarkerForm.BARE and not awaits_a_number(above.plain)
    return not (opens_an_item or below.is_footnote or below.text[0] in f"{BULLET}*" or above.afloat != below.afloat)


def _runs_on(above: WordStrip, below: WordStrip) -> bool:
    if SENTENCE_END.search(above.plain[-10:]):
        return False
    if below.plain[0].islower():
        return below.broken or above.fill > _SHORTEST_LINE
    return above.fill > _SHORTEST_LINE and not above.centered and (awaits_a_number(above.plain) or _breaks_off(above))


def _breaks_off(strip: WordStrip) -> bool:
    return strip.plain.rpartition(" ")[2] in ("the", "a", "an", "of", "to", "by", "for", "in", "on", "with", "at")


def _is_full(above: WordStrip, below: WordStrip, measure: float | None, is_spaced: bool) -> bool:
    """Whether the next word would not have fitted. After a period that tells only if paragraphs are spaced."""
    if above.centered or is_title(above.plain) or (measure is None and not below.broken):
        return False
    if SENTENCE_END.search(above.plain[-10:]) and not (measure and (below.broken or is_spaced)):
        return False
    return above.fill + (len(below.plain.split()[0]) + 1) * _CHARACTER > (measure or 1) * 0.85
