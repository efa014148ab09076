"""The first text of a new tariff, and of one that replaces another in its entirety."""

import re
from collections.abc import Mapping

from apps.looseleaf.drafting.check_sheet_pages import blank_check_sheet, is_check_sheet
from apps.looseleaf.drafting.company_names import renamed, usual_names
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.legend import STANDARD_LEGEND
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import TITLE, SheetNumber
from apps.looseleaf.sheets import full_name
from apps.looseleaf.text.body import Body, normalize_text
from apps.looseleaf.text.moved_notes import read_moves

_REPLACES = re.compile(r"This tariff replaces .* in its entirety\.")


def new_tariff_sheets(
    carrier: str,
    dba: str,
    designation: str,
    state: str,
    commission_name: str,
    style: HouseStyle,
    legend: Mapping[str, str],
) -> dict[SheetNumber, str]:
    """The sheets of a new tariff: title, blank check sheet, contents, legend, and the start of Section 1."""
    name = full_name(carrier, dba)
    title = [
        f"**{name}**",
        designation,
        f"Rates and regulations for telecommunications services within the State of {state}",
        f"This tariff is on file with the {commission_name}.",
    ]
    symbols = "\n".join(f"({letter})\t{meaning}" for letter, meaning in sorted((legend or STANDARD_LEGEND).items()))
    texts = [
        blank_check_sheet(style),
        f"**TABLE OF CONTENTS**\n\nSubject\t{style.sheet_word}\nCheck Sheet\t1\nTable of Contents\t2\n"
        "Explanation of Symbols\t3\nSection 1 - Application of Tariff\t4\n1.1 Scope\t4",
        f"**EXPLANATION OF SYMBOLS**\n\nThese symbols mark changes in the right margin:\n\n{symbols}",
        "**SECTION 1 - APPLICATION OF TARIFF**\n\n1.1 Scope\n\n"
        f"This tariff applies to the services that {name} furnishes within the State of {state}.",
    ]
    numbered = {SheetNumber.parse(str(number)): normalize_text(text) for number, text in enumerate(texts, 1)}
    return {TITLE: normalize_text("\n\n".join(title))} | numbered


def replacement_sheets(
    edition: Edition,
    *,
    carrier: str,
    dba: str,
    designation: str,
    style: HouseStyle,
    forms: Mapping[str, str] | None = None,
) -> dict[SheetNumber, str]:
    """The same sheets under the new name, with no trace of earlier revisions, and the check sheet blank.

    `forms` says what each form of the old name becomes. Without it, only the legal name and the d/b/a change.
    """
    names = usual_names((edition.carrier, edition.dba), (carrier, dba)) if forms is None else dict(forms)
    names[edition.designation] = designation
    texts = {}
    for number, sheet in edition.by_number.items():
        notes = {note.line for note in read_moves(sheet.body)}
        lines = (line for index, line in enumerate(sheet.body.lines) if index not in notes)
        body = Body(tuple(line for line in lines if not _REPLACES.fullmatch(line.plain))).unmarked()
        texts[number] = blank_check_sheet(style) if is_check_sheet(sheet) else normalize_text(renamed(str(body), names))
    if texts:
        old = f"{edition.designation or 'the tariff'} of {full_name(edition.carrier, edition.dba)}"
        first = min(texts)
        if is_check_sheet(edition.by_number[first]):
            first = TITLE
        texts[first] = normalize_text(f"{texts.get(first, '')}\n\nThis tariff replaces {old} in its entirety.")
    return dict(sorted(texts.items()))


def adoption_notice(old_name: str, new_name: str, designation: str, commission_name: str) -> str:
    """The one sheet by which a company under a new name takes over a tariff, whose other sheets stay as they are."""
    return normalize_text(
        f"**ADOPTION NOTICE**\n\n{new_name}, formerly {old_name}, adopts and ratifies {designation or 'this tariff'}, "
        f"with every rate and rule in it, as it is on file with the {commission_name}. It makes that tariff its own "
        "in every respect, as if it had filed the tariff itself.\n\n"
        f"From the effective date of this notice, wherever the tariff names {old_name}, "
        f"it means {new_name.rstrip('.')}."
    )
