"""Image clean-up before OCR: deskewing, whitening and removing drawn lines. Sizes are pixels, at 200 to the inch."""

import cv2
import numpy as np

from apps.intake.reading.formats.pdf.ocr.engine import Pixels

Box = tuple[int, int, int, int]  # left, top, right, bottom

_INK = 165  # any darker shade, once the paper is white
_MAX_SKEW = 8  # degrees
_SHORTEST_RULE, _SHORTEST_BAR = 90, 60  # longer than any stroke of a letter
_THICKEST_LINE = 14


def whitened(page: Pixels) -> Pixels:
    """The page with a white background.

    Gray paper, shadows, shaded cells and a scanner's black border all come out white, and faint ink black.
    """
    paper = cv2.morphologyEx(page, cv2.MORPH_CLOSE, np.ones((31, 31), np.uint8))
    even = cv2.divide(page, paper, scale=255)
    even[paper < 50] = 255
    marks = even[even < 200]
    darkest = min(float(np.percentile(marks, 10)), 150) if marks.size else 0
    return np.asarray(np.clip((even.astype(np.float32) - darkest) * 255 / (240 - darkest), 0, 255), np.uint8)


def ink_of(page: Pixels) -> Pixels:
    return (page < _INK).astype(np.uint8)


def deskewed(page: Pixels) -> Pixels:
    """The page rotated until its lines of text are level, though they may then be upside down."""
    if _runs_down(page):
        page = np.ascontiguousarray(np.rot90(page))
    ys, xs = np.nonzero(ink_of(page))
    if not len(ys):
        return page
    step = len(ys) // 60_000 + 1
    ys, xs = ys[::step], xs[::step]

    def sharpness(degrees: float) -> float:
        rows = ys - xs * np.tan(np.radians(degrees))
        return float(np.square(np.bincount((rows - rows.min()).astype(int)).astype(float)).sum())

    rough = max(sorted(np.arange(-_MAX_SKEW, _MAX_SKEW + 0.1, 0.25), key=abs), key=sharpness)
    angle = float(max(rough + np.array(sorted(np.arange(-8, 9) / 40, key=abs)), key=sharpness))
    height, width = page.shape
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), angle, 1)
    return cv2.warpAffine(page, turn, (width, height), flags=cv2.INTER_CUBIC, borderValue=(255,))


def _runs_down(page: Pixels) -> bool:
    """Letters stand closer than lines do, so smearing along the lines leaves fewer blots than smearing across."""
    ink = ink_of(page)
    across, down = (cv2.connectedComponents(cv2.dilate(ink, np.ones(shape, np.uint8)))[0] for shape in ((1, 9), (9, 1)))
    return down < 0.8 * across


def remove_lines(page: Pixels) -> tuple[Pixels, list[Box]]:
    """The page without its rules, underlines and bars, and where they were."""
    ink = ink_of(page)
    lifted = np.zeros_like(ink)
    boxes = []
    for along, across in (((1, _SHORTEST_RULE), (3, 1)), ((_SHORTEST_BAR, 1), (1, 3))):
        # A scanned line wanders by a pixel, so it is thickened first. A row of serifs has gaps that this leaves open.
        thick = cv2.dilate(ink, np.ones(across, np.uint8))
        lines = cv2.morphologyEx(thick, cv2.MORPH_OPEN, np.ones(along, np.uint8), borderValue=(0,))
        _, labels, stats, _ = cv2.connectedComponentsWithStats(lines)
        for label, (left, top, width, height, area) in enumerate(stats.tolist()[1:], 1):
            if area <= _THICKEST_LINE * max(width, height):
                window = np.s_[top : top + height, left : left + width]
                lifted[window][labels[window] == label] = 1
                x, y = left + width // 2, top + height // 2
                boxes.append(
                    (left, y - 1, left + width, y + 1) if width > height else (x - 1, top, x + 1, top + height)
                )
    return np.where(lifted, 255, page).astype(np.uint8), boxes
