"""A sheet's header and footer in Word."""

from collections.abc import Iterable
from datetime import date

from apps.looseleaf.dates import long_date
from apps.printing.blocks import SheetLayout
from apps.printing.captions import issued_by
from apps.printing.word.geometry import FULL_SIZE, FURNITURE_SIZE, LEADING, MEASURE, SMALL_SIZE, STAMP_ROOM, gap_at
from apps.printing.word.markup import TAB, Xml, cell, joined, paragraph, row, table, text, w
from apps.printing.word.measure import MeasuredXml, height_of, width_of

DRAFT = MeasuredXml(paragraph("Draft", text("DRAFT")), 12 * LEADING)

_BOLDER = 0.9  # what a line of bold holds, against a plain one
_BLANK = MeasuredXml(paragraph("Table End"), gap_at(FULL_SIZE))


def header(page: SheetLayout, *, draft: bool) -> MeasuredXml:
    right = min(max((width_of(line, FURNITURE_SIZE) for line in page.caption), default=0) + 12, MEASURE * 0.6)
    widths = [MEASURE - right, right]
    # Three lines deep at the least, so that the rule stands still as the pages are turned.
    caption = (*page.caption, "", "", "")[: max(3, len(page.caption))]
    sides = _lines("Carrier", page.carrier or ("",), widths[0]), _lines("Caption Line", caption, right)
    masthead = table(
        "Masthead", widths, [row(cell(width, side.xml) for width, side in zip(widths, sides, strict=True))]
    )
    beneath = [DRAFT] * draft + [
        _lines("Notice", [f"[{notice}]"], MEASURE * _BOLDER, SMALL_SIZE) for notice in page.notices
    ]
    return MeasuredXml.stacked([MeasuredXml(masthead, max(side.height for side in sides) + 1), *beneath, _BLANK])


def footer(page: SheetLayout) -> MeasuredXml:
    dates = paragraph("Dates", _dated("Issued", page.issued), TAB, _dated("Effective", page.effective))
    beneath = MeasuredXml(paragraph("Stamp Room"), STAMP_ROOM)
    if page.stamps:  # quoted, and not drawn as a stamp: only the commission may stamp a page
        quoted = " / ".join(line for stamp in page.stamps for line in stamp.splitlines())
        beneath = MeasuredXml.stacked([_BLANK, _lines("Stamp", [f"Stamped: {quoted}"], MEASURE, SMALL_SIZE)])
    issuer = _lines("Issuer", issued_by(page.issuer), MEASURE)
    return MeasuredXml.stacked([MeasuredXml(dates, FURNITURE_SIZE * LEADING + 3), issuer, beneath])


def _dated(name: str, day: date | None) -> Xml:
    return text(f"{name}: {long_date(day)}") if day else joined([text(f"{name}: "), text("not on record", w("i"))])


def _lines(style: str, lines: Iterable[str], width: float, size: float = FURNITURE_SIZE) -> MeasuredXml:
    return MeasuredXml.stacked(
        MeasuredXml(paragraph(style, text(line)), height_of(line, width, size)) for line in lines
    )
