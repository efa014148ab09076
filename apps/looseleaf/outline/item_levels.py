"""The nesting level of a lettered or numbered list item, given the items before it."""

from typing import NamedTuple

from apps.looseleaf.numbering.numerals import from_roman


class ListLevel(NamedTuple):
    """One open list: what it counts in, how it is bracketed, and the item that it has reached."""

    series: str
    brackets: str  # "" where the label was printed inside a full number
    label: str
    value: int


def readings(label: str, brackets: str = "") -> list[ListLevel]:
    """Each way to count this label: (i) is the ninth letter, or the first numeral."""
    if label.isdigit():
        return [ListLevel("1", brackets, label, int(label))]
    found = []
    if len(label) == 1:
        found.append(ListLevel("A" if label.isupper() else "a", brackets, label, ord(label.lower()) - ord("a") + 1))
    if value := from_roman(label):
        found.append(ListLevel("I" if label.isupper() else "i", brackets, label, value))
    return found


def levels_after(levels: tuple[ListLevel, ...], label: str, brackets: str, *, continued: bool) -> tuple[ListLevel, ...]:
    """The open lists after this item, whose own level is the last."""
    ways = readings(label, brackets)
    if not ways:
        return levels
    pairs = [
        (depth, way) for depth in reversed(range(len(levels))) for way in ways if levels[depth].series == way.series
    ]
    alike = [(depth, way) for depth, way in pairs if levels[depth].brackets == brackets]

    step = 0 if continued else 1
    # Typists mix A) with (B), so the next label in a series outranks its brackets.
    for depth, way in alike + pairs:
        if way.value == levels[depth].value + step:
            return (*levels[:depth], way)
    first = next((way for way in ways if way.value == 1), None)
    for depth, way in alike:
        if first in (None, way):
            return (*levels[:depth], way)
    if first is None and pairs:
        depth, way = pairs[0]
        return (*levels[:depth], way)
    return (*levels, first or min(ways, key=lambda way: way.value if len(label) > 1 or label in "vV" else 0))
