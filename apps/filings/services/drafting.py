"""Services that edit a filing's sheets. They take only text: revisions and symbols are derived from it."""

from collections.abc import Collection, Mapping

from django.contrib.auth.models import User

from apps.core import history
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import Composition, cached_composition, compose, sources_of
from apps.filings.models import DraftSheet, Filing
from apps.filings.services.draft_sheets import (
    Number,
    clean_text,
    draft_sheet_of,
    reloaded,
    unconfirmed_refusal,
    working_edition,
    working_text_of,
    write_new_sheet,
    write_sheet,
)
from apps.filings.services.recompute import editing
from apps.looseleaf import drafting
from apps.looseleaf.changes import strip_automatic_marks
from apps.looseleaf.numbering.sheet_numbers import SheetNumber, typed_number
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import normalize_text
from apps.tariffs.cache import cached_record


class Overwritten(Refused):
    """Someone else saved the sheet after this text was started."""

    def __init__(self, name: str, theirs: str) -> None:
        super().__init__(f"{name} has changed since you opened it, so your text was not saved. Compare the two.")
        self.theirs = theirs


def working_text(filing: Filing, number: Number) -> str:
    """What an editor starts from: the drafter's words so far, or the sheet on file without its old symbols."""
    return working_text_of(FilingBaseline(filing, cached_record(filing.tariff)), typed_number(number))


def preview(filing: Filing, number: Number, text: str) -> Composition:
    """The filing as it would be with this text from the editor. Nothing is stored."""
    return cached_composition(filing, {typed_number(number): clean_text(text)})


def revise_sheet(
    filing: Filing,
    number: Number,
    text: str,
    *,
    by: User,
    started_from: str | None = None,
    conflicts_seen: str | None = None,
) -> DraftSheet:
    """Give a sheet new text, which also settles any conflict on it.

    Symbols carried over from the cancelled revision, or from our own proposal, are dropped; any other is an override.
    An editor passes the `working_text` that it `started_from`, and the `conflicts_digest` of the row as it showed it.
    Then every symbol is an override, since that text had no others. The save is refused if the sheet has changed
    meanwhile or has a conflict that was not shown, and it follows a new sheet that has had to take another number.
    """
    place, text = typed_number(number), clean_text(text)
    with editing(filing, by=by) as baseline:
        if started_from is None:
            base, row = baseline.base(place), draft_sheet_of(filing, place)
            last = {"last_source": row.source, "last_printed": row.text} if row else {}
            text = strip_automatic_marks(text, cancelled=base.text if base else None, **last)
        else:
            place = present_number(filing, place, started_from)
            _refuse_if_changed(baseline, place, text, started_from, conflicts_seen)
        row = write_sheet(baseline, place, text, by)
        row.conflicts = []
        history.save(row, by=by)
    return reloaded(row)


def present_number(filing: Filing, number: SheetNumber, started_from: str) -> SheetNumber:
    """The number that a sheet has now, given the one that it had when its text was `started_from`."""
    started_from, row = normalize_text(started_from), draft_sheet_of(filing, number)
    if row and row.source == started_from:
        return number
    earlier = DraftSheet.history.filter(filing=filing, sort_key=number.sort_key, inserted=True, source=started_from)
    moved = filing.sheets.filter(pk__in=earlier.values("id")).first()
    return moved.sheet_number if moved else number


def _refuse_if_changed(
    baseline: FilingBaseline, number: SheetNumber, text: str, started_from: str, conflicts_seen: str | None
) -> None:
    name, current = baseline.style.name(number), working_text_of(baseline, number)
    if normalize_text(started_from) != normalize_text(current):
        raise Overwritten(name, current)
    row = draft_sheet_of(baseline.filing, number)
    if row is None or not row.conflicts or conflicts_seen == row.conflicts_digest:
        return
    # A caller that does not say what it showed has dealt with a conflict if it has changed those words.
    if conflicts_seen is not None or any(conflict["ours"] in text for conflict in row.conflicts):
        raise Refused(
            f"Since you opened {name}, another filing has come into conflict with it, so your text was not saved. "
            "Look at the conflict, then save again."
        )


def revise_sheets(filing: Filing, texts: Mapping[SheetNumber, str], *, by: User) -> None:
    """Give several sheets new `working_text` in one edit."""
    with editing(filing, by=by) as baseline:
        for number, text in texts.items():
            write_sheet(baseline, number, clean_text(text), by)


def insert_sheet(filing: Filing, after: Number, text: str, *, by: User) -> DraftSheet:
    """Add a sheet with the next free number in the house style: 14.1, 14.0.1, 14A or, after the last, 15."""
    with editing(filing, by=by) as baseline:
        row = write_new_sheet(baseline, typed_number(after), clean_text(text), by)
    return reloaded(row)


def append_sheet(filing: Filing, text: str, *, by: User) -> DraftSheet:
    with editing(filing, by=by) as baseline:
        last = max({*baseline.taken, *sources_of(filing)}, default=None)
        if last is None:
            raise Refused("The tariff has no sheet for this one to follow.")
        row = write_new_sheet(baseline, last, clean_text(text), by)
    return reloaded(row)


def add_check_sheet(filing: Filing, *, by: User) -> DraftSheet:
    """Give a tariff that has none a check sheet, after its first sheet."""
    with editing(filing, by=by) as baseline:
        sheets = compose(baseline, sources_of(filing)).edition.sheets
        if not sheets or any(map(drafting.is_check_sheet, sheets)):
            raise Refused("The tariff has a check sheet already." if sheets else "The tariff has no sheets to list.")
        if guess := next((sheet for sheet in sheets if sheet.is_guess and not sheet.left_in), None):
            raise unconfirmed_refusal(baseline, guess.number)
        row = write_new_sheet(baseline, sheets[0].number, drafting.blank_check_sheet(baseline.style), by)
    return reloaded(row)


def reserve_sheet(filing: Filing, number: Number, *, by: User) -> DraftSheet:
    """Empty a sheet. It is never removed, but reads "Reserved for Future Use"."""
    place = typed_number(number)
    with editing(filing, by=by) as baseline:
        edition, sheet = working_edition(baseline, place)
        if drafting.is_check_sheet(sheet[0]):
            raise Refused("The check sheet is kept up to date for you, and cannot be reserved.")
        row = write_sheet(baseline, place, drafting.reserved_text(edition, sheet[0]), by)
    return reloaded(row)


def move_paragraphs(
    filing: Filing, number: Number, lines: Collection[int], to: Number | None, *, by: User
) -> DraftSheet:
    """Move these lines of the `working_text` to another sheet or, with no `to`, a new one. Returns that sheet."""
    place, target = typed_number(number), None if to is None else typed_number(to)
    with editing(filing, by=by) as baseline:
        edition, sheets = working_edition(baseline, place, *filter(None, [target]))
        left, moved = drafting.texts_after_move(edition, sheets[0], lines, sheets[1] if target else None)
        write_sheet(baseline, place, left, by)
        row = write_sheet(baseline, target, moved, by) if target else write_new_sheet(baseline, place, moved, by)
    return reloaded(row)


def drop_sheet(filing: Filing, number: Number, *, by: User) -> None:
    """Take a sheet out of the draft. What is on file stays as it is."""
    with editing(filing, by=by) as baseline:
        row = draft_sheet_of(filing, typed_number(number))
        if row is None or row.automatic:
            why = "follows from the other sheets, and goes when they do" if row else "is not in this filing"
            raise Refused(f"{baseline.style.name(typed_number(number))} {why}.")
        history.delete(row, by=by)
