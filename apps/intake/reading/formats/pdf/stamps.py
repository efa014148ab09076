"""Detection of what was added to a page after it was typed: stamps, which are kept, and watermarks, which are not."""

import re
from dataclasses import dataclass, field
from itertools import groupby
from statistics import median

from apps.intake.reading.formats.pdf.margin import is_symbol
from apps.intake.reading.formats.pdf.page import PrintedPage
from apps.intake.reading.formats.pdf.phrases import Phrase, phrases_of
from apps.intake.reading.furniture import line_kinds
from apps.intake.reading.furniture.dates import read_dates

_OF_A_STAMP = re.compile(
    r"accepted|approved|cancell?ed|\bfiled\b|received|rec'd|effective|docket|commission|suspended|rejected|withdrawn"
    r"|superseded|\b(?:19|20)\d\d\b",
    re.IGNORECASE,
)
_WATERMARK = re.compile(r"draft|copy|sample|confidential|void|proposed|official", re.IGNORECASE)
_HUGE = 2.4  # times the page's usual type
_LARGEST_TITLE = 44  # points
_REACH = 130  # points: how far one line of a stamp may be from another


@dataclass(slots=True)
class PageLayers:
    """A page's phrases, split into typed text, stamps and watermarks."""

    typed: list[Phrase]
    stamps: list[Phrase] = field(default_factory=list)
    watermarks: list[str] = field(default_factory=list)


def split_layers(page: PrintedPage) -> PageLayers:
    added = [word for word in page.words if word.slanted or (word.laid_on and not is_symbol(word.text))]
    apart = set(map(id, added))
    found = PageLayers(phrases_of([w for w in page.words if id(w) not in apart] if added else page.words))
    for _, words in groupby(added, lambda word: word.face if word.slanted else None):
        lines = phrases_of(words)
        if not lines:
            continue
        if lines[0].words[0].slanted and not page.scanned:
            lines.sort(key=lambda line: line.top)
        text = " ".join(line.text for line in lines)
        if _OF_A_STAMP.search(text) or not (lines[0].words[0].slanted or _WATERMARK.search(text)):
            found.stamps += lines
        else:
            found.watermarks.append(text)
    if found.typed:
        _take_stamps(found)
        _take_watermarks(found)
    return found


def _take_stamps(found: PageLayers) -> None:
    for seed in [phrase for phrase in found.typed if phrase.text[0].isupper() and line_kinds.is_stamp(phrase.text)]:
        if not any(phrase is seed for phrase in found.typed) or _is_its_own_date(seed, found.typed):
            continue
        near = [phrase for phrase in found.typed if _distance(phrase, seed) < _REACH and phrase.size < 4 * seed.size]
        inside = set(map(id, near))
        typed_faces = {phrase.words[0].face for phrase in found.typed if id(phrase) not in inside}
        typed_faces |= {phrase.words[0].face for phrase in near if len(phrase.text) > 60}
        stamp = _grown(seed, near, typed_faces)
        # "Approved" alone may head a column, unless it is in type of its own.
        if len(stamp) > 1 or not seed.text.isalpha() or (seed.text.isupper() and seed.words[0].face not in typed_faces):
            taken = set(map(id, stamp))
            found.typed = [phrase for phrase in found.typed if id(phrase) not in taken]
            found.stamps += sorted(stamp, key=lambda phrase: phrase.top)


def _is_its_own_date(phrase: Phrase, typed: list[Phrase]) -> bool:
    """Level with the effective date and in its type, "Filed: May 1, 2020" is the footer's."""
    level = (other for other in typed if other.top == phrase.top and other.words[0].face == phrase.words[0].face)
    return "issued" in read_dates([phrase.text]) and "effective" in read_dates([other.text for other in level])


def _grown(seed: Phrase, near: list[Phrase], typed_faces: set[int]) -> list[Phrase]:
    """The lines above and below that read like a stamp's, or that are in type which the sheet does not use."""
    stands_out = seed.words[0].face not in typed_faces

    def belongs(phrase: Phrase) -> bool:
        text, face = phrase.text, phrase.words[0].face
        if stands_out and (face in typed_faces or face == seed.words[0].face):
            return face not in typed_faces
        if line_kinds.stands_by_a_stamp(text) or line_kinds.is_stamp(text) or line_kinds.is_town(text):
            return True
        centered = abs(phrase.left + phrase.right - seed.left - seed.right) < 6
        return stands_out and centered and len(text) < 50

    stamp, others = [seed], [phrase for phrase in near if phrase is not seed and belongs(phrase)]
    for line in stamp:
        touching = [
            other
            for other in others
            if other.overlap(line.left, line.right) > 0
            and max(other.top - line.bottom, line.top - other.bottom) < 1.3 * max(line.size, other.size)
        ]
        stamp += touching
        others = [other for other in others if not any(other is taken for taken in touching)]
    return stamp


def _distance(one: Phrase, other: Phrase) -> float:
    return max(abs(one.top - other.top), abs(one.left + one.right - other.left - other.right) / 2)


def _take_watermarks(found: PageLayers) -> None:
    sizes = [phrase.bottom - phrase.top for phrase in found.typed]
    huge = _HUGE * median(sizes or [0])
    for phrase in [phrase for phrase, size in zip(found.typed, sizes, strict=True) if size > huge]:
        lies_over_text = any(
            other is not phrase
            and phrase.top < other.top < phrase.bottom
            and other.overlap(phrase.left, phrase.right) > 0
            for other in found.typed
        )
        if lies_over_text or phrase.size > _LARGEST_TITLE or _WATERMARK.search(phrase.text):
            found.typed = [other for other in found.typed if other is not phrase]
            found.watermarks.append(phrase.text)
