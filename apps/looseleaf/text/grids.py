"""A table as a grid of cells that may span rows and columns, and its rows as sheet text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apps.looseleaf.text.codes import Code


class GridCell(NamedTuple):
    """A cell as written, and how far it reaches."""

    text: str
    columns: int = 1
    rows: int = 1


def grid_places(rows: Sequence[Sequence[GridCell]]) -> list[list[str | Code]]:
    """What stands at each place of the grid: a cell's text, or the code that merges the place with another."""
    places: list[dict[int, str | Code]] = [{} for _ in rows]
    for top, cells in enumerate(rows):
        left = 0
        for cell in cells:
            while left in places[top]:
                left += 1
            for covered in places[top : top + cell.rows]:
                covered |= {left: Code.MERGED_UP} | dict.fromkeys(
                    range(left + 1, left + cell.columns), Code.MERGED_LEFT
                )
            places[top][left] = cell.text
    width = max((column + 1 for row in places for column in row), default=1)
    return [[row.get(column, "") for column in range(width)] for row in places]


def stated_rows(places: Sequence[Sequence[str | Code]], heading_rows: int, *, boxed: bool) -> Iterator[str]:
    """The rows with the codes that state their layout. Each row has its own, so that any may go to another sheet."""
    for index, row in enumerate(places):
        opening = (Code.HEADING_ROW if index < heading_rows else Code.ROW).written + Code.BOXED.written * boxed
        yield opening + "\t".join(place.written if isinstance(place, Code) else place for place in row).rstrip("\t")


def plain_rows(places: Sequence[Sequence[str | Code]]) -> Iterator[str]:
    """The rows with tabs alone, which leaves their layout to be guessed."""
    for row in places:
        yield "\t".join("" if isinstance(place, Code) else place for place in row).rstrip("\t")
