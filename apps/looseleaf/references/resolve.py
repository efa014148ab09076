"""The resolver of citations, which finds what each points to and whether that exists."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import Series, SheetNumber
from apps.looseleaf.outline.printed_numbers import PrintedNumbers
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.references.context import WITHIN_THIS_PART, may_be_external
from apps.looseleaf.references.mentions import Mention, line_in, mentions_on
from apps.looseleaf.references.relative_citations import RelativeCitation
from apps.looseleaf.references.section_citations import SectionCitation
from apps.looseleaf.references.sheet_citations import SheetCitation
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Span

# "§ 61.54" in a tariff of six sections is a federal rule, not a slip.
_FAR_BEYOND_THE_LAST_SECTION = 20


class ReferenceKind(StrEnum):
    SECTION = "section"
    RELATIVE = "relative"
    SHEET = "sheet"
    EXTERNAL = "external"


class ReferenceStatus(StrEnum):
    RESOLVED = "resolved"
    MISSING = "missing"
    RESERVED = "reserved"
    EXTERNAL = "external"


class Reference(NamedTuple):
    """A resolved citation: its words, its target, and whether that was found."""

    kind: ReferenceKind
    text: str
    target: str
    status: ReferenceStatus
    sheet: Sheet
    span: Span  # in the sheet's plain text
    paragraph: Paragraph | None = None  # the one cited
    cited_sheet: Sheet | None = None


def line_at(sheet: Sheet, offset: int) -> int:
    return line_in(sheet.body, offset)


class Resolver:
    """The resolver of one edition's references.

    `is_excerpt`: the sheets are one schedule of a tariff, so what they cite beyond themselves is external.
    """

    def __init__(self, sheets: Sequence[Sheet], outline: Outline, designation: str, is_excerpt: bool = False) -> None:
        self.outline = outline
        self.designation = designation
        self.is_excerpt = is_excerpt
        self.in_order = sheets
        self.sheets = {sheet.number: sheet for sheet in reversed(sheets)}
        self.printed = PrintedNumbers(sheets, outline)
        sections = [ParagraphNumber((section,)) for section in outline.sections]
        self.last_section = max((number.section for number in sections), default=0)
        self.series = {number.series for number in sections} | {""}

    def on(self, sheet: Sheet) -> Iterator[Reference]:
        for mention in mentions_on(sheet, self.designation):
            citation = mention.citation
            if mention.opens is not None and any(start.line == mention.opens for start in self.outline.on(sheet)):
                continue
            if isinstance(citation, SectionCitation) and not self._could_be_its_own(citation):
                continue
            if mention.external:
                yield _external(sheet, mention)
            elif isinstance(citation, SectionCitation):
                yield self._section(sheet, citation, mention)
            elif isinstance(citation, RelativeCitation):
                yield self._relative(sheet, citation, mention)
            elif not sheet.entries:
                yield from self._sheet(sheet, citation, mention)

    def _could_be_its_own(self, citation: SectionCitation) -> bool:
        """ "Rule 7" and "T1.403" are citations only in a tariff that numbers its sections so."""
        if citation.as_rule and self.outline.section_word != "Rule":
            return False
        return citation.number is None or citation.number.series in self.series

    def _section(self, sheet: Sheet, citation: SectionCitation, mention: Mention) -> Reference:
        number = citation.number
        if number is None:
            return _external(sheet, mention)
        paragraph = self.outline.find(number)
        if paragraph is None and (parent := self.outline.find(number.parent)):
            # 2.4(ii) may be a clause run into the sentence of 2.4.
            paragraph = parent if self._runs_in(parent.sheet, parent.number, number.parts[-1]) else None
        found = _to_paragraph(ReferenceKind.SECTION, sheet, mention, number, paragraph)
        if found.status is ReferenceStatus.RESERVED and may_be_external(
            sheet.body.plain, *citation.phrase, self.designation
        ):
            return _external(sheet, mention)
        return found if paragraph else self._second_look(found, number, citation, mention)

    def _second_look(
        self, missing: Reference, number: ParagraphNumber, citation: SectionCitation, mention: Mention
    ) -> Reference:
        sheet, text = missing.sheet, missing.sheet.body.plain
        within = ParagraphNumber(self.outline.at(sheet, mention.line)[:1] + number)
        is_local = WITHIN_THIS_PART.match(text, citation.phrase.end) is not None
        if is_local and (paragraph := self.outline.find(within)):
            return _to_paragraph(ReferenceKind.SECTION, sheet, mention, within, paragraph)
        if may_be_external(text, *citation.phrase, self.designation):
            return _external(sheet, mention)
        if holding := self.printed.sheet_with(number, roman=citation.in_roman, local=is_local):
            return missing._replace(status=ReferenceStatus.RESOLVED, cited_sheet=holding)
        is_outside = self.is_excerpt and not (
            number[0] in self.outline.sections or self.printed.sheet_with(number.lineage[0])
        )
        if is_outside or number.section > self.last_section + _FAR_BEYOND_THE_LAST_SECTION:
            return _external(sheet, mention)
        return missing

    def _relative(self, sheet: Sheet, citation: RelativeCitation, mention: Mention) -> Reference:
        here = self.outline.at(sheet, mention.line)
        for depth in range(len(here) if citation.looks_below else len(here) - 1, 0, -1):
            number = ParagraphNumber(here[:depth] + citation.labels)
            if paragraph := self.outline.start_of(number):
                return _to_paragraph(ReferenceKind.RELATIVE, sheet, mention, number, paragraph)
        lineage = here.lineage[::-1]
        label = citation.labels.parts[0]
        # The front matter letters its paragraphs without numbering them, so they are looked for in the text too.
        exists = any(self._runs_in(sheet, place, label, citation.span) for place in lineage[:2] or [here])
        if not exists and (began := self.outline.start_of(here)) and began.sheet is not sheet:
            exists = self._runs_in(began.sheet, here, label)
        if not exists:
            around = self._around(sheet)
            # Far from any number printed in full, the outline may have lost its way.
            if self.outline.is_doubtful or not any(each.in_full for near in around for each in self.outline.on(near)):
                exists = self.printed.has_item(label, around)
        target = str(here) if exists and here.parts else "".join(f"({part})" for part in citation.labels.parts)
        status = ReferenceStatus.RESOLVED if exists else ReferenceStatus.MISSING
        return Reference(ReferenceKind.RELATIVE, mention.words, target, status, sheet, citation.span)

    def _around(self, sheet: Sheet) -> Sequence[Sheet]:
        at = self.in_order.index(sheet)
        return self.in_order[max(at - 2, 0) : at + 3]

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

    def _sheet(self, sheet: Sheet, citation: SheetCitation, mention: Mention) -> Iterator[Reference]:
        numbers = [citation.number]
        if citation.number.series is Series.BY_SECTION and sheet.number.series is not Series.BY_SECTION:
            ends = [
                SheetNumber(Series.PLAIN, 0, parts)
                for parts in ((int(citation.number.section),), citation.number.parts)
            ]
            numbers = numbers if citation.number in self.sheets else ends
        elif citation.number.series is Series.PLAIN and sheet.number.series is Series.BY_SECTION:
            section = citation.section or sheet.number.section
            nearby = SheetNumber(Series.BY_SECTION, section, citation.number.parts, citation.number.letter)
            numbers = [nearby] if nearby in self.sheets else numbers
        for number in numbers:
            cited = self.sheets.get(number) or self._by_another_name(number, sheet)
            if cited:
                target = str(cited.number)
                yield Reference(
                    ReferenceKind.SHEET,
                    mention.words,
                    target,
                    ReferenceStatus.RESOLVED,
                    sheet,
                    citation.span,
                    None,
                    cited,
                )
            elif self.is_excerpt or may_be_external(sheet.body.plain, *citation.phrase, self.designation):
                yield _external(sheet, mention)
            else:
                yield Reference(
                    ReferenceKind.SHEET, mention.words, str(number), ReferenceStatus.MISSING, sheet, citation.span
                )

    def _by_another_name(self, number: SheetNumber, citing: Sheet) -> Sheet | None:
        """A sheet of the citing one's part, the first page of a sheet that has several, or 104-1D for 104-1."""
        part, _ = citing.number.apart()
        names = [number.within(part) if part else None, SheetNumber.read(f"{number}-1")]
        if citing.number.letter and all(sheet.number.letter for sheet in self.in_order):
            names.append(number._replace(letter=citing.number.letter))
        return next((self.sheets[name] for name in names if name is not None and name in self.sheets), None)


def _to_paragraph(
    kind: ReferenceKind, sheet: Sheet, mention: Mention, number: ParagraphNumber, paragraph: Paragraph | None
) -> Reference:
    span = mention.citation.span
    if paragraph is None:
        return Reference(kind, mention.words, str(number), ReferenceStatus.MISSING, sheet, span)
    status = (
        ReferenceStatus.RESERVED
        if paragraph.reserved and len(paragraph.number) == len(number)
        else ReferenceStatus.RESOLVED
    )
    return Reference(kind, mention.words, str(number), status, sheet, span, paragraph, paragraph.sheet)


def _external(sheet: Sheet, mention: Mention) -> Reference:
    target = mention.words.split(" ")[-1].lstrip("§")
    return Reference(
        ReferenceKind.EXTERNAL, mention.words, target, ReferenceStatus.EXTERNAL, sheet, mention.citation.span
    )
