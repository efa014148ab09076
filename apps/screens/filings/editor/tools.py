"""What the editor on the page asks of the server: the text as nodes, new rates, the outline, and Excel. None stores."""

import json
from dataclasses import replace
from io import BytesIO
from typing import Any

from django.http import FileResponse, HttpRequest, JsonResponse, QueryDict
from django.http.response import HttpResponseBase

from apps.intake.reading.formats.archives import refuse_large_archive
from apps.intake.reading.formats.limits import Unreadable
from apps.looseleaf.drafting.replacing import replaced
from apps.looseleaf.drafting.repricing import Adjustment, reprice, summary
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.rates.rate import Rate
from apps.looseleaf.rates.reading import read_rates
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Line, normalize_text
from apps.looseleaf.text.headings import without_continued
from apps.printing.blocks import put_in_place
from apps.printing.editable.excel import read_table, write_table
from apps.printing.editable.nodes import Json, TableNode, as_json, from_json, table_json
from apps.printing.editable.opening import open_sheet

MAX_WORKBOOK_BYTES, MAX_UNPACKED_BYTES = 2 << 20, 4 << 20


def typed_sheet(edition: Edition | None, number: SheetNumber, text: str) -> tuple[Edition, Sheet]:
    """The text as it is typed, with no proposed symbols, in its place in the draft's edition if there is one."""
    edition = edition or Edition(())
    return put_in_place(
        edition, replace(edition.by_number.get(number) or Sheet(number, None, ""), text=normalize_text(text))
    )


def document_of(edition: Edition | None, number: SheetNumber, text: str) -> Json:
    return as_json(open_sheet(*typed_sheet(edition, number, text)))


def repriced(edition: Edition | None, number: SheetNumber, text: str, posted: QueryDict) -> tuple[str, str]:
    """The text with the selected rates changed, and what was done, in words."""
    in_percent, rounding = posted.get("unit") != "dollars", posted.get("rounding", "nearest")
    adjustment = Adjustment.typed(posted.get("size", ""), in_percent=in_percent, rounding=rounding)
    edition, sheet = typed_sheet(edition, number, text)
    lines = [index for index, line in enumerate(sheet.body.lines) if line != Line("")]
    try:
        selected = {
            (lines[line], int(column)): range(int(start), int(end))
            for line, column, start, end in json.loads(posted.get("selected", ""))
            if line < len(lines)
        }
    except (ValueError, TypeError, LookupError, RecursionError, OverflowError) as error:
        raise Refused("Select the rates again.") from error
    rates = [rate for rate in read_rates(edition, sheet) if _is_among(sheet, rate, selected)]
    found = list(reprice(sheet, rates, adjustment, credits=True))
    if not any(each.new for each in found):
        raise Refused(summary(found) if found else "There is no rate in what you selected.")
    return replaced(sheet.text, [(each.place, each.new) for each in found if each.new]), summary(found)


def _is_among(sheet: Sheet, rate: Rate, selected: dict[tuple[int, int], range]) -> bool:
    """The editor holds a paragraph as one cell, even if a tab follows its number."""
    before = sheet.body.plain[sheet.body.spans[rate.line].start : rate.start]
    cell, start = before.count("\t"), len(before.rpartition("\t")[2])
    if (rate.line, -1) in selected:
        cell, start = -1, len(before)
    chosen = selected.get((rate.line, cell), range(0))
    return start < chosen.stop and chosen.start < start + len(rate.printed)


def outline_of(edition: Edition | None) -> list[dict[str, Any]]:
    """The sections that a reference can be made to."""
    starts = edition.outline.starts if edition else {}
    return [
        {
            "reference": f"{edition.outline.section_word} {number}",
            "title": without_continued(start.title) if start.number == number else "",
            "sheet": edition.name(start.sheet),
        }
        for number, start in starts.items()
        if edition and not (start.reserved and start.number == number)
    ]


def exchange_with_excel(request: HttpRequest, name: str) -> HttpResponseBase:
    """Give the table that was sent as a workbook or, if a workbook was sent too, read that in its place."""
    try:
        tables = [node for node in from_json(request.POST["excel"]) if isinstance(node, TableNode)]
        if "workbook" in request.FILES:
            table, notes = read_table(_workbook(request), *tables[:1])
            return JsonResponse(
                {"table": table_json(table), "said": " ".join(["The table was read from Excel.", *notes])}
            )
        if not tables:
            raise Refused("Click in a table first.")
    except Refused as refusal:
        return JsonResponse({"refusal": str(refusal)})
    return FileResponse(BytesIO(write_table(tables[0])), as_attachment=True, filename=f"{name} table.xlsx")


def _workbook(request: HttpRequest) -> bytes:
    data: bytes = request.FILES.getlist("workbook")[0].read(MAX_WORKBOOK_BYTES + 1)
    if len(data) > MAX_WORKBOOK_BYTES:
        raise Refused(f"The workbook is over the limit of {MAX_WORKBOOK_BYTES >> 20} MB. Copy the table to a new one.")
    try:
        refuse_large_archive(data, MAX_UNPACKED_BYTES)
    except Unreadable as error:
        raise Refused(
            "That is not an .xlsx workbook, or it is damaged, protected or too large. Copy the table to a new one."
        ) from error
    return data
