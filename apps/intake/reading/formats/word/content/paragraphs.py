"""The conversion of a paragraph's line to a strip: its cells, its emphasis, and the symbols in its margin."""

import re

from apps.intake.reading.formats.typography import DRAWN_RULE
from apps.intake.reading.formats.word.content.measure import FontMetrics, Ruler
from apps.intake.reading.formats.word.content.runs import BOLD, PLAIN
from apps.intake.reading.formats.word.content.tab_columns import belongs_with, split_cells
from apps.intake.reading.formats.word.ooxml.fields import with_page_number
from apps.intake.reading.formats.word.strips import Extent, WordStrip
from apps.intake.reading.formats.word.symbols import symbols_in
from apps.intake.reading.furniture.margins import merge_margins
from apps.looseleaf.outline.markers import read_marker
from apps.looseleaf.text.body import BAR, Line

_UNWEIGHTED = str.maketrans("", "", BOLD + PLAIN)
_BOLD_WORDS = re.compile(f"{BOLD}([^{BOLD}{PLAIN}]*){PLAIN}")
_BETWEEN_BOLD = re.compile(f"{PLAIN}(\\s*){BOLD}")
_SYMBOL_THEN_WORDS = re.compile(r"((?:\([CDIMNRSTZ]\))+|\|) +(?=[a-z])")
_MARGINAL = 0.7  # of the measure: a symbol with no words before it stands beyond this


def line_strip(
    typed: str, face: FontMetrics, ruler: Ruler, *, broken: bool, flush_right: bool, ours: bool
) -> WordStrip:
    plain = typed.translate(_UNWEIGHTED)
    written = plain.split("\t") if ours else split_cells("" if DRAWN_RULE.fullmatch(plain) else plain)
    measured = (with_page_number(cell, 1) for cell in written)
    reaches, lines = ruler.set(measured, face, ruler.left if broken else ruler.first)
    pitch = ruler.pitch(face)
    strip = WordStrip(height=lines * pitch, pitch=pitch, broken=broken, wraps=lines > 1)
    cells = [(" ".join(cell.split()), reach) for cell, reach in zip(written, reaches, strict=True) if cell.strip()]
    if cells:
        far_right = flush_right or cells[-1][1].right > ruler.right * _MARGINAL
        cells = _joined(_without_symbols(cells, strip, far_right), strip.wraps)
    if cells:
        strip.text, strip.reaches = "\t".join(cell for cell, _ in cells), tuple(reach for _, reach in cells)
        strip.fill = cells[-1][1].right / ruler.right
        if BOLD in typed and len(cells) == 1:
            _emphasize(strip, _BOLD_WORDS.findall(_BETWEEN_BOLD.sub(r"\1", typed)), ours)
    return strip


def _without_symbols(cells: list[tuple[str, Extent]], strip: WordStrip, far_right: bool) -> list[tuple[str, Extent]]:
    found: list[tuple[str, ...]] = []
    while cells and (far_right or len(cells) > 1 or cells[0][0] == BAR):
        after_prose = len(cells) > 1 and len(cells[-2][0]) > 40
        symbols = symbols_in(cells[-1][0], bare=far_right and (after_prose or len(cells) == 1))
        # (A) and (B) head columns, and (C) may follow them.
        if not symbols or symbols[0] in ("A", "B") or (len(cells) > 1 and cells[-2][0] == "(B)"):
            break
        if len(cells) == 1 and found and found[0] != (BAR,) and cells[0][1].left < cells[0][1].right < 150:
            break  # a paragraph's letter, with its words taken out
        found.insert(0, symbols)
        cells.pop()
    kept = cells[:1]
    for cell, reach in cells[1:]:
        # A symbol tabbed out at the end of a paragraph's first line falls in the midst of its sentence.
        if strip.wraps and len(kept[-1][0]) > 40:
            if opening := _SYMBOL_THEN_WORDS.match(cell):
                found.append(symbols_in(opening[1]))
                cell = cell[opening.end() :]
            elif symbols := symbols_in(cell):
                found.append(symbols)
                continue
        kept.append((cell, reach))
    strip.margin = merge_margins(found)
    return kept


def _joined(cells: list[tuple[str, Extent]], wraps: bool) -> list[tuple[str, Extent]]:
    joined, last, numbered = cells[:1], "".join(cell for cell, _ in cells[:1]), True
    for cell, reach in cells[1:]:
        joint = belongs_with(last, cell, opens_line=numbered, wraps=wraps)
        if joint is None:
            joined.append((cell, reach))
        else:
            joined[-1] = (joined[-1][0] + joint + cell, Extent(joined[-1][1].left, reach.right))
        last, numbered = cell, numbered and joint is not None
    return joined


def _emphasize(strip: WordStrip, phrases: list[str], ours: bool) -> None:
    """Bold is kept where it sets words apart from their sentence. A line that is all bold is a heading."""
    text, done = strip.text, 0
    pieces: list[str] = []
    marker = read_marker(text)
    number_ends = len(marker.printed) if marker else 0
    for phrase in (" ".join(phrase.split()) for phrase in phrases):
        start = text.find(phrase, done)
        if start < 0:
            continue
        end = start + len(phrase)
        if start <= number_ends + 1 and not text[end:].strip(" .:"):
            strip.heading = True
            if not ours:
                return
        if not ours:
            start, end = max(start, number_ends + bool(marker)), start + len(phrase.rstrip(" -–—:"))
        is_whole = not (text[start - 1 : start].isalnum() or text[end : end + 1].isalnum() or "\ufdd0" in text)
        if is_whole and any(map(str.isalnum, text[start:end])):
            pieces += [text[done:start], f"**{text[start:end]}**"]
            done = end
    emphasized = "".join(pieces) + text[done:]
    if Line(emphasized).plain == strip.plain:
        strip.text = emphasized
