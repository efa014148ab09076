"""What would become of each page of a file that is meant for a tariff or a draft that we hold."""

from collections.abc import Sequence
from typing import NamedTuple

from apps.filings.composing import composition_of
from apps.filings.models import Filing
from apps.intake.review.comparing import differences_between, same_words
from apps.intake.review.leaves import Leaf
from apps.looseleaf.effect import Held
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.tariffs.editions import Record
from apps.tariffs.models import Tariff


class Fate(NamedTuple):
    text: str
    taken: bool = False
    warns: bool = False
    stops: bool = False  # nothing can be confirmed until it is settled
    after: SheetNumber | None = None  # the sheet that a new one of a draft follows


_LEFT_OUT = Fate("Left out.")


def fates_on_record(tariff: Tariff, leaves: Sequence[Leaf]) -> list[Fate]:
    record = Record(tariff)
    numbers = {leaf.sheet.number for leaf in leaves}
    record.load({page.key for number in numbers for page in record.held.get(number, ())})
    return [
        _LEFT_OUT if leaf.left_out else _on_record(leaf.sheet, record.held.get(leaf.sheet.number, []), record)
        for leaf in leaves
    ]


def _on_record(sheet: Sheet, held: Sequence[Held], record: Record) -> Fate:
    if sheet.is_guess or sheet.revision is None:
        return Fate("Confirm its number and revision, or leave it out.", stops=True)
    if same := next((page for page in held if page.revision == sheet.revision), None):
        if differences := " ".join(differences_between(record.load({same.key})[same.key], sheet)):
            return Fate(f"We hold this revision, and ours stays. {differences}", warns=True)
        return Fate("We hold this revision already.")
    if any(page.revision is None and not page.left_in for page in held):
        return Fate("The revision of our own copy is unknown. Confirm that first, or leave this out.", stops=True)
    if sheet.effective is None:
        return Fate("Give its effective date, or leave it out.", stops=True)
    if not held:
        return Fate("A sheet that we do not hold.", taken=True)
    if any(
        page.effective and (page.rank - sheet.revision) * (page.effective - sheet.effective).days < 0 for page in held
    ):
        return Fate(
            "Its effective date is out of order with our other revisions of this sheet.", taken=True, warns=True
        )
    is_newest = sheet.revision > max(page.rank for page in held)
    return Fate("Newer than any that we hold." if is_newest else "An earlier revision.", taken=True)


def fates_in_draft(filing: Filing, leaves: Sequence[Leaf]) -> list[Fate]:
    ours = composition_of(filing).edition.by_number

    def fate(sheet: Sheet) -> Fate:
        if sheet.inferred:
            return Fate("Say which sheet it is, or leave it out.", stops=True)
        if (own := ours.get(sheet.number)) is None:
            after = max((number for number in ours if number < sheet.number), default=None)
            if after is None:
                return Fate("No sheet can be added before the first. Correct its number, or leave it out.", stops=True)
            return Fate(f"A new sheet, with the next free number after {after}.", taken=True, after=after)
        if own.entries:
            return Fate("The check sheet is kept up for you, so this page is not taken.")
        if same_words(own, sheet):
            return Fate("Its words are unchanged.")
        if own.drafted:
            return Fate("Replaces the text that the draft has for this sheet.", taken=True)
        if sheet.revision is not None and own.revision is not None and sheet.revision < own.revision:
            return Fate("It was edited from an older revision, so it may undo later changes.", taken=True, warns=True)
        return Fate("Revises this sheet.", taken=True)

    return [_LEFT_OUT if leaf.left_out else fate(leaf.sheet) for leaf in leaves]
