"""The renumbering of a section, with its text, its subsections and every reference to them."""

from dataclasses import dataclass, replace

from apps.looseleaf.drafting.renumbering.cautions import cautions
from apps.looseleaf.drafting.renumbering.numbers import NewNumbers, new_numbers
from apps.looseleaf.drafting.renumbering.placing import body_of, placed
from apps.looseleaf.drafting.renumbering.relabeling import relabel
from apps.looseleaf.drafting.renumbering.verification import verify_paragraphs, verify_ranges, verify_references
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import Series, SheetNumber
from apps.looseleaf.refusal import Refused


@dataclass(frozen=True)
class Renumbering:
    """The result of a renumbering: the new numbers, the new sheet texts, and any cautions."""

    numbers: NewNumbers
    texts: dict[SheetNumber, str]  # of the sheets that change; the contents follow from these
    cautions: tuple[str, ...]


def renumber(edition: Edition, old: str, new: str, *, make_room: bool = False, close_gap: bool = False) -> Renumbering:
    """Renumber a section. `new` is the number that the section ends up with, once its neighbors have shifted."""
    if not edition.complete:
        raise Refused("The text of some sheets is not on record, so the references on them cannot be followed.")
    numbers = new_numbers(edition.outline, old, new, make_room=make_room, close_gap=close_gap)
    by_section = any(sheet.number.series is Series.BY_SECTION for sheet in edition.sheets)
    if by_section and len(numbers.old) == 1:
        raise Refused("This tariff numbers its sheets by section, and a sheet is never renumbered.")
    relabeled, outline = relabel(edition, numbers)
    body = body_of(outline, relabeled.values())
    moved = placed(outline, body, numbers)
    sheets = {was: replace(now, text=moved[now]) if now in moved else now for was, now in relabeled.items()}
    changed = [now for was, now in sheets.items() if now.text != was.text]
    if stray := next((sheet for sheet in changed if sheet.left_in), None):
        raise Refused(
            f"{edition.label(stray)} would change, but seems to be a cancelled page. Mark it cancelled first."
        )
    after = replace(edition, sheets=tuple(sheets.values()))
    verify_paragraphs(body, after)
    verify_ranges(edition, after, numbers)
    verify_references(edition, relabeled, after, numbers)
    notes = cautions(edition, after, numbers, {sheet.number for sheet in moved})
    return Renumbering(numbers, {sheet.number: sheet.text for sheet in changed}, tuple(dict.fromkeys(notes)))
