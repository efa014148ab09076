"""The grouping of a scan's ink into phrases: words on one line with no wide gap between them.

The network that finds lines overlooks a letter that stands alone, as a change symbol does. So it only says which
blots belong together, and every other blot of a letter's size is gathered too.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import cv2
import numpy as np

from apps.intake.reading.formats.pdf.ocr.cleaning import ink_of
from apps.intake.reading.formats.pdf.ocr.engine import Pixels, TextBand

_USUAL_HEIGHT = 20  # pixels, of a capital in 11-point type
# The rest are in heights of a capital.
_DOT = 0.33
_WIDE_GAP = 1.5
_REACH = 0.65  # of a phrase, for the period after it or the decimal point before it
_TALLEST_LETTER = 3


@dataclass(frozen=True, slots=True)
class Blot:
    """A connected component of ink: a letter, a part of one, or several that touch."""

    label: int
    left: int
    top: int
    right: int
    bottom: int

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def width(self) -> int:
        return self.right - self.left


class InkPhrase:
    """The blots of one phrase, and the box around them."""

    def __init__(self, blots: Iterable[Blot]) -> None:
        self.blots = sorted(blots, key=lambda blot: blot.left)
        self.left, self.right = self.blots[0].left, max(blot.right for blot in self.blots)
        self.top, self.bottom = min(blot.top for blot in self.blots), max(blot.bottom for blot in self.blots)

    def level_with(self, other: "InkPhrase") -> bool:
        shared = min(self.bottom, other.bottom) - max(self.top, other.top)
        shorter, taller = sorted((self.bottom - self.top, other.bottom - other.top))
        return shared > (0.6 if shorter > taller / 2 else 0.1) * shorter  # most of a comma hangs below its line


class Ink:
    """A page's ink, labeled by connected component."""

    def __init__(self, page: Pixels) -> None:
        self.page = page
        _, self.labels, stats, _ = cv2.connectedComponentsWithStats(ink_of(page))
        self.blots = {
            label: Blot(label, left, top, left + width, top + height)
            for label, (left, top, width, height, area) in enumerate(stats.tolist())
            if label and area > 2
        }
        heights = [blot.height for blot in self.blots.values() if 9 <= blot.height <= 60]
        self.capital = float(np.percentile(heights, 75)) if len(heights) > 10 else _USUAL_HEIGHT

    def is_dot(self, blot: Blot) -> bool:
        is_a_dash = blot.width > max(1.8 * blot.height, 0.22 * self.capital)
        return max(blot.width, blot.height) <= _DOT * self.capital and not is_a_dash

    def under(self, band: TextBand) -> list[Blot]:
        corners = cv2.boxPoints(((band.x, band.y), (band.length, band.thickness * 0.6), band.angle)).astype(np.int32)
        left, top = np.maximum(corners.min(axis=0), 0)
        right, bottom = corners.max(axis=0) + 1
        labels = self.labels[top:bottom, left:right]
        inside = np.zeros(labels.shape, np.uint8)
        if inside.size:
            cv2.fillConvexPoly(inside, corners - (left, top), (1,))
        return [self.blots[label] for label in np.unique(labels[inside > 0]).tolist() if label in self.blots]

    def picture(self, phrase: InkPhrase, margin: int) -> Pixels:
        """The phrase alone on white paper."""
        window = np.s_[phrase.top : phrase.bottom, phrase.left : phrase.right]
        own = np.isin(self.labels[window], [blot.label for blot in phrase.blots]).astype(np.uint8)
        alone = np.where(cv2.dilate(own, np.ones((3, 3), np.uint8)), self.page[window], 255).astype(np.uint8)
        above = max(4, round((1.75 * self.capital - len(alone)) / 2))
        return np.pad(alone, ((above, above), (margin, margin)), constant_values=255)


