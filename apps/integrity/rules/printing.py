"""Rules that a draft's sheets will print as they are written."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from apps.integrity.rules.base import Finding, Severity, rule
from apps.looseleaf.edition import Edition
from apps.looseleaf.sheets import Sheet

if TYPE_CHECKING:
    from apps.printing.pdf import Fit


@rule("sheet-overflow", Severity.ERROR, "Sheet does not fit its page")
def overfull_sheets(edition: Edition) -> Iterator[Finding]:
    """A drafted sheet fits its page, and so does each of its tables."""
    for sheet, fitted in edition.once(_drafted):
        if fitted.overflow is not None:
            before = _fit(edition, sheet.previous) if sheet.previous else None
            was_as_full = before is not None and before.overflow is not None and before.size <= fitted.size
            doubt = "The revision that it cancels was as full, so it may print as small." if was_as_full else ""
            message = f"{edition.name(sheet)} does not fit its page. Open it, and flow the rest onto a new sheet."
            yield Finding(str(sheet.number), sheet, message, doubt=doubt).on_line(fitted.overflow)
        for line in fitted.too_wide:
            message = f"A table on {edition.name(sheet)} is too wide for the page. Split it into narrower tables."
            yield Finding(str(sheet.number), sheet, message).on_line(line)


@rule("character-missing", Severity.WARNING, "Character cannot be printed")
def unprintable_characters(edition: Edition) -> Iterator[Finding]:
    """Every character of a drafted sheet is in the font."""
    for sheet, fitted in edition.once(_drafted):
        for character, line in fitted.missing:
            place = edition.name(sheet) if line >= 0 else f"The header or footer of {edition.name(sheet)}"
            message = f"{place} has “{character}” (U+{ord(character):04X}), which will print as a mark. Replace it."
            finding = Finding(str(sheet.number), sheet, message)
            yield finding.on_line(line) if line >= 0 else finding


def _drafted(edition: Edition) -> list[tuple[Sheet, "Fit"]]:
    return [(sheet, _fit(edition, sheet)) for sheet in edition.sheets if sheet.drafted] if edition.draft else []


def _fit(edition: Edition, sheet: Sheet) -> "Fit":
    # Loading the fonts would slow every check of a file, which has no draft.
    from apps.printing.blocks import lay_out
    from apps.printing.pdf import fit

    return fit(lay_out(edition, sheet))
