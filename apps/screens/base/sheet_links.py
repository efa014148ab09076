"""The links drawn on a sheet's references, and the passage that a finding marks."""

from collections.abc import Iterator, Sequence

from apps.filings.models import DraftFinding
from apps.integrity.models import Finding
from apps.looseleaf.edition import Edition
from apps.looseleaf.references import Reference, ReferenceStatus
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Span
from apps.printing.html import Link, line_anchor
from apps.screens.base.links import finding_url
from apps.screens.base.tariff_as_of import TariffAsOf


def quoted_span(finding: Finding | DraftFinding, sheet: Sheet) -> Span | None:
    """The range of a finding's quote, or None unless those words are at that place on this sheet."""
    start = finding.offset
    if start is None or not finding.quote or not sheet.body.plain.startswith(finding.quote, start):
        return None
    return Span(start, start + len(finding.quote))


def links_on(viewed: TariffAsOf, edition: Edition, sheet: Sheet, findings: Sequence[Finding]) -> Iterator[Link]:
    for reference in edition.references_on(sheet):
        yield _reference_link(viewed, edition, reference, findings)
    for entry in edition.contents:
        if entry.sheet is sheet and entry.number and (cited := edition.by_number.get(entry.number)):
            end = sheet.body.spans[entry.line].end
            if sheet.body.plain.endswith(printed := str(entry.number), 0, end):
                yield Link(Span(end - len(printed), end), edition.name(cited), viewed.url(cited))


def _reference_link(viewed: TariffAsOf, edition: Edition, reference: Reference, findings: Sequence[Finding]) -> Link:
    span, cited, paragraph = reference.span, reference.cited_sheet, reference.paragraph
    if reference.status is ReferenceStatus.EXTERNAL:
        return Link(span, "Refers to another document")
    if reference.status is ReferenceStatus.MISSING and not edition.complete:
        return Link(span, "It may stand on a sheet whose text on this date is not on record", fault="not on record")
    if reference.status is ReferenceStatus.MISSING:
        finding = next((finding for finding in findings if _concerns(finding, reference)), None)
        return Link(span, "This tariff has no such place", finding_url(finding) if finding else "", "not found")
    if cited is None:
        return Link(span, "Refers to a clause on this sheet")
    fault = "reserved" if reference.status is ReferenceStatus.RESERVED else ""
    if paragraph is None:
        return Link(span, edition.label(cited), viewed.url(cited), fault)
    title = f"{paragraph.number} {paragraph.title}, on {edition.name(cited)}"
    anchor = line_anchor(paragraph.line)
    return Link(span, title, f"#{anchor}" if cited is reference.sheet else viewed.url(cited, anchor), fault)


def _concerns(finding: Finding, reference: Reference) -> bool:
    quoted = quoted_span(finding, reference.sheet)
    return (
        finding.subject == reference.target and quoted is not None and quoted.start < reference.span.end <= quoted.end
    )
