"""The writer of a whole tariff as one HTML page for a carrier's website. It needs no script and no other file."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.resources import files

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.outline.tree import Paragraph
from apps.looseleaf.references import ReferenceStatus
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.states import STATES
from apps.looseleaf.text.body import Span
from apps.looseleaf.text.headings import without_continued
from apps.printing.blocks import lay_out
from apps.printing.html import Link, line_anchor, sheet_html
from apps.printing.pdf import fit

MAX_TITLE_LENGTH = 80


@dataclass(frozen=True, slots=True)
class _Section:
    number: str
    title: str
    url: str
    sheet: str
    is_main: bool


def write_website(edition: Edition, *, pdf_url: str = "") -> bytes:
    places = _Places(edition)
    links: defaultdict[int, list[Link]] = defaultdict(list)
    for sheet, link in _links(edition, places):
        links[id(sheet)].append(link)
    sheets = []
    for sheet in edition.sheets:
        page, anchor = lay_out(edition, sheet), places.anchor(sheet)
        html = sheet_html(page, links[id(sheet)], prefix=f"{anchor}-")
        sheets.append({"anchor": anchor, "number": sheet.number, "html": html, "size": int(fit(page).size)})
    context = {
        "edition": edition,
        "state": STATES.get(edition.commission or ""),
        "standing": _standing(edition),
        "sections": list(_sections(edition, places)),
        "sheets": sheets,
        "pdf_url": pdf_url,
        "paper_css": SafeString((files("static") / "tariffsite" / "paper.css").read_text(encoding="utf-8")),
    }
    return render_to_string("printing/website.html", context).encode(errors="xmlcharrefreplace")


class _Places:
    """An anchor for each sheet, though two may share a number, or be alike in every way."""

    def __init__(self, edition: Edition) -> None:
        seen: Counter[str] = Counter()
        self._anchors: dict[int, str] = {}
        for sheet in edition.sheets:
            anchor = f"sheet-{sheet.number}"
            seen[anchor] += 1
            self._anchors[id(sheet)] = anchor if seen[anchor] == 1 else f"{anchor}_{seen[anchor]}"

    def anchor(self, sheet: Sheet) -> str:
        return self._anchors[id(sheet)]

    def url(self, place: Sheet | Paragraph) -> str:
        if isinstance(place, Sheet):
            return f"#{self.anchor(place)}"
        return "#" + line_anchor(place.line, f"{self.anchor(place.sheet)}-")


def _standing(edition: Edition) -> str:
    if ending := edition.ending:
        docket = f" (docket {ending.docket})" if ending.docket else ""
        return f"This tariff was {ending.kind} on {long_date(ending.on)}{docket}, and is no longer in effect."
    if edition.draft:
        return "DRAFT: the tariff as a proposed filing would leave it. It is not in effect."
    if edition.as_of:
        return f"The tariff in effect on {long_date(edition.as_of)}."
    if latest := max((sheet.effective for sheet in edition.sheets if sheet.effective), default=None):
        return f"The tariff with its revisions effective through {long_date(latest)}."
    return "The date on which this tariff took effect is not on record."


def _sections(edition: Edition, places: _Places) -> Iterator[_Section]:
    """Each section and the numbered headings directly under it."""
    for number, paragraph in edition.outline.starts.items():
        is_own = paragraph.number == number  # else its heading is not printed, and this is the first thing under it
        if len(number) == 1 or (len(number) == 2 and is_own and paragraph.in_full):
            title = without_continued(paragraph.title) if is_own else ""
            if len(title) > MAX_TITLE_LENGTH:
                title = title[:MAX_TITLE_LENGTH].rsplit(" ", 1)[0] + " …"
            yield _Section(str(number), title, places.url(paragraph), edition.name(paragraph.sheet), len(number) == 1)


def _links(edition: Edition, places: _Places) -> Iterator[tuple[Sheet, Link]]:
    """A reference that leads nowhere stays plain text: the public is shown the tariff, not our findings."""
    for reference in edition.references:
        if (cited := reference.cited_sheet) and reference.status in (
            ReferenceStatus.RESOLVED,
            ReferenceStatus.RESERVED,
        ):
            yield reference.sheet, Link(reference.span, edition.name(cited), places.url(reference.paragraph or cited))
    for entry in edition.contents:
        if entry.number and (cited := edition.by_number.get(entry.number)):
            end, printed = entry.sheet.body.spans[entry.line].end, str(entry.number)
            if entry.sheet.body.plain.endswith(printed, 0, end):
                yield entry.sheet, Link(Span(end - len(printed), end), edition.name(cited), places.url(cited))
