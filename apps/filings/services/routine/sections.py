"""Services that add, replace or remove a whole section in a draft."""

from django.contrib.auth.models import User

from apps.filings.baseline import FilingBaseline
from apps.filings.models import Filing
from apps.filings.services.draft_sheets import clean_text, worded_edition, write_new_sheet, write_sheet
from apps.filings.services.overflow import flow_all
from apps.filings.services.recompute import editing
from apps.looseleaf.drafting.sections.adding import Destination, SectionEdit, paragraph_heading, with_text_at
from apps.looseleaf.drafting.sections.reserving import reserve_section, rewrite_section
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.refusal import Refused


def add_section(filing: Filing, number: ParagraphNumber, title: str, text: str, *, by: User) -> None:
    """Add a section after the last of those that share its parent."""
    with editing(filing, by=by) as baseline:
        edition = worded_edition(baseline)
        if number in edition.outline.starts or number.parent not in edition.outline.starts:
            raise Refused(f"Section {number} is taken, or has no section to stand under.")
        written = f"{paragraph_heading(edition, number, title)}\n\n{text}"
        write_edit(baseline, with_text_at(edition, Destination(number), written), by)
        refuse_unless_read_as(baseline, number)


def replace_section(filing: Filing, number: ParagraphNumber, title: str, text: str, *, by: User) -> None:
    with editing(filing, by=by) as baseline:
        write_edit(baseline, SectionEdit(rewrite_section(worded_edition(baseline), number, title, text)), by)
        refuse_unless_read_as(baseline, number)


def remove_section(filing: Filing, number: ParagraphNumber, *, by: User) -> None:
    """Take out a section's text. Its number is reserved."""
    with editing(filing, by=by) as baseline:
        write_edit(baseline, SectionEdit(reserve_section(worded_edition(baseline), number)), by)


def write_edit(baseline: FilingBaseline, edit: SectionEdit, by: User) -> None:
    """Store an edit, inside `editing`, and flow what no longer fits."""
    for number, text in edit.texts.items():
        write_sheet(baseline, number, clean_text(text), by)
    if edit.inserted:
        write_new_sheet(baseline, edit.inserted[0], clean_text(edit.inserted[1]), by)
    flow_all(baseline, by)


def refuse_unless_read_as(baseline: FilingBaseline, number: ParagraphNumber) -> None:
    start = worded_edition(baseline).outline.start_of(number)
    if start is None or start.number != number or not start.sheet.drafted:
        raise Refused(f"The text would not be read as Section {number} there, so nothing was drafted. Add it by hand.")
