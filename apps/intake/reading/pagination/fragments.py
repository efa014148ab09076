"""The cutting of pages into fragments, wherever another page may begin. Alignment settles which cuts are real."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from apps.intake.reading.furniture.parts import ClassifiedLine, LineRole
from apps.intake.reading.pagination.pages import ParsedPage
from apps.intake.reading.pagination.paragraphs import text_of
from apps.looseleaf.front_matter.check_sheet_text import is_check_sheet_heading, opens_with_an_entry
from apps.looseleaf.front_matter.contents import is_contents_heading
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.markers import Marker, MarkerForm, read_marker
from apps.looseleaf.text.body import BAR, Body, Line
from apps.looseleaf.text.headings import is_continued, is_reserved, is_title
from apps.looseleaf.text.moved_notes import MovedNote, read_moves

_FRONT_MATTER = re.compile(
    r"""(?:explanation\ of\ )?symbols(?:\ sheet|\ page)?
       |(?:tariff|price\ list)\ format(?:\ sheets?)?
       |application\ of\ (?:tariff|price\ list)""",
    re.VERBOSE | re.IGNORECASE,
)
_ENDS_IN_A_NUMBER = re.compile(r"[\t ]\d[\d.A-Z-]{0,8}\t*$")


class Cut(Enum):
    """What suggests that a page begins here, surest first."""

    CERTAIN = auto()  # a form feed or a printed label
    FURNITURE = auto()  # a footer before it, or dates above it
    RUNNING_HEADING = auto()
    NEW_SECTION = auto()
    PARAGRAPH = auto()


@dataclass
class Fragment:
    """A run of lines that is surely on one page."""

    page: ParsedPage
    cut: Cut
    starts: list[ParagraphNumber]  # numbers printed in full, other than as continuations

    @cached_property
    def body(self) -> Body:
        return Body.parse(text_of(self.page.body))

    @cached_property
    def _folded(self) -> str:
        return " ".join([part.text for part in self.page.body]).lower()

    def mentions(self, *words: str) -> bool:
        """Whether it has any of these words. This quick test saves parsing the body of most fragments."""
        return any(map(self._folded.__contains__, words))

    def moved_notes(self) -> list[MovedNote]:
        if not self.mentions("page", "sheet"):
            return []
        is_wrapped = any(part.line.end for part in self.page.body)
        return read_moves(self.body if is_wrapped else Body(tuple([Line(part.text) for part in self.page.body])))

    @cached_property
    def symbols(self) -> frozenset[str]:
        return frozenset([letter for part in self.page.body for letter in part.line.margin if letter != BAR])

    @cached_property
    def length(self) -> int:
        """Roughly the room that it takes, in characters: a short line still takes a line."""
        return sum([max(len(part.text), 50) for part in self.page.body if part.text])


def cut_fragments(pages: list[ParsedPage], paged: bool) -> list[Fragment]:
    cutter = _Cutter(pages)
    return [fragment for page in pages for fragment in cutter.cut(page, paged)]


class _Cutter:
    def __init__(self, pages: list[ParsedPage]) -> None:
        tops = Counter(page.body[0].text.casefold() for page in pages if page.body)
        self.banners = {text for text, count in tops.items() if count > 2 and text and is_title(text)}
        self.seen: set[ParagraphNumber] = set()
        self.section = ""
        self.in_contents = False

    def cut(self, page: ParsedPage, paged: bool) -> Iterator[Fragment]:
        cuts = [(0, Cut.CERTAIN if paged or page.label else Cut.FURNITURE)]
        starts: list[list[ParagraphNumber]] = [[]]
        substance = 0.0
        for index, part in enumerate(page.body):
            marker = self._numbered(part, page.body[index + 1 : index + 2] if self.in_contents else [])
            cut = self._suggests(part, marker) if part.role is LineRole.BODY else None
            if cut and substance >= 1 and not (paged or page.foot.label):
                cuts.append((index, cut))
                starts.append([])
                substance = 0
            substance += _substance(part, marker, cut)
            if marker:
                self.section = marker.number[0]
                self.seen.add(marker.number)
                starts[-1] += [] if marker.continued else [marker.number]
        if page.dated_twice and len(cuts) > 1:
            likeliest = min(range(1, len(cuts)), key=lambda position: cuts[position][1].value)
            cuts[likeliest] = (cuts[likeliest][0], Cut.FURNITURE)
        ends = [index for index, _ in cuts[1:]] + [len(page.body)]
        pieces = _divide(page, [page.body[start:end] for (start, _), end in zip(cuts, ends, strict=True)])
        yield from map(Fragment, pieces, (cut for _, cut in cuts), starts)

    def _numbered(self, part: ClassifiedLine, following: list[ClassifiedLine]) -> Marker | None:
        """The full number that opens this line of the body; a row of the contents has none."""
        if is_contents_heading(part.text):
            self.in_contents = True
        elif self.in_contents and len(part.text) > 150:
            self.in_contents = False
        marker = read_marker(part.text)
        if (
            marker is None
            or marker.form not in (MarkerForm.SECTION, MarkerForm.IN_FULL)
            or opens_with_an_entry(part.text)
        ):
            return None
        if self.in_contents:
            if "\t" in part.text or any(_ENDS_IN_A_NUMBER.search(near.text[-14:]) for near in [part, *following]):
                return None
            self.in_contents = False
        if marker.form is MarkerForm.SECTION:
            return marker
        in_order = "\t" not in part.text or marker.number[0] == self.section
        return marker if marker.opens_like_a_title and in_order else None

    def _suggests(self, part: ClassifiedLine, marker: Marker | None) -> Cut | None:
        text = part.text
        if marker:
            repeats = marker.number in self.seen and is_title(marker.rest)
            if marker.continued or (repeats and marker.number[0] == self.section):
                return Cut.RUNNING_HEADING
            return Cut.NEW_SECTION if marker.number[0] != self.section else Cut.PARAGRAPH
        if not text or len(text) > 130 or "\t" in text:
            return Cut.PARAGRAPH if part.after_rule and text else None
        if is_check_sheet_heading(text) or is_contents_heading(text) or text.casefold() in self.banners:
            return Cut.RUNNING_HEADING
        if is_continued(text) and is_title(text):
            return Cut.RUNNING_HEADING
        if not self.section and _FRONT_MATTER.fullmatch(text):
            return Cut.NEW_SECTION
        is_front_heading = not self.section and (part.line.heading or text.isupper()) and is_title(text)
        return Cut.PARAGRAPH if is_front_heading or part.after_rule else None


def _substance(part: ClassifiedLine, marker: Marker | None, cut: Cut | None) -> float:
    """How far this line goes toward making a page: headings alone make none."""
    if part.role is not LineRole.BODY:
        return 0
    if marker:
        return 1 if (is_reserved(marker.rest) and not marker.continued) or not is_title(marker.rest) else 0
    if cut is Cut.RUNNING_HEADING:
        return 0
    return 0.34 if is_title(part.text) and not part.text.endswith(".") else 1


def _divide(page: ParsedPage, bodies: list[list[ClassifiedLine]]) -> list[ParsedPage]:
    """The header goes with the first piece and the footer with the last."""
    pieces = [ParsedPage(body) for body in bodies]
    pieces[0].head, pieces[-1].foot, pieces[-1].strays = page.head, page.foot, page.strays
    return pieces
