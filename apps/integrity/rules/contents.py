"""Rules that compare the table of contents with the sections."""

from collections.abc import Iterator

from apps.integrity.rules.base import Finding, Severity, if_inferred, rule
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import ContentsEntry
from apps.looseleaf.outline.tree import Paragraph
from apps.looseleaf.references import ReferenceKind
from apps.looseleaf.text.headings import is_reserved, same_meaning

_OPENING_WORDS = 160  # characters of a paragraph in which its run-in title is looked for


@rule("contents-missing", Severity.WARNING, "Section in the contents not found")
def missing_sections(edition: Edition) -> Iterator[Finding]:
    """Every section in the table of contents exists."""
    for entry in edition.contents if edition.complete else ():
        if not entry.section or edition.outline.find(entry.section) or is_reserved(entry.title):
            continue
        if edition.printed_numbers.sheet_with(entry.section):
            continue
        # A garbled line proves little alone; but if the body cites its number too, the number was read rightly.
        if not entry.garbled or str(entry.section) in edition.once(_cited):
            message = (
                f'The table of contents lists {entry.section} ("{entry.title}"), but the tariff has no such section. '
                "Remove the line, or correct its number."
            )
            yield _finding(entry, message, "The line may have been garbled in scanning." if entry.garbled else "")


@rule("contents-sheet", Severity.WARNING, "Wrong sheet in the contents")
def wrong_sheets(edition: Edition) -> Iterator[Finding]:
    """The table of contents gives the sheet on which each section starts."""
    for entry, start in _listed_sections(edition):
        if entry.number and entry.number != start.sheet.number:
            message = (
                f"The table of contents puts {entry.section} on {edition.style.name(entry.number)}, "
                f"but it starts on {edition.name(start.sheet)}. Correct the line."
            )
            yield _finding(entry, message, if_inferred(start.sheet))


@rule("contents-title", Severity.WARNING, "Wrong title in the contents")
def wrong_titles(edition: Edition) -> Iterator[Finding]:
    """The table of contents calls each section what its heading calls it."""
    for entry, start in _listed_sections(edition):
        if start.number != entry.section or start.is_preamble:
            continue
        is_untitled = not start.is_heading and len(start.title.split()) > 8
        if not (is_untitled or same_meaning(entry.title, start.title) or same_meaning(entry.title, _opening(start))):
            message = (
                f'The table of contents calls {entry.section} "{entry.title}", but its heading on '
                f'{edition.name(start.sheet)} is "{start.title}". Make them agree.'
            )
            yield _finding(entry, message)


def _cited(edition: Edition) -> set[str]:
    return {reference.target for reference in edition.references if reference.kind is ReferenceKind.SECTION}


def _opening(start: Paragraph) -> str:
    return start.sheet.body.texts[start.line][len(start.marker) :][:_OPENING_WORDS]


def _listed_sections(edition: Edition) -> Iterator[tuple[ContentsEntry, Paragraph]]:
    for entry in edition.contents if edition.complete else ():
        if entry.section and not entry.garbled and (start := edition.outline.find(entry.section)):
            yield entry, start


def _finding(entry: ContentsEntry, message: str, doubt: str = "") -> Finding:
    return Finding(str(entry.section), entry.sheet, message, doubt=doubt).on_line(entry.line)
