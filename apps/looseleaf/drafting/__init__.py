"""Generators of the text that staff do not write: check sheet, contents, running headings and front matter."""

from apps.looseleaf.drafting.check_sheet import regenerate_check_sheet
from apps.looseleaf.drafting.check_sheet_pages import blank_check_sheet, is_check_sheet
from apps.looseleaf.drafting.contents import update_contents
from apps.looseleaf.drafting.moving import texts_after_move
from apps.looseleaf.drafting.reserving import reserved_text
from apps.looseleaf.drafting.whole_tariffs import new_tariff_sheets, replacement_sheets

__all__ = [
    "blank_check_sheet",
    "is_check_sheet",
    "new_tariff_sheets",
    "regenerate_check_sheet",
    "replacement_sheets",
    "reserved_text",
    "texts_after_move",
    "update_contents",
]
