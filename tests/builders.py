"""Small sheets, editions and files for the tests of the record."""

from datetime import date
from importlib.resources import files

from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet

LONG_AGO = date(2001, 1, 1)


def make_sheet(number="1", text="Service is offered at all hours.", *, revision=0, effective=LONG_AGO, **details):
    details.setdefault("cancels", revision - 1 if revision else None)
    return Sheet(SheetNumber.parse(number), revision, text, effective=effective, **details)


def make_edition(*sheets, **details):
    details = {"commission": "RI", "carrier": "Example Telephone Company", "designation": "Tariff No. 1"} | details
    return Edition(sheets or (make_sheet(),), **details)


def sample(state):
    """The path of a sample. Rhode Island's is clean; the others have errors."""
    return files("apps.intake") / "samples" / f"{state}.txt"


def anonymous_file():
    """A tariff that names neither its carrier nor its commission."""
    texts = ["SECTION 1 - DEFINITIONS", "SECTION 2 - REGULATIONS", "SECTION 3 - RATES"]
    pages = [
        f"Original Page {n}\n\n{text}\n\n{n}.1 Service under this tariff is subject to Section {n}.\n\n"
        "Issued: May 2, 2016    Effective: June 1, 2016\n"
        for n, text in enumerate(texts, 1)
    ]
    return "\f".join(pages).encode()


def coded(text):
    """Sheet text in which each name in braces is a layout code."""
    return text.replace("{", "\u2060{")
