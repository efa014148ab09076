"""What each citation points to, and whether that exists."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from apps.looseleaf.body import Span
from apps.looseleaf.contents import read_rows
from apps.looseleaf.outline import Outline, Paragraph
from apps.looseleaf.paragraph_numbers import ParagraphNumber
from apps.looseleaf.references.context import is_external, is_specimen
from apps.looseleaf.references.relative_citations import RelativeCitation, find_relative_citations
from apps.looseleaf.references.section_citations import SectionCitation, find_section_citations
from apps.looseleaf.references.sheet_citations import SheetCitation, find_sheet_citations
from apps.looseleaf.sheet_numbers import Series, SheetNumber
from apps.looseleaf.sheets import Sheet

# "§ 61.54" in a tariff of six sections is a federal rule, not a slip.
_FAR_BEYOND_THE_LAST_SECTION = 20


class Kind(StrEnum):
    SECTION = "section"
    RELATIVE = "relative"
    SHEET = "sheet"
    EXTERNAL = "external"


class Status(StrEnum):
    RESOLVED = "resolved"
    MISSING = "missing"
    RESERVED = "reserved"
    EXTERNAL = "external"


@dataclass(frozen=True, slots=True)
class Reference:
    kind: Kind
    text: str
    target: str
    status: Status
    sheet: Sheet
    span: Span  # in the sheet's plain text
    paragraph: Paragraph | None = None  # the one cited
    cited_sheet: Sheet | None = None


def resolve_references(sheets: Sequence[Sheet], outline: Outline, designation: str = "") -> tuple[Reference, ...]:
    resolver = _Resolver(sheets, outline, designation)
    return tuple(
        reference for sheet in sheets for reference in sorted(resolver.on(sheet), key=lambda found: found.span.start)
    )


def line_at(sheet: Sheet, offset: int) -> int:
    return bisect_right(sheet.body.spans, offset, key=lambda span: span.start) - 1


class _Resolver:
    def __init__(self, sheets: Sequence[Sheet], outline: Outline, designation: str) -> None:
        self.outline = outline
        self.designation = designation
        self.sheets = {sheet.number: sheet for sheet in reversed(sheets)}
        self.last_section = max((int(number[0]) for number in outline.starts), default=0)

    def on(self, sheet: Sheet) -> Iterator[Reference]:
        text = sheet.body.plain
        if not (citations := list(_citations(text))):
            return
        contents = {row.line for row in read_rows(sheet.body)}
        headings = {sheet.body.spans[paragraph.line].start for paragraph in self.outline.on(sheet)}
        for citation in citations:
            start, end = citation.phrase.start, citation.phrase.end
            if start in headings or line_at(sheet, start) in contents or is_specimen(text, start):
                continue
            if is_external(text, start, end, self.designation):
                yield _external(sheet, citation.span)
            elif isinstance(citation, SectionCitation):
                yield self._section(sheet, citation)
            elif isinstance(citation, RelativeCitation):
                yield self._relative(sheet, citation)
            elif isinstance(citation, SheetCitation) and not sheet.entries:
                yield from self._sheet(sheet, citation)

    def _section(self, sheet: Sheet, citation: SectionCitation) -> Reference:
        number = citation.number
        if number is None or int(number.parts[0]) > self.last_section + _FAR_BEYOND_THE_LAST_SECTION:
            return _external(sheet, citation.span)
        paragraph = self.outline.find(number)
        if paragraph is None and (parent := self.outline.find(number.parent)):
            # 2.4(ii) may be a clause run into the sentence of 2.4.
            paragraph = parent if self._runs_in(parent.sheet, parent.number, number.parts[-1]) else None
        return _to_paragraph(Kind.SECTION, sheet, citation.span, citation.span, number, paragraph)

    def _relative(self, sheet: Sheet, citation: RelativeCitation) -> Reference:
        here = self.outline.at(sheet, line_at(sheet, citation.span.start))
        lineage = here.lineage[::-1]
        parents = lineage if citation.looks_below else lineage[1:]
        candidates = (ParagraphNumber(parent.parts + citation.labels.parts) for parent in parents)
        number = next((candidate for candidate in candidates if candidate in self.outline.starts), None)
        if number is not None:
            paragraph = self.outline.starts[number]
            return _to_paragraph(Kind.RELATIVE, sheet, citation.span, citation.phrase, number, paragraph)
        label = citation.labels.parts[0]
        # The front matter letters its paragraphs without numbering them, so they are looked for in the text too.
        exists = any(self._runs_in(sheet, place, label, citation.span) for place in lineage[:2] or [here])
        if not exists and here.parts and (began := self.outline.starts[here].sheet) is not sheet:
            exists = self._runs_in(began, here, label)
        target = str(here) if exists and here.parts else "".join(f"({part})" for part in citation.labels.parts)
        status = Status.RESOLVED if exists else Status.MISSING
        return Reference(Kind.RELATIVE, _words(sheet, citation.phrase), target, status, sheet, citation.span)

    def _runs_in(self, sheet: Sheet, number: ParagraphNumber, label: str, citing: Span | None = None) -> bool:
        """Whether the paragraph's own text enumerates this label, other than where it is being cited."""
        text = sheet.body.plain
        for form in (f"({label}) ", f" {label}) ", f"\n{label}) ", f"\n{label}. ", f"{number} {label}. "):
            found = -1
            while (found := text.find(form, found + 1)) >= 0:
                is_citation = citing is not None and abs(found - citing.start) <= 1
                if not is_citation and self.outline.at(sheet, line_at(sheet, found + 1)) == number:
                    return True
        return False

    def _sheet(self, sheet: Sheet, citation: SheetCitation) -> Iterator[Reference]:
        numbers = [citation.number]
        if citation.number.series is Series.BY_SECTION and sheet.number.series is not Series.BY_SECTION:
            ends = [
                SheetNumber(Series.PLAIN, 0, parts) for parts in ((citation.number.section,), citation.number.parts)
            ]
            numbers = numbers if citation.number in self.sheets else ends
        elif citation.number.series is Series.PLAIN and sheet.number.series is Series.BY_SECTION:
            section = citation.section or sheet.number.section
            nearby = SheetNumber(Series.BY_SECTION, section, citation.number.parts, citation.number.letter)
            numbers = [nearby] if nearby in self.sheets else numbers
        for number in numbers:
            cited = self.sheets.get(number)
            status = Status.RESOLVED if cited else Status.MISSING
            yield Reference(
                Kind.SHEET, _words(sheet, citation.span), str(number), status, sheet, citation.span, None, cited
            )


