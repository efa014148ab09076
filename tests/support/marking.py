"""Marking a filing whose sheets are given as plain text."""

from apps.looseleaf.changes import mark_filing
from apps.looseleaf.front_matter.legend import STANDARD_LEGEND
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber

DEPOSITS = "The Company does not collect deposits from its residential Customers."
NOTICE = "Either party may end service on thirty days' written notice."
TAXES = "State and local taxes are listed as separate items on each bill."
OUTAGES = "An interruption begins when it is reported and ends when the line works again."
PARAGRAPHS = [DEPOSITS, NOTICE, TAXES, OUTAGES]


def text(*paragraphs):
    return "\n\n".join(paragraphs)


def marked_sheets(sheets, legend=STANDARD_LEGEND, style=None):
    filing = {SheetNumber.read(number): texts for number, texts in sheets.items()}
    return {str(number): sheet for number, sheet in mark_filing(filing, legend, style or HouseStyle()).items()}


def marked(old, new, legend=STANDARD_LEGEND):
    return marked_sheets({"7": (old, new)}, legend)["7"]


def symbols(old, new, legend=STANDARD_LEGEND):
    """Each change's letters, with "?" where the drafter is asked."""
    return " ".join("".join(each.symbols) + "?" * bool(each.question) for each in marked(old, new, legend).changes)
