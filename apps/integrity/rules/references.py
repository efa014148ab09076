"""Rules on cross-references and moved-material notes."""

from collections.abc import Iterator

from apps.integrity.rules.base import Finding, Severity, if_inferred, rule
from apps.integrity.rules.suggestions import likely_target, retargeted
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.outline.tree import Paragraph
from apps.looseleaf.references import ReferenceKind, ReferenceStatus
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.moved_notes import MoveDirection, MovedNote, read_moves

_NUMBERING_IN_DOUBT = "The tariff's section numbers may have been misread, so look for it in the filed copy first."


@rule("reference-missing", Severity.ERROR, "Broken reference")
def missing_targets(edition: Edition) -> Iterator[Finding]:
    """Every section, paragraph and sheet that is cited exists."""
    missing = [reference for reference in edition.references if reference.status is ReferenceStatus.MISSING]
    if_any_inferred = if_inferred(*edition.sheets)
    for reference in missing if edition.complete else []:
        cited = f"{edition.name(reference.sheet)} cites it"
        doubt = ""
        if reference.kind is ReferenceKind.SHEET:
            message = f"{edition.style.name(SheetNumber.parse(reference.target))} does not exist, but {cited}."
            doubt = if_any_inferred
        elif reference.kind is ReferenceKind.RELATIVE:
            message = (
                f'There is no paragraph {reference.target} near "{reference.text}" on {edition.name(reference.sheet)}.'
            )
        else:
            message = f"{edition.outline.section_word} {reference.target} does not exist, but {cited}."
        if reference.kind is not ReferenceKind.SHEET and reference.sheet.furniture and edition.outline.is_doubtful:
            doubt = _NUMBERING_IN_DOUBT
        likely = likely_target(edition, reference)
        fix = retargeted(reference, likely.number) if likely and not doubt else None
        finding = Finding(reference.target, reference.sheet, f"{message} {_advice(likely)}", doubt=doubt, fix=fix)
        yield finding.in_sentence(reference.span)


@rule("reference-reserved", Severity.WARNING, "Reference to a reserved section")
def reserved_targets(edition: Edition) -> Iterator[Finding]:
    """No reference leads to a section that is reserved for future use."""
    for reference in edition.references:
        if reference.status is ReferenceStatus.RESERVED:
            message = (
                f"Section {reference.target} is reserved for future use, but {edition.name(reference.sheet)} cites it. "
                "Point the reference to where that text now stands, or remove it."
            )
            yield Finding(reference.target, reference.sheet, message).in_sentence(reference.span)


@rule("moved-note-unmatched", Severity.WARNING, "Moved-material note not matched")
def unmatched_moves(edition: Edition) -> Iterator[Finding]:
    """When material moves, both sheets carry a note that names the other."""
    for sheet in edition.by_number.values():
        for note in _moves_on(sheet):
            for other in filter(None, map(edition.by_number.get, note.sheets)):
                named_back = any(sheet.number in back.sheets for back in _moves_on(other))
                if other is sheet or named_back or not _unrevised_since(other, sheet):
                    continue
                name, other_name = edition.name(sheet), edition.name(other)
                moved = "moved to" if note.direction is MoveDirection.TO else "came from"
                message = (
                    f"{name} says that material {moved} {other_name}, but {other_name} has no note that names {name}. "
                    "Add the note there, or correct this one."
                )
                yield Finding(str(sheet.number), sheet, message, doubt=if_inferred(sheet, other)).on_line(note.line)


@memoize_by_text
def _moves_on(body: Body) -> tuple[MovedNote, ...]:
    return tuple(read_moves(body))


def _unrevised_since(other: Sheet, sheet: Sheet) -> bool:
    """A later revision rightly drops the note, and unknown dates prove nothing."""
    if other.issued and sheet.issued:
        return other.issued <= sheet.issued
    return other.revision == 0


def _advice(likely: Paragraph | None) -> str:
    if likely:
        title = f' ("{likely.title}")' if likely.title and len(likely.title) < 60 else ""
        return f"Perhaps {likely.number}{title} is meant. Correct the reference, or remove it."
    return "Correct the reference, or remove it."