def _citations(text: str) -> Iterator[SectionCitation | RelativeCitation | SheetCitation]:
    sections = list(find_section_citations(text))
    yield from sections
    # The "(A) above" of "2.5.5 (A) above" is already spoken for.
    taken = {offset for citation in sections for offset in range(citation.span.start, citation.span.end)}
    yield from (citation for citation in find_relative_citations(text) if citation.span.start not in taken)
    yield from find_sheet_citations(text)


def _to_paragraph(
    kind: Kind, sheet: Sheet, span: Span, phrase: Span, number: ParagraphNumber, paragraph: Paragraph | None
) -> Reference:
    if paragraph is None:
        return Reference(kind, _words(sheet, phrase), str(number), Status.MISSING, sheet, span)
    status = Status.RESERVED if paragraph.reserved and len(paragraph.number) == len(number) else Status.RESOLVED
    return Reference(kind, _words(sheet, phrase), str(number), status, sheet, span, paragraph, paragraph.sheet)


def _external(sheet: Sheet, span: Span) -> Reference:
    words = _words(sheet, span)
    return Reference(Kind.EXTERNAL, words, words.split(" ")[-1].lstrip("§"), Status.EXTERNAL, sheet, span)


def _words(sheet: Sheet, span: Span) -> str:
    return " ".join(sheet.body.plain[span.start : span.end].split())
