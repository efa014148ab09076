"""The header and footer of a sheet."""

from collections.abc import Iterable
from datetime import date

from apps.looseleaf.dates import long_date
from apps.printing.blocks import Page
from apps.printing.word.geometry import FURNITURE_SIZE, LEADING, MEASURE, SMALL_SIZE
from apps.printing.word.markup import TAB, Xml, cell, joined, paragraph, row, table, text, w
from apps.printing.word.measure import Matter, height_of, width_of

DRAFT = Matter(paragraph("Draft", text("DRAFT")), 12 * LEADING)

_BLANK = Matter(paragraph("header"), FURNITURE_SIZE * LEADING)


def header(page: Page, *, draft: bool) -> Matter:
    right = min(max((width_of(line, FURNITURE_SIZE) for line in page.caption), default=0) + 12, MEASURE * 0.6)
    widths = [MEASURE - right, right]
    # Three lines deep at the least, so that the rule stands still as the pages are turned.
    caption = (*page.caption, "", "", "")[: max(3, len(page.caption))]
    sides = _lines("Carrier", page.carrier or ("",), widths[0]), _lines("Caption Line", caption, right)
    masthead = table(
        "Masthead", widths, [row(cell(width, side.xml) for width, side in zip(widths, sides, strict=True))]
    )
    beneath = [DRAFT] * draft + [_lines("Notice", [notice], MEASURE, SMALL_SIZE) for notice in ()]
    return Matter.stacked([Matter(masthead, max(side.height for side in sides) + 1), *(beneath or [_BLANK])])


def footer(page: Page) -> Matter:
    dates = paragraph("Dates", _dated("Issued", page.issued), TAB, _dated("Effective", page.effective))
    issuer = [f"Issued by: {line}" for line in page.issuer[:1]] + list(page.issuer[1:])
    stamps = [" · ".join(line for stamp in page.stamps for line in stamp.splitlines())]
    return Matter.stacked(
        [
            _lines("Stamp", filter(None, stamps), MEASURE, SMALL_SIZE),
            Matter(dates, FURNITURE_SIZE * LEADING + 5),
            _lines("Issuer", issuer, MEASURE),
        ]
    )


def _dated(name: str, day: date | None) -> Xml:
    return text(f"{name}: {long_date(day)}") if day else joined([text(f"{name}: "), text("not on record", w("i"))])


def _lines(style: str, lines: Iterable[str], width: float, size: float = FURNITURE_SIZE) -> Matter:
    return Matter.stacked(Matter(paragraph(style, text(line)), height_of(line, width, size)) for line in lines)
