"""How a tariff numbers its paragraphs, so that a new one can be numbered alike."""

import re
from collections import Counter, defaultdict

from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.sheets import Sheet

IN_FULL = ".1"  # stands for the parent's own number, with a level added

_FIRST = ("1", "A", "a", "i", "I")


def first_markers(outline: Outline) -> dict[str, str]:
    """For each shape of marker, such as "9.9" or "(A)", the commonest marker of the first paragraph under it."""
    counts: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for number, start in outline.starts.items():
        parent = outline.starts.get(number.parent)
        if parent and (start.number, parent.number) == (number, number.parent) and number[-1] in _FIRST:
            counts[_shape(parent.marker)][IN_FULL if start.in_full else start.marker.strip()] += 1
    return {shape: markers.most_common(1)[0][0] for shape, markers in counts.items()}


def open_markers(outline: Outline, sheet: Sheet) -> list[tuple[int, str]]:
    """The depth and marker of each paragraph that runs on to this sheet, below the section."""
    starts = ((number, outline.starts.get(number)) for number in outline.at(sheet, -1).lineage[1:])
    return [
        (len(number), start.marker.strip() if start and start.number == number else str(number))
        for number, start in starts
    ]


def _shape(marker: str) -> str:
    return re.sub(r"\d+", "9", re.sub("[a-z]+", "a", re.sub("[A-Z]+", "A", marker.strip())))
