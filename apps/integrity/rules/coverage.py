"""The coverage statements that belong to no one rule: what limits every check of an edition."""

from collections.abc import Iterator

from apps.integrity.rules.base import Checked, NotChecked, name_sheets
from apps.looseleaf.edition import Edition


def general_coverage(edition: Edition) -> Iterator[Checked | NotChecked]:
    if not edition.sheets:
        yield NotChecked("No sheet is in effect, so there was nothing to check.")
    if held := [sheet for sheet in edition.sheets if sheet.on_record]:
        yield Checked(f"The section numbers, references and rate bands of {name_sheets(edition, held)}.")
    if edition.is_excerpt:
        yield NotChecked("This seems to be only part of a tariff, so what it cites outside itself was not looked for.")
    elif held and edition.outline.is_doubtful and any(sheet.furniture for sheet in held):
        yield NotChecked(
            "The tariff's section numbers follow no single scheme that could be read. A reference to a section was "
            "accepted if a heading anywhere has that number."
        )
    if missing := [sheet for sheet in edition.sheets if not sheet.on_record]:
        yield NotChecked(
            f"The text of {name_sheets(edition, missing)} is not on record for this date, "
            "so missing sections and unlisted sheets were not looked for."
        )
    if last_known := [sheet for sheet in held if sheet.last_known]:
        yield NotChecked(
            f"Only the last text known of {name_sheets(edition, last_known)} is on record for this date, "
            "so missing sections and unlisted sheets were not looked for."
        )
    if inferred := [sheet for sheet in held if sheet.inferred]:
        yield NotChecked(
            f"The sheet number was inferred, not read, on {name_sheets(edition, inferred)}. "
            "A number or revision taken from the check sheet or the contents cannot confirm them."
        )
    if scanned := [sheet for sheet in held if sheet.scanned]:
        yield NotChecked(
            f"OCR read {name_sheets(edition, scanned)}, and may have missed symbols or misread numbers. "
            "Compare with the source."
        )
