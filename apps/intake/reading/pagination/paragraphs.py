"""The conversion of a page's lines to sheet text: wrapped lines rejoined, and loose symbols put beside their text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from apps.intake.reading.formats.typography import SENTENCE_END
from apps.intake.reading.furniture.margins import merge_margins
from apps.intake.reading.furniture.parts import ClassifiedLine, LineRole
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.outline.parser import awaits_a_number
from apps.looseleaf.text.body import BAR, mark, normalize_text
from apps.looseleaf.text.headings import is_title

_BROKEN_WORD = re.compile(r"[A-Za-z]-$")
_NARROWEST_PAGE = 55
_FULL_LINE = 0.82  # of the longest; proportional type leaves the lines of a printed page uneven


@dataclass(slots=True)
class _Paragraph:
    pieces: list[str]
    margin: tuple[str, ...]
    last: ClassifiedLine
    after_gap: bool


def text_of(parts: Sequence[ClassifiedLine]) -> str:
    ends = [part.line.end for part in parts if part.line.end and part.role is LineRole.BODY and "\t" not in part.text]
    width = max([_NARROWEST_PAGE, *ends])
    paragraphs: list[_Paragraph] = []
    gap = False
    for part in parts:
        previous = paragraphs[-1] if paragraphs else None
        gap = gap or part.after_gap
        is_mark = not part.text and part.role is LineRole.MARK
        if part.role is LineRole.STAMP:
            continue
        if is_mark and previous and not part.line.indent:
            # OCR writes a symbol after the text that it stood beside.
            previous.margin = merge_margins([previous.margin, part.line.margin])
        elif is_mark and part.line.margin == (BAR,):
            gap = True
        elif previous and part.text and _runs_on(previous, part, gap, width):
            previous.pieces += (
                [part.line.text] if _BROKEN_WORD.search(previous.last.text[-2:]) else [" ", part.line.text]
            )
            previous.margin, previous.last = merge_margins([previous.margin, part.line.margin]), part
            gap = False
        else:
            paragraphs.append(_Paragraph([part.line.text], part.line.margin, part, gap))
            gap = False
    lines = []
    for paragraph in paragraphs:
        words = "\n" * paragraph.after_gap + "".join(paragraph.pieces).rstrip("\t")
        lines.append(f"{words} {mark(paragraph.margin)}" if paragraph.margin else words)
    return normalize_text("\n".join(lines))


def _runs_on(paragraph: _Paragraph, part: ClassifiedLine, gap: bool, width: int) -> bool:
    """Whether this line goes on with the sentence or paragraph above it."""
    above, text = paragraph.last, part.text
    if part.line.whole or above.line.whole:
        return False
    if not above.text or "\t" in text or part.line.heading or above.line.heading or part.line.footnote:
        return False
    if "\t" in above.text:
        # The wrapped end of a table's last cell lines up with neither margin.
        return not gap and text[0].islower() and not read_marker(text) and above.text[-1].isalpha()
    if gap and text[0].isupper():
        return False
    unfinished = not SENTENCE_END.search(above.text[-10:])
    marker = read_marker(text)
    if marker and marker.form is not MarkerForm.BARE:
        return awaits_a_number(above.text) or (
            not gap and unfinished and (marker.rest[:1].islower() or not marker.rest) and _hangs(above, part)
        )
    if gap:
        return unfinished and text[0].islower() and len(above.text) > _NARROWEST_PAGE and not is_title(above.text)
    if unfinished and (
        (text[0].islower() and len(above.text) > 25) or (awaits_a_number(above.text) and text[0].isdigit())
    ):
        return True
    if above.line.end and above.text.endswith((" the", " a", " an")):
        return True
    is_full = above.line.end + len(text.split()[0]) + 1 > width * (_FULL_LINE if unfinished else 0.93)
    is_heading = (
        len(paragraph.pieces) == 1 and is_title(above.text) and (is_title(text) or above.line.end < width * 0.9)
    )
    return is_full and not is_heading and text[0] not in "•*" and part.line.indent <= above.line.indent + 8


def _hangs(above: ClassifiedLine, part: ClassifiedLine) -> bool:
    """Whether a line that opens with a number is indented as the text above it is, not as a new item."""
    begins = part.line.indent - (part.text.find(" ") + 1 or len(part.text))
    return above.line.end > _NARROWEST_PAGE and abs(begins - above.line.indent) <= 1 and not above.text.endswith(",")
