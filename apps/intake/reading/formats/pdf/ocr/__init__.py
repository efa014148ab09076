"""OCR of scanned pages. Only this module can be imported without the `ocr` extra.

straighten -> lift off the drawn lines -> find the phrases -> recognize each -> words in points
"""

import shlex
import sys
from importlib.util import find_spec
from pathlib import Path

from PIL import Image

from apps.intake.reading.formats.limits import Unreadable
from apps.intake.reading.formats.pdf.page import PrintedPage
from apps.intake.reading.formats.pdf.pictures import Pictures
from apps.intake.reading.source import Extract, Progress

__all__ = ["DPI", "picture_extract", "read_scanned"]

DPI = 200
_EXTRA = ("cv2", "numpy", "onnxruntime", "rapidocr")
_PINS = Path(__file__).parents[6] / "requirements-ocr.txt"


def read_scanned(image: Image.Image, number: int, width: float, height: float) -> PrintedPage:
    """The words and strokes of a page pictured at `DPI`. Its size is in points, and is swapped if it lay sideways."""
    if not all(map(find_spec, _EXTRA)):
        raise Unreadable(
            f"Page {number} is a scan, and OCR is not installed. "
            f"Ask your administrator to run this command, and then try again: {_install_command()}"
        )
    from apps.intake.reading.formats.pdf.ocr.scanning import scan

    return scan(image, number, width, height)


def picture_extract(data: bytes, progress: Progress | None) -> Extract:
    from apps.intake.reading.formats.pdf.layout import lay_out_lines

    pictures = Pictures(data)
    pages = []
    for number, picture in enumerate(pictures.at(DPI), 1):
        pages.append(read_scanned(picture, number, picture.width * 72 / DPI, picture.height * 72 / DPI))
        if progress:
            progress(number, len(pictures))
    if not any(page.words for page in pages):
        raise Unreadable("The file is a picture in which no words could be read.")
    return lay_out_lines(pages)


def _install_command() -> str:
    what = ["--requirement", str(_PINS)] if _PINS.exists() else ["tariffsite[ocr]"]
    return shlex.join([sys.executable, "-m", "pip", "install", *what])
