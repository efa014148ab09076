"""The service that moves what does not fit on a sheet to new sheets after it."""

from contextlib import suppress

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.filings.baseline import FilingBaseline
from apps.filings.composing import compose, sources_of
from apps.filings.models import Filing
from apps.filings.services.draft_sheets import Number, working_edition, write_new_sheet, write_sheet
from apps.filings.services.recompute import editing
from apps.looseleaf import drafting
from apps.looseleaf.numbering.sheet_numbers import SheetNumber, typed_number
from apps.looseleaf.outline.markers import read_marker
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.headings import is_title
from apps.printing.blocks import lay_out
from apps.printing.pdf import fit


def flow_overflow(filing: Filing, number: Number, *, by: User) -> list[SheetNumber]:
    """Move what does not fit to new sheets.

    Returns the sheets inserted. Their running headings, symbols and notes follow as for any move.
    """
    place = typed_number(number)
    with editing(filing, by=by) as baseline:
        if not (inserted := flow(baseline, place, by)):
            raise Refused(f"{baseline.style.name(place)} fits its page already.")
    return inserted


def flow(baseline: FilingBaseline, place: SheetNumber, by: User) -> list[SheetNumber]:
    """`flow_overflow`, inside `editing`."""
    inserted = []
    while (room := _room(baseline, place, {})) is not None:
        left, moved = _divided(baseline, place, room)
        write_sheet(baseline, place, left, by)
        place = write_new_sheet(baseline, place, moved, by).sheet_number
        inserted.append(place)
    return inserted


def flow_all(baseline: FilingBaseline, by: User) -> None:
    """Flow each sheet of the draft that does not fit. One that cannot be divided is left for the checks to report."""
    edition = compose(baseline, sources := sources_of(baseline.filing)).edition
    for sheet in (edition.by_number[number] for number in sources):
        if fit(lay_out(edition, sheet)).overflow is not None:
            with suppress(Refused), events.atomic():
                flow(baseline, sheet.number, by)


def _room(baseline: FilingBaseline, number: SheetNumber, trial: dict[SheetNumber, str]) -> int | None:
    """How many lines with words on them fit, if not all do."""
    edition = compose(baseline, sources_of(baseline.filing) | trial).edition
    sheet = edition.by_number.get(number)
    if sheet is None or not sheet.drafted:
        raise Refused(f"{baseline.style.name(number)} is not in this filing.")
    overflow = fit(lay_out(edition, sheet)).overflow
    return None if overflow is None else sum(bool(line.text) for line in sheet.body.lines[:overflow])


def _divided(baseline: FilingBaseline, number: SheetNumber, room: int) -> tuple[str, str]:
    """Keeps as much as still fits once the note of the move is added, and no heading apart from its text."""
    edition, [sheet] = working_edition(baseline, number)
    texts = sheet.body.texts
    lines = [index for index, line in enumerate(sheet.body.lines) if line.text]
    following = baseline.free_number(number, [row.sheet_number for row in baseline.filing.sheets.all()])
    # In a list of names every line looks like a heading, so those places are tried too, but last.
    for kept in sorted(range(min(room, len(lines) - 1), 0, -1), key=lambda kept: _leads_on(texts, lines[kept - 1])):
        with suppress(Refused):
            left, moved = drafting.texts_after_move(edition, sheet, lines[kept:], None)
            if len(moved) < len(sheet.text) and _room(baseline, number, {number: left, following: moved}) is None:
                return left, moved
    raise Refused(
        f"{baseline.style.name(number)} has a paragraph too long for one page. Break it in two, and try again."
    )


def _leads_on(texts: tuple[str, ...], line: int) -> bool:
    """A heading, or the first row of a table."""
    marker, text = read_marker(texts[line]), texts[line]
    if "\t" in text:
        return line == 0 or "\t" not in texts[line - 1]
    return is_title(marker.rest if marker else text) and not text.endswith((".", "]"))
