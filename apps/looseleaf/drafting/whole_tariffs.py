"""The first text of a new tariff, and of one that replaces another in its entirety."""

import re
from collections.abc import Mapping

from apps.looseleaf.drafting.check_sheet_pages import blank_check_sheet, is_check_sheet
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
    edition: Edition, *, carrier: str, dba: str, designation: str, style: HouseStyle
) -> dict[SheetNumber, str]:
    """The same sheets under the new name, with no trace of earlier revisions, and the check sheet blank."""
    names = {edition.dba: dba or carrier, edition.carrier: carrier, edition.designation: designation}
    if edition.carrier and edition.dba:
        for joint in (" d/b/a ", ", d/b/a ", " dba ", ", dba "):
            names[edition.carrier + joint + edition.dba] = full_name(carrier, dba)
    texts = {}
    for number, sheet in edition.by_number.items():
        notes = {note.line for note in read_moves(sheet.body)}
        lines = (line for index, line in enumerate(sheet.body.lines) if index not in notes)
        body = Body(tuple(line for line in lines if not _REPLACES.fullmatch(line.plain))).unmarked()
        texts[number] = (
            blank_check_sheet(style) if is_check_sheet(sheet) else normalize_text(_renamed(str(body), names))
        )
    if texts:
        old = f"{edition.designation or 'the tariff'} of {full_name(edition.carrier, edition.dba)}"
        first = min(texts)
        if is_check_sheet(edition.by_number[first]):
            first = TITLE
        texts[first] = normalize_text(f"{texts.get(first, '')}\n\nThis tariff replaces {old} in its entirety.")
    return dict(sorted(texts.items()))


def _renamed(text: str, names: Mapping[str, str]) -> str:
    """In one pass, longest name first, so that a new name which holds an old one is not replaced again."""
    olds = sorted((old for old, new in names.items() if old and new), key=len, reverse=True)
    pattern = "|".join(rf"((?<!\w){re.escape(old)}(?!\w|\.\d))" for old in olds)

    def renamed(found: re.Match[str]) -> str:
        old = olds[(found.lastindex or 1) - 1]
        if found[0].islower() and not old.islower():  # an ordinary word, or part of a web address
            return found[0]
        return names[old].upper() if found[0].replace("d/b/a", "").isupper() and found[0] != old else names[old]

    return re.sub(pattern, renamed, text, flags=re.IGNORECASE) if olds else text
