"""The layout of the right margin: change symbols, and the bar that joins them."""

from dataclasses import dataclass
from itertools import pairwise

from apps.looseleaf.text.body import BAR, Body


@dataclass(frozen=True, slots=True)
class Margin:
    """The symbols and bar beside one line."""

    symbols: tuple[str, ...] = ()
    bar_above: bool = False  # a bar comes down to this line
    bar_below: bool = False  # and runs on beside it, below its symbols


def margins_of(body: Body) -> list[Margin]:
    """The margin of each line. A bar passes empty lines to reach the symbols at its ends."""
    printed = [index for index, line in enumerate(body.lines) if line.text or line.margin]
    above = {index for index in printed if BAR in body.lines[index].margin}
    below = set(above)
    for upper, lower in pairwise(printed):
        first, second = body.lines[upper].margin, body.lines[lower].margin
        if first and second and BAR in first + second:
            below.add(upper)
            above.add(lower)
    return [
        Margin(tuple(symbol for symbol in line.margin if symbol != BAR), index in above, index in below)
        for index, line in enumerate(body.lines)
    ]
