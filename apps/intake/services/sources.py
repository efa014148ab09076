"""Services that fetch an upload's stored file, its page images, and excerpts of its text."""

import re
from collections.abc import Sequence
from dataclasses import replace

from apps.core.storage import read_stored_file, store_file
from apps.intake.isolation import pages_of, picture_of
from apps.intake.models import Upload
from apps.intake.reading import SheetSource
from apps.intake.reading.formats.kinds import FileKind
from apps.intake.reading.formats.text.decoding import decode
from apps.intake.reading.formats.text.markdown import is_markdown
from apps.intake.reading.formats.text.markdown_blocks import without_blocks
from apps.intake.review.pages import ReviewPage
from apps.looseleaf.refusal import Refused

_AROUND = 8  # lines of a text file shown above and below a sheet's own, where its header and footer are
_LOOK_AHEAD = 25  # pages
_WORD = re.compile(r"\w+")


def file_of(upload: Upload) -> bytes:
    return read_stored_file(upload.file, f"The file {upload.name}", upload.sha256)


def with_page_images(upload: Upload, data: bytes, pages: list[ReviewPage]) -> list[ReviewPage]:
    """Store a PDF that shows a Word file or a picture, and point each review page to its place there."""
    if upload.kind in (FileKind.TEXT, FileKind.PDF):
        return pages
    try:
        drawn = pages_of(data)
    except Refused:  # only the preview failed, which the screen reports
        return pages
    if drawn is None:
        return pages
    store_file(upload.pages, drawn[0])
    return pages if upload.kind == FileKind.PICTURE else _on_drawn_pages(pages, drawn[1])


def has_page_images(upload: Upload) -> bool:
    return bool(upload.file if upload.kind == FileKind.PDF else upload.pages)


def page_image(upload: Upload, page: int) -> bytes:
    return picture_of(
        file_of(upload) if upload.kind == FileKind.PDF else read_stored_file(upload.pages, upload.name), page
    )


def excerpt(upload: Upload, source: SheetSource) -> tuple[str, str, str]:
    """The lines of a text file before a sheet's text, its own, and those after."""
    text = decode(file_of(upload))
    lines = (without_blocks(text) if is_markdown(text) else text).replace("\f", "").split("\n")
    first, last = max(source.first - 1, 0), source.last
    before, own, after = lines[max(first - _AROUND, 0) : first], lines[first:last], lines[last : last + _AROUND]
    return "\n".join(before), "\n".join(own), "\n".join(after)


def _on_drawn_pages(review_pages: Sequence[ReviewPage], texts: Sequence[str]) -> list[ReviewPage]:
    """LibreOffice may break pages where Word does not, so each page goes to the next page most like it."""
    pages = [set(_WORD.findall(text.casefold())) for text in texts]
    placed, page = [], 0
    for review_page in review_pages if pages else ():
        words = set(_WORD.findall(" ".join([review_page.sheet.body.plain, *review_page.sheet.furniture]).casefold()))
        ahead = range(page, min(page + _LOOK_AHEAD, len(pages)))
        page = max(ahead, key=lambda other: len(words & pages[other]) / (len(words | pages[other]) or 1))
        placed.append(replace(review_page, source=replace(review_page.source, first=page + 1, last=page + 1)))
    return placed or list(review_pages)
