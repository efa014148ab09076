"""The rule on gaps and overlaps in the bands of a rate table."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from apps.integrity.rules.base import Finding, Severity, rule
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.rates.bands import Band, read_bands
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body

_STEPS = (Decimal(0), Decimal("0.01"), Decimal(1))


@rule("rate-tier", Severity.WARNING, "Gap or overlap in rate bands")
def faulty_bands(edition: Edition) -> Iterator[Finding]:
    """The bands of a rate table run in order, with no overlap and no gap."""
    for sheet in edition.sheets:
        for band, words in () if sheet.entries else _faults_on(sheet):
            heading = _heading(edition, sheet, band.line)
            place = f"{heading} on {edition.name(sheet)}" if heading else edition.name(sheet)
            yield Finding(heading, sheet, f"In the table of {place}, {words}. Correct the bands.").on_line(band.line)


@memoize_by_text
def _faults_on(body: Body) -> tuple[tuple[Band, str], ...]:
    return tuple(filter(None, map(_fault, read_bands(body))))


def _fault(bands: list[Band]) -> tuple[Band, str] | None:
    """The first fault only: one band out of place would otherwise be reported three times."""
    if all(after.low < before.low for before, after in pairwise(bands)):
        bands = bands[::-1]
    for before, after in pairwise(bands):
        if after.low < before.low:
            return after, f'"{after.printed}" is out of order: it comes after "{before.printed}"'
    for before, after in pairwise(bands):
        if before.high is None or before.printed == after.printed:
            continue
        step = after.low - before.high
        if step < 0:
            return after, f'"{after.printed}" overlaps "{before.printed}"'
        if step not in _STEPS and step != Decimal(1).scaleb(int(after.low.as_tuple().exponent)):
            return after, f'nothing covers the gap between "{before.printed}" and "{after.printed}"'
    return None


def _heading(edition: Edition, sheet: Sheet, line: int) -> str:
    """The nearest heading above that is printed with its full number."""
    headings = [paragraph for paragraph in edition.outline.on(sheet) if paragraph.in_full and paragraph.line <= line]
    if headings and len(headings[-1].number) > 1:
        return str(headings[-1].number)
    lineage = edition.outline.at(sheet, line).lineage
    return str(next((number for number in reversed(lineage) if edition.outline.starts[number].in_full), ""))
