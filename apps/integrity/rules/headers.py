"""What headers and footers say: numbers, revisions and dates."""

from collections.abc import Iterator
from itertools import pairwise

from apps.integrity.rules.base import Finding, Severity, if_inferred, rule
from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition


@rule("sheet-duplicate", Severity.ERROR)
def duplicate_sheets(edition: Edition) -> Iterator[Finding]:
    """No two sheets have one number."""
    for first, second in pairwise(edition.sheets):
        if first.number == second.number:
            message = (
                f"There are two sheets numbered {second.number}. If this one is a cancelled page that was left in, "
                "mark it cancelled; if not, it needs a number of its own."
            )
            yield Finding(str(second.number), second, message, edition.label(second), doubt=if_inferred(first, second))


@rule("revision-sequence", Severity.ERROR)
def revisions_out_of_sequence(edition: Edition) -> Iterator[Finding]:
    """A header cancels an earlier revision, and the one that is on record."""
    style = edition.style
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


@rule("date-order", Severity.ERROR)
def effective_before_issued(edition: Edition) -> Iterator[Finding]:
    """No sheet takes effect before it is issued."""
    for sheet in edition.sheets:
        if sheet.issued and sheet.effective and sheet.effective < sheet.issued:
            issued, effective = long_date(sheet.issued), long_date(sheet.effective)
            message = (
                f"{edition.name(sheet)} takes effect on {effective}, before it was issued. Correct one of the dates."
            )
            yield Finding(str(sheet.number), sheet, message, f"Issued: {issued}  Effective: {effective}")
