"""Rules on the numbers, revisions and dates in headers and footers."""

import re
from collections.abc import Iterator
from itertools import pairwise

from apps.integrity.rules.base import Checked, Finding, NotChecked, Result, Severity, if_inferred, name_sheets, rule
from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition

_CITES_AN_ORDER = re.compile(r"\b(?:order|docket|case no|decision|authority)", re.IGNORECASE)


@rule("sheet-duplicate", Severity.ERROR, "Sheet number used twice")
def duplicate_sheets(edition: Edition) -> Iterator[Finding]:
    """No two sheets have one number."""
    for first, second in pairwise(edition.sheets):
        if first.number == second.number:
            message = (
                f"There are two sheets numbered {second.number}. If this one is a cancelled page that was left in, "
                "mark it cancelled; if not, it needs a number of its own."
            )
            yield Finding(str(second.number), second, message, edition.label(second), doubt=if_inferred(first, second))


@rule("revision-sequence", Severity.ERROR, "Revision out of sequence")
def revisions_out_of_sequence(edition: Edition) -> Iterator[Result]:
    """A header cancels an earlier revision, and the one that is on record."""
    style = edition.style
    if unknown := [sheet for sheet in edition.sheets if sheet.on_record and sheet.revision is None]:
        yield NotChecked(f"The revision of {name_sheets(edition, unknown)} is not known, so it was not checked.")
    for sheet in edition.sheets:
        if sheet.cancels is None or sheet.revision is None:
            continue
        label, cancelled, held = edition.label(sheet), style.revision(sheet.cancels), sheet.previous
        quote = style.cancels_line(sheet.number, sheet.cancels)
        if sheet.cancels >= sheet.revision:
            message = f"{label} says that it cancels {cancelled}, which is not an earlier revision. Correct the header."
            yield Finding(str(sheet.number), sheet, message, quote, doubt=if_inferred(sheet))
        elif held and held.revision is not None and held.revision > sheet.cancels:
            message = (
                f"{label} says that it cancels {cancelled}, but the revision on record before it is "
                f"{style.revision(held.revision)}. Correct the header."
            )
            yield Finding(str(sheet.number), sheet, message, quote, doubt=if_inferred(sheet, held))


@rule("date-order", Severity.ERROR, "Effective before issued")
def effective_before_issued(edition: Edition) -> Iterator[Result]:
    """No sheet takes effect before it is issued."""
    if dated := [sheet for sheet in edition.sheets if sheet.issued and sheet.effective]:
        yield Checked(f"The issue and effective dates of {name_sheets(edition, dated)}.")
    if undated := [sheet for sheet in edition.sheets if sheet.on_record and not (sheet.issued and sheet.effective)]:
        yield NotChecked(
            f"The dates of {name_sheets(edition, undated)} were not checked: the issue or effective date is not known."
        )
    for sheet in edition.sheets:
        if sheet.issued and sheet.effective and sheet.effective < sheet.issued:
            issued, effective = long_date(sheet.issued), long_date(sheet.effective)
            message = (
                f"{edition.name(sheet)} takes effect on {effective}, before it was issued. Correct one of the dates."
            )
            is_ordered = any(map(_CITES_AN_ORDER.search, sheet.furniture))
            doubt = "The sheet cites an order, and the commission may have set that date." if is_ordered else ""
            yield Finding(str(sheet.number), sheet, message, f"Issued: {issued}  Effective: {effective}", doubt=doubt)