def group_phrases(ink: Ink, bands: list[TextBand], taken: set[int]) -> list[InkPhrase]:
    """The phrases of a page, from its level bands and from all the blots that are not `taken` already."""
    letters = {label: blot for label, blot in ink.blots.items() if not ink.is_dot(blot)}
    seeds: list[InkPhrase] = []
    for band in bands:
        # A blot may reach into the next line, where two letters touch or a signature crosses them.
        reach = max(band.thickness * 1.1, ink.capital * 0.95)
        top, bottom = round(band.y - reach), round(band.y + reach)
        seeds += _parted(
            [
                Blot(blot.label, blot.left, max(blot.top, top), blot.right, min(blot.bottom, bottom))
                if blot.height > 1.6 * max(band.thickness, ink.capital)
                else blot
                for blot in ink.under(band)
                if blot.label in letters and blot.top < bottom and blot.bottom > top
            ],
            ink.capital,
        )
    taken = taken | {blot.label for seed in seeds for blot in seed.blots}
    seeds += [
        InkPhrase([blot])
        for label, blot in letters.items()
        if label not in taken and blot.height < _TALLEST_LETTER * ink.capital
    ]
    dots = _without_leaders([blot for blot in ink.blots.values() if ink.is_dot(blot)], ink.capital)
    return [_with_dots(phrase, dots, ink.capital) for phrase in _joined(seeds, ink.capital)]


def _parted(blots: list[Blot], capital: float) -> Iterator[InkPhrase]:
    run: list[Blot] = []
    edge = 0
    for blot in sorted(blots, key=lambda blot: blot.left):
        if run and blot.left - edge > _WIDE_GAP * max(capital, blot.height):
            yield InkPhrase(run)
            run = []
        run.append(blot)
        edge = max(edge, blot.right)
    if run:
        yield InkPhrase(run)


def _joined(seeds: list[InkPhrase], capital: float) -> list[InkPhrase]:
    done: list[InkPhrase] = []
    growing: list[InkPhrase] = []
    for seed in sorted(seeds, key=lambda seed: seed.left):
        edge = seed.left - _WIDE_GAP * capital
        done += [phrase for phrase in growing if phrase.right < edge]
        growing = [phrase for phrase in growing if phrase.right >= edge]
        if before := next(filter(seed.level_with, growing), None):
            growing.remove(before)
            seed = InkPhrase({*before.blots, *seed.blots})
        growing.append(seed)
    return done + growing


def _without_leaders(dots: list[Blot], capital: float) -> list[Blot]:
    """A row of dots that leads to a rate must not give it a decimal point, so it is left out as a wide gap."""
    leaders: set[Blot] = set()
    for row in _joined([InkPhrase([dot]) for dot in dots], capital * 0.6):
        if len(row.blots) >= 5:
            steps = [after.left - before.left for before, after in pairwise(row.blots)]
            ends_in_a_point = steps[-1] > 1.35 * median(steps)  # out of step, so it is the rate's own
            leaders.update(row.blots[:-1] if ends_in_a_point else row.blots)
    return [dot for dot in dots if dot not in leaders]


def _with_dots(phrase: InkPhrase, dots: list[Blot], capital: float) -> InkPhrase:
    left, right = phrase.left - _REACH * capital, phrase.right + _REACH * capital
    top, bottom = phrase.top - 0.35 * capital, phrase.bottom + 0.25 * capital
    near = [dot for dot in dots if top <= dot.top and dot.bottom <= bottom and left <= dot.right and dot.left <= right]
    baseline = median(blot.bottom for blot in phrase.blots)

    def is_a_speck(dot: Blot) -> bool:
        """A dot of the text stands on the line or over something, or is drawn out like a hyphen or an apostrophe."""
        if dot.top > baseline:
            return True
        over = any(blot.left < dot.right and dot.left < blot.right and blot is not dot for blot in blots)
        drawn_out = max(dot.width, dot.height) > 1.5 * min(dot.width, dot.height)
        return not (over or drawn_out or dot.bottom > baseline - 0.3 * capital)

    blots = [*phrase.blots, *near]
    return InkPhrase([*phrase.blots, *(dot for dot in near if not is_a_speck(dot))])
