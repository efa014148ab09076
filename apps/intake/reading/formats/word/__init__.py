"""The reader of Word files (.docx).

parts -> tracked changes accepted -> strips -> pages -> floats placed -> source lines
"""

from apps.intake.reading.formats.limits import Unreadable, refuse_long_lines
from apps.intake.reading.formats.word.content.story import StoryReader
from apps.intake.reading.formats.word.ooxml.package import DocxReader
from apps.intake.reading.formats.word.pages.page import WordPage, is_dated, label_among
from apps.intake.reading.formats.word.pages.pagination import paginate
from apps.intake.reading.formats.word.pages.rtf_sections import restore_sections
from apps.intake.reading.formats.word.pages.sections import read_sections
from apps.intake.reading.formats.word.pages.source_lines import page_lines
from apps.intake.reading.formats.word.pages.typed_headers import EDGE
from apps.intake.reading.formats.word.remarks import Remark, Remarks
from apps.intake.reading.pagination.cover_letters import PageSummary, letter_pages, text_of_letters
from apps.intake.reading.source import Extract, Progress, SourceLine

__all__ = ["word_extract"]


def word_extract(data: bytes, progress: Progress | None = None, *, rich_text: bytes = b"") -> Extract:
    """Read a .docx file as source lines.

    Raises `Unreadable` for a file that is damaged or holds no words. `rich_text` is any RTF it was made from.
    """
    package, remarks = DocxReader(data), Remarks()
    story = StoryReader(package, remarks)
    sections = list(read_sections(package, story, remarks))
    if rich_text:
        restore_sections(sections, rich_text)
    pages = paginate(sections, remarks)
    _refuse_without_words(pages, remarks)
    kept = [page for page, following in zip(pages, [*pages[1:], None], strict=True) if _is_sheet(page, following)]
    remarks[Remark.EMPTY_PAGE] = len(pages) - len(kept)
    letters = letter_pages(glances := [_glance(page) for page in kept])
    remarks[Remark.LETTER] = len(letters)
    kept = [page for index, page in enumerate(kept) if index not in letters]
    lines: list[SourceLine] = []
    for done, page in enumerate(kept, 1):
        if lines or page.label:  # a break before the first shows that even one page is a whole sheet
            lines.append(SourceLine("", page_break=True, place=page.place))
        lines += page_lines(page, ours=story.styles.are_ours)
        if progress:
            progress(done, len(kept))
    refuse_long_lines([line.text for line in lines])
    return Extract(lines, tuple(remarks.sentences()), letter=text_of_letters(glances, letters))


def _glance(page: WordPage) -> PageSummary:
    lines = [strip for strip in page.strips if strip.text]
    label = page.label or label_among(lines[:EDGE] + lines[-EDGE:])
    is_a_sheet = page.is_dated or bool(label and label.revision is not None)
    # A tariff may print a form of letter on one of its sheets.
    is_framed = bool(page.header and page.footer) or is_dated(lines[:EDGE] + lines[-EDGE:])
    return PageSummary([strip.plain for strip in lines], is_a_sheet, is_framed)


def _is_sheet(page: WordPage, following: WordPage | None) -> bool:
    """An empty page is a sheet only if it is a section to itself, under a label of its own."""
    return page.has_text or (page.is_first and bool(page.label) and not (following and following.label == page.label))


def _refuse_without_words(pages: list[WordPage], remarks: Remarks) -> None:
    if any(strip.text for page in pages for strip in page.body()):
        return
    if remarks[Remark.PICTURE]:
        raise Unreadable(
            "The Word file holds only pictures of its pages. Save it as a PDF and upload that, to be read as a scan."
        )
    if remarks[Remark.ENCLOSURE]:
        raise Unreadable("The Word file only draws in other documents. Open it in Word and save it again as .docx.")
    raise Unreadable("The Word file holds no text.")
