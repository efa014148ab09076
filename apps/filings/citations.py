"""The meanings of the references that a draft touches, which another filing may change. Nothing here writes."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from apps.filings.baseline import FilingBaseline
from apps.filings.composing import Composition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.references import Reference, ReferenceKind
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.text.headings import same_meaning

_NEW_SHEET = "a new sheet of this filing"
_SHEET_ON_FILE = "a sheet of another filing"


class WatchedCitation(NamedTuple):
    """A reference that the drafter wrote, or one on file whose target the draft gives another meaning."""

    sheet: SheetNumber  # the drafted sheet that has the reference, or its target
    key: str
    line: str
    meaning: str  # once everything on file has taken effect
    meant: str  # on the draft's effective date or, for one on file, without the draft
    cites: str  # the start of a sentence about it
    is_own: bool


class DraftCitations:
    """The references of one composition, in the tariff as it will be once everything on file has taken effect."""

    def __init__(self, baseline: FilingBaseline, composition: Composition, by_hand: Collection[SheetNumber]) -> None:
        self.edition = self.final = composition.edition
        self.without = baseline.before
        if baseline.record.last_day > max(baseline.filing.effective, baseline.record.imports_effective_on):
            self.without = baseline.record.sheets_on(baseline.record.last_day)
            self.final = self.without.with_sheets(composition.sheets)
        self.sheets = [sheet for sheet in composition.sheets if sheet.number in by_hand and not sheet.entries]

    def watched(self) -> list[WatchedCitation]:
        return [*self._written(), *self._on_file()]

    def change_of_meaning(self, citation: WatchedCitation, was: str) -> str:
        """A sentence, unless the reference still leads to what it did."""
        if not was or was == citation.meaning:
            return ""
        moved = [number for number, start in self.final.outline.starts.items() if start.title == was]
        if not moved and was != _NEW_SHEET and citation.meaning and same_meaning(was, citation.meaning):
            return ""  # only reworded
        old, new = (
            f"“{title}”" if title not in (_NEW_SHEET, _SHEET_ON_FILE) else title for title in (was, citation.meaning)
        )
        where = f" {old} is now {moved[0]}." if len(moved) == 1 else ""
        return f"{citation.cites}, which was {old} and is now {new if citation.meaning else 'gone'}.{where}"

    def _written(self) -> Iterator[WatchedCitation]:
        for sheet in self.sheets:
            at_first = {reference.target: _meaning(reference) for reference in self.edition.references_on(sheet)}
            for reference in self.final.references_on(sheet):
                if _is_written(reference) and reference.kind is not ReferenceKind.EXTERNAL:
                    cites = f"This sheet cites {reference.text}"
                    meanings = _meaning(reference), at_first.get(reference.target, "")
                    key = f"{reference.kind} {reference.target}"
                    yield WatchedCitation(sheet.number, key, _line(reference), *meanings, cites, is_own=True)

    def _on_file(self) -> Iterator[WatchedCitation]:
        was = {
            start.number: old.title
            for sheet in self.sheets
            for start in self.final.outline.on(sheet)
            if (old := self.without.outline.start_of(start.number)) and not start.continued and old.title != start.title
        }
        for reference in self.final.references if was else ():
            if (cited := reference.paragraph) and cited.number in was and not _is_written(reference):
                cites = f"{self.final.name(reference.sheet)} has come to cite {reference.text}"
                key = f"{reference.sheet.number} cites {reference.target}"
                meanings = cited.title, was[cited.number]
                yield WatchedCitation(cited.sheet.number, key, _line(reference), *meanings, cites, is_own=False)


def _line(reference: Reference) -> str:
    return reference.sheet.body.texts[line_at(reference.sheet, reference.span.start)]


def _is_written(reference: Reference) -> bool:
    """Whether it is on a line that the draft adds or changes."""
    sheet = reference.sheet
    return sheet.drafted and not (sheet.previous and _line(reference) in sheet.previous.body.texts)


def _meaning(reference: Reference) -> str:
    if reference.kind is ReferenceKind.SHEET and (cited := reference.cited_sheet):
        return _NEW_SHEET if cited.drafted and cited.previous is None else _SHEET_ON_FILE
    return reference.paragraph.title if reference.paragraph else ""
