"""Detection of headers and footers in a text file whose pages end with form feeds."""

from itertools import pairwise
from typing import NamedTuple

from apps.intake.reading.furniture.line_kinds import read_fields
from apps.intake.reading.furniture.zones import divide_pages
from apps.intake.reading.source import SourceLine, Zone

_FULL_PAGE = 50  # lines


class _Row(NamedTuple):
    line: SourceLine
    text: str
    top: float
    bottom: float
    size: float = 1


def mark_zones(lines: list[SourceLine]) -> None:
    """Mark header and footer lines.

    Only on pages that prove to be sheets. The other lines are left for their wording to place.
    """
    pages: list[list[SourceLine]] = [[]]
    for line in lines:
        if line.page_break:
            pages.append([])
        pages[-1].append(line)
    for zones in divide_pages([_rows(page) for page in pages]) if len(pages) > 1 else ():
        if not zones.is_a_sheet:
            continue
        # A form feed may be missing, and then the body holds one sheet's footer and the next one's header.
        is_one_sheet = zones.head and zones.foot and not any(_gives_issued_date(row.text) for row in zones.body)
        header = {cell for row in zones.head for cell in row.text.split("\t")}
        for rows, zone in ((zones.head, Zone.HEAD), (zones.foot, Zone.FOOT), (zones.body, Zone.BODY)):
            for row in rows:
                if zone is not Zone.BODY or (is_one_sheet and (row.text in header or read_fields(row.text))):
                    row.line.zone = zone


def _gives_issued_date(text: str) -> bool:
    fields = read_fields(text)
    return fields is not None and "issued" in fields.dates


def _rows(page: list[SourceLine]) -> tuple[list[_Row], float]:
    """A short page is not padded with blank lines, so its lower half is moved down to where a full page ends."""
    written = [(top, line) for top, line in enumerate(page) if line.text.strip()]
    last = written[-1][0] if written else 0
    gaps = [below for (above, _), (below, _) in pairwise(written) if below > above + 1]
    middle, slack = next((gap for gap in gaps if 2 * gap >= last), last + 1), max(_FULL_PAGE - last, 0)
    tops = [top + slack * (top >= middle) for top, _ in written]
    return [
        _Row(line, line.plain, top, top + 1) for top, (_, line) in zip(tops, written, strict=True)
    ], last + slack + 1
