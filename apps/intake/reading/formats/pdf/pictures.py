"""The loader of a PNG, JPEG or TIFF file: a scan with no PDF around it."""

import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO

from PIL import Image, ImageOps

from apps.intake.reading.formats.limits import damaged, picture_too_large, refuse_large_picture, refuse_many_sheets

_LETTER_WIDTH = 612.0
_PAPER_WIDTHS = (5 * 72, 12 * 72)


class Pictures:
    """The file's pages, unpacked one at a time."""

    def __init__(self, data: bytes) -> None:
        with _refusing_damage():
            self._file = Image.open(BytesIO(data), formats=("PNG", "JPEG", "TIFF"))
            # The further frames of a camera's JPEG are previews, not pages.
            self._count: int = getattr(self._file, "n_frames", 1) if self._file.format == "TIFF" else 1
        refuse_many_sheets(self._count)

    def __len__(self) -> int:
        return self._count

    def at(self, dpi: int) -> Iterator[Image.Image]:
        """Each page in shades of gray, at this many dots an inch."""
        for index in range(self._count):
            with _refusing_damage():
                self._file.seek(index)
                refuse_large_picture(*self._file.size)
                width, height = (max(1, round(side * dpi / 72)) for side in _size_in_points(self._file))
                refuse_large_picture(width, height)
                page = _in_gray(self._file).resize((width, height), Image.Resampling.LANCZOS)
                ImageOps.exif_transpose(page, in_place=True)
            yield page


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            # Of a TIFF that is cut off between two pages, Pillow only warns.
            warnings.filterwarnings("error", "(Possibly )?corrupt EXIF data|Truncated File Read", UserWarning)
            yield
    except (Image.DecompressionBombError, Image.DecompressionBombWarning) as error:
        raise picture_too_large() from error
    except (OSError, EOFError, SyntaxError, ValueError, TypeError, KeyError, UserWarning, struct.error) as error:
        raise damaged("picture") from error


def _size_in_points(picture: Image.Image) -> tuple[float, float]:
    """A fax has more dots across than down. A camera states a resolution that means nothing: take letter paper."""
    across, down = (float(dots) if dots > 1 else 72.0 for dots in picture.info.get("dpi", (0, 0)))
    width, height = picture.width * 72 / across, picture.height * 72 / down
    narrow = min(width, height)
    scale = 1.0 if _PAPER_WIDTHS[0] <= narrow <= _PAPER_WIDTHS[1] else _LETTER_WIDTH / narrow
    return width * scale, height * scale


def _in_gray(picture: Image.Image) -> Image.Image:
    if picture.mode.startswith("I"):  # sixteen bits, which a plain conversion would clip to white
        return picture.convert("I").point(lambda shade: shade / 256).convert("L")
    gray = picture.convert("L")
    if picture.has_transparency_data:
        gray.paste(255, mask=ImageOps.invert(picture.convert("RGBA").getchannel("A")))
    return gray
