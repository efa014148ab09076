"""The layout of a whole tariff, or of a redline between two of its dates, for any writer."""

from collections.abc import Iterator
from dataclasses import replace

from apps.looseleaf.changes.edition_diff import SheetDifference, diff_editions
from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.refusal import Refused
from apps.printing.blocks import SheetLayout, lay_out
from apps.printing.prose import Prose, ProseParagraph, ProseStyle, ProseTable
from apps.printing.redline import lay_out_redline


def title_of(edition: Edition) -> str:
    return ", ".join(filter(None, (edition.carrier, edition.designation)))


def refuse_if_empty(edition: Edition) -> None:
    if not edition.sheets:
        why = f"it was {edition.ending.kind} on {long_date(edition.ending.on)}" if edition.ending else "it came later"
        raise Refused(f"No sheet of this tariff was in effect on {_day(edition)}: {why}. Choose another date.")


def lay_out_edition(edition: Edition) -> Iterator[SheetLayout]:
    return (lay_out(edition, sheet) for sheet in edition.sheets)


def redline_of(old: Edition, new: Edition) -> Iterator[SheetLayout | Prose]:
    """A list of the sheets that differ, and then each of them."""
    changed = diff_editions(old, new)
    heading = f"{title_of(new)}\nChanges from {_day(old)} to {_day(new)}"
    summary = ProseTable((new.style.sheet_word, _day(old), _day(new)), tuple(_row(new, each) for each in changed))
    gaps = [ProseParagraph(text) for edition in (old, new) for text in edition.gaps.sentences(edition.as_of)]
    body = summary if changed else ProseParagraph(f"No sheet {'on record ' * bool(gaps)}changed between these dates.")
    yield Prose("Sheets that changed", (ProseParagraph(heading, ProseStyle.LETTERHEAD), *gaps, body))
    for _, before, after in changed:
        if after is None and before and before.on_record:
            yield lay_out_redline(old, replace(before, text=""), before)
        elif after and after.on_record:
            # With the earlier text not on record, nothing can truthfully be shown as added.
            known = before is None or before.on_record
            yield lay_out_redline(new, after, before) if known else lay_out(new, after)


def _row(edition: Edition, difference: SheetDifference) -> tuple[str, ...]:
    revisions = (
        "Not in the tariff"
        if sheet is None
        else edition.style.revision(sheet.revision)
        if sheet.on_record
        else "Not on record"
        for sheet in (difference.old, difference.new)
    )
    return str(difference.number), *revisions


def _day(edition: Edition) -> str:
    return long_date(edition.as_of) if edition.as_of else "that date"
