"""The service that changes every rate of a section."""

import re

from django.contrib.auth.models import User

from apps.filings.models import Filing
from apps.filings.services.draft_sheets import clean_text, worded_edition, write_sheet
from apps.filings.services.recompute import editing
from apps.looseleaf.drafting.replacing import replaced
from apps.looseleaf.drafting.repricing import Adjustment, Repricing, rates_under, reprice, summary
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet


def scale_rates(filing: Filing, section: str, percent: str, *, by: User) -> str:
    """Change a section's rates by a percentage, rounding half up at each rate's printed digits."""
    return adjust_rates(filing, section, Adjustment.typed(percent), by=by)


def adjust_rates(filing: Filing, section: str, adjustment: Adjustment, *, by: User) -> str:
    """Change a section's rates. Returns how many changed, and which were left, in a sentence or two."""
    with editing(filing, by=by) as baseline:
        found = repricings_in(worded_edition(baseline), section, adjustment)
        said = summary(each for own in found.values() for each in own)
        changes = {sheet: [(each.place, each.new) for each in own if each.new] for sheet, own in found.items()}
        if not any(changes.values()):
            raise Refused(said if found else f"Section {section} has no rates.")
        for sheet in filter(changes.get, changes):
            write_sheet(baseline, sheet.number, clean_text(replaced(sheet.text, changes[sheet])), by)
    return said


def repricings_in(edition: Edition, section: str, adjustment: Adjustment) -> dict[Sheet, list[Repricing]]:
    number = ParagraphNumber.parse(re.sub(r"(?i)^\s*section", "", str(section)[:60]).strip())
    if not number or (start := edition.outline.find(number)) is None:
        raise Refused(f"The tariff has no section {str(section)[:60]}.")
    if not edition.complete:
        raise Refused("The text of some sheets is not on record, so some of the section's rates may be on one of them.")
    number = ParagraphNumber(start.number[: len(number)])
    sheets = (sheet for sheet in edition.outline.sections[number[0]] if not sheet.left_in)
    found = {sheet: list(reprice(sheet, rates_under(edition, sheet, number), adjustment)) for sheet in sheets}
    return {sheet: own for sheet, own in found.items() if own}
