"""Rules that compare change symbols with the legend and with the cancelled revision."""

import re
from collections import defaultdict
from collections.abc import Iterator

from apps.integrity.rules.base import Checked, Finding, Fix, NotChecked, Result, Severity, name_sheets, rule
from apps.looseleaf.changes.symbol_faults import SymbolFault, SymbolFaultKind, symbol_faults
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.legend import STANDARD_LEGEND, legend_on, read_legend
from apps.looseleaf.sheets import Sheet


@rule("symbol-undefined", Severity.ERROR, "Symbol not in the legend")
def undefined_symbols(edition: Edition) -> Iterator[Result]:
    """Every symbol in a margin is in the tariff's legend."""
    if not edition.legend:
        if edition.sheets:
            yield NotChecked("No legend was found, so change symbols were not checked against one.")
        return
    defined = ", ".join(sorted(edition.legend))
    yield Checked(f"Change symbols against the legend ({defined}).")
    for sheet in edition.sheets:
        for letter in sheet.symbols:
            if letter not in edition.legend:
                message = (
                    f"{edition.name(sheet)} has ({letter}) in its margin, but the legend has only {defined}. "
                    f"Add ({letter}) to the legend, or use a symbol that is defined."
                )
                line = next(index for index, line in enumerate(sheet.body.lines) if letter in line.symbols)
                yield Finding(letter, sheet, message, fix=edition.once(_added_to_legend, letter)).on_line(line)


def _added_to_legend(edition: Edition, letter: str) -> Fix | None:
    """A customary letter's line, written as its neighbor in the legend is."""
    sheet = next((sheet for sheet in edition.by_number.values() if legend_on(sheet)), None)
    if sheet is None or (meaning := STANDARD_LEGEND.get(letter)) is None:
        return None
    defined = read_legend(sheet.body)
    model = next((each for each in reversed(defined) if each.letter < letter), defined[-1])
    written = sheet.body.lines[model.line].unmarked().plain
    opening = re.sub(rf"\b{model.letter}\b", letter, written[: written.find(model.meaning)], count=1)
    return Fix(f"Add “({letter}) {meaning}” to the legend", sheet, added=(model.line, opening + meaning))


@rule("symbol-missing", Severity.ERROR, "Change with no symbol")
def unmarked_changes(edition: Edition) -> Iterator[Result]:
    """Every change from the cancelled revision has a symbol."""
    revised = [
        sheet
        for sheet in edition.by_number.values()
        if sheet.revision and not sheet.entries and (sheet.drafted or not edition.draft)
    ]
    if compared := [sheet for sheet in revised if sheet.previous]:
        yield Checked(f"The change symbols of {name_sheets(edition, compared)} against the cancelled revision.")
    if alone := [sheet for sheet in revised if not sheet.previous]:
        yield NotChecked(
            f"Whether the changes on {name_sheets(edition, alone)} have the right symbols was not checked. "
            "That needs the text of the cancelled revision."
        )
    for sheet, fault in _faults(edition, SymbolFaultKind.MISSING):
        advice = fault.question or f"Mark it {_bracketed(fault.wanted)}."
        yield _finding(sheet, fault, f"A change on {edition.name(sheet)} has no symbol. {advice}")


@rule("symbol-wrong", Severity.ERROR, "Wrong change symbol")
def mismarked_changes(edition: Edition) -> Iterator[Finding]:
    """A symbol says what kind of change it marks: (I) raises the customer's bill, and (R) lowers it."""
    for sheet, fault in _faults(edition, SymbolFaultKind.WRONG):
        marked, wanted = _bracketed(fault.printed), _bracketed(fault.wanted)
        yield _finding(sheet, fault, f"A change on {edition.name(sheet)} is marked {marked}, but calls for {wanted}.")


@rule("symbol-stale", Severity.ERROR, "Symbol with no change")
def marks_without_changes(edition: Edition) -> Iterator[Finding]:
    """No symbol stands beside text that is as it was in the cancelled revision."""
    for sheet, fault in _faults(edition, SymbolFaultKind.STALE):
        message = f"{edition.name(sheet)} has {_bracketed(fault.printed)} beside text that has not changed. Remove it."
        yield _finding(sheet, fault, message)


def _faults(edition: Edition, flaw: SymbolFaultKind) -> Iterator[tuple[Sheet, SymbolFault]]:
    adds_sheets = edition.draft is not None and not edition.draft.whole_tariff
    groups: dict[object, list[Sheet]] = defaultdict(list)
    for sheet in edition.by_number.values():
        if not sheet.entries and (sheet.previous or sheet.issuance):
            groups[sheet.issuance or sheet.number].append(sheet)
    for group in groups.values():
        judged = [sheet for sheet in group if sheet.previous or (sheet.drafted and adds_sheets)]
        texts = tuple((sheet.number, sheet.cancelled_text, sheet.text) for sheet in group)
        found = symbol_faults(texts, tuple(edition.legend.items())) if judged else {}
        yield from ((sheet, fault) for sheet in judged for fault in found[sheet.number] if fault.flaw is flaw)


def _finding(sheet: Sheet, fault: SymbolFault, message: str) -> Finding:
    doubt = "" if fault.is_sure else "This is a matter of judgment."
    if sheet.furniture:
        doubt = "This sheet was read from a file, so compare with the filed copy first."
    return Finding(str(sheet.number), sheet, message, doubt=doubt).on_line(fault.line)


def _bracketed(letters: tuple[str, ...]) -> str:
    return "".join(f"({letter})" for letter in letters)
