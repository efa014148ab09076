"""The reader of Word's sections: the paper size, and the header and footer of each page."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element, SubElement

from apps.intake.reading.formats.word.content.story import StoryReader, TextArea
from apps.intake.reading.formats.word.ooxml.package import DocxReader, damaged_docx
from apps.intake.reading.formats.word.ooxml.tracked_changes import accepted
from apps.intake.reading.formats.word.ooxml.values import flag, integer, length, value
from apps.intake.reading.formats.word.remarks import Remarks
from apps.intake.reading.formats.word.strips import WordStrip

_COLUMN_GAP = 36


@dataclass(frozen=True)
class WordSection:
    setup: Element
    strips: list[WordStrip]
    furniture: dict[tuple[str, str], list[WordStrip]]  # by "header" or "footer", and "default", "first" or "even"
    facing: bool  # even pages have a header and footer of their own

    def margin(self, side: str) -> float:
        return abs(length(value(self.setup, "pgMar", side), 36 if side in ("header", "footer") else 72))

    @property
    def paper_height(self) -> float:
        return length(value(self.setup, "pgSz", "h"), 792)

    @property
    def width(self) -> float:
        return length(value(self.setup, "pgSz", "w"), 612) - self.margin("left") - self.margin("right")

    @property
    def columns(self) -> int:
        return max(integer(value(self.setup, "cols", "num")), 1)

    @property
    def begins(self) -> str:
        return value(self.setup, "type") or "nextPage"

    @property
    def begins_a_page(self) -> bool:
        return self.begins not in ("continuous", "nextColumn")

    def restart_at(self, count: int) -> None:
        found = self.setup.find("pgNumType")
        (SubElement(self.setup, "pgNumType") if found is None else found).set("start", str(count))

    def numbering(self, name: str) -> str:
        return value(self.setup, "pgNumType", name)

    def shown(self, kind: str, count: int, *, is_first: bool) -> list[WordStrip]:
        """The header or footer of the page numbered `count`."""
        is_even = self.facing and count % 2 == 0
        pages = "first" if is_first and flag(self.setup, "titlePg") else "even" if is_even else "default"
        return self.furniture.get((kind, pages), [])


def read_sections(package: DocxReader, story: StoryReader, remarks: Remarks) -> Iterator[WordSection]:
    body = accepted(package.read(package.main), remarks).find("body")
    if body is None:
        raise damaged_docx("it has no body of text")
    settings = package.optional("settings")
    section = WordSection(Element("sectPr"), [], {}, flag(settings, "evenAndOddHeaders"))
    for setup, blocks in _divided(body):
        # What a section does not name is linked to the previous one.
        section = replace(section, setup=setup, furniture=dict(section.furniture))
        for kind in ("header", "footer"):
            for reference in setup.iterfind(f"{kind}Reference"):
                if (link := package.links.get(reference.get("id", ""))) is None:
                    raise damaged_docx(f"a {kind} that it names is missing")
                strips = story.strips(accepted(package.read(link.part), remarks), TextArea(section.width))
                section.furniture[kind, reference.get("type", "default")] = strips
        if section.columns == 1:
            for ending in (each for block in blocks for each in block.iterfind("r/br[@type='column']")):
                ending.set("type", "page")
        story.note_marks.begin_section(setup, settings, new_page=section.begins_a_page)
        width = (section.width + _COLUMN_GAP) / section.columns - _COLUMN_GAP
        yield replace(section, strips=story.strips(blocks, TextArea(width)))


def _divided(body: Element) -> Iterator[tuple[Element, list[Element]]]:
    """A section's setup comes at its end."""
    blocks: list[Element] = []
    for block in body:
        blocks.append(block)
        setup = block if block.tag == "sectPr" else block.find("pPr/sectPr")
        if setup is not None:
            yield setup, blocks
            blocks = []
    if any(block.tag in ("p", "tbl") for block in blocks):
        yield Element("sectPr"), blocks
