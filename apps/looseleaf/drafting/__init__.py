"""The text that a filing needs besides what staff write: check sheet, contents, running headings, front matter."""

from apps.looseleaf.drafting.check_sheet import regenerate_check_sheet
from apps.looseleaf.drafting.check_sheet_pages import blank_check_sheet, is_check_sheet
from apps.looseleaf.drafting.contents import follow_contents
from apps.looseleaf.drafting.moving import move_paragraphs
from apps.looseleaf.drafting.reserving import reserved_text
from apps.looseleaf.drafting.whole_tariffs import new_tariff_sheets, replacement_sheets

__all__ = [
    "blank_check_sheet",
    "follow_contents",
    "is_check_sheet",
    "move_paragraphs",
    "new_tariff_sheets",
    "regenerate_check_sheet",
    "replacement_sheets",
    "reserved_text",
]
