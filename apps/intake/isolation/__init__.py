"""Work on users' files in a subprocess, where a crash, a hang or a blow-up harms nothing. No Django here.

Each function raises `Unreadable` for a bad file, and `ReaderError` for a software error.
"""

from functools import partial

from apps.intake.isolation import page_images
from apps.intake.isolation.parent import Limits, ReaderError, run_in_subprocess
from apps.intake.reading import Progress, Reading, read_tariff
from apps.intake.reading.formats.kinds import is_text
from apps.intake.reading.formats.limits import refuse_large_file

__all__ = ["ReaderError", "pages_of", "picture_of", "read_in_subprocess"]

READING = Limits(silence=180, seconds=2 * 60 * 60, megabytes=3000)  # two hours is some 1,500 scanned pages
DRAWING = Limits(silence=30, seconds=30, megabytes=1000)  # someone is waiting for the screen


def read_in_subprocess(
    data: bytes, *, commission: str | None = None, loose: bool = False, progress: Progress | None = None
) -> Reading:
    """Run `read_tariff` in a subprocess. Whatever `progress` raises ends the reading, and passes through."""
    refuse_large_file(len(data))
    return run_in_subprocess(partial(read_tariff, data, commission=commission, loose=loose), READING, progress)


def pages_of(data: bytes) -> tuple[bytes, list[str]] | None:
    """A PDF that shows the file's pages, and the text of each, which for a picture is empty.

    None for text, for a PDF, and for a word processor's file where LibreOffice is not installed.
    """
    refuse_large_file(len(data))
    return None if is_text(data) else run_in_subprocess(partial(page_images.as_pdf, data), READING)


def picture_of(pdf: bytes, page: int) -> bytes:
    """One page, counting from 1, as a PNG."""
    return run_in_subprocess(partial(page_images.as_png, pdf, page), DRAWING)
