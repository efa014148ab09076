"""The layout of a sheet's header and footer, and the room that they leave."""

from dataclasses import dataclass
from datetime import date

from apps.looseleaf.dates import long_date
from apps.printing.blocks import SheetLayout
from apps.printing.captions import issued_by
from apps.printing.pdf.fonts import FULL_SIZE, SMALLEST_SIZE
from apps.printing.pdf.lines import plain_line, width
from apps.printing.pdf.strips import (
    CENTERED,
    FLUSH_RIGHT,
    LEFT,
    PAPER_HEIGHT,
    RIGHT,
    TOP,
    Strip,
    TextBox,
    depth_of,
    ruled,
    side_by_side_strips,
)

STAMP_ROOM = 72  # an inch of clear paper under the footer
BOTTOM = 28  # of what is printed in that room
MIN_ROOM = 320  # for the body
GUTTER = 18
REMARK_SIZE = 8.0


@dataclass(frozen=True, slots=True)
class PageFrame:
    """A sheet's header and footer, laid out."""

    head: list[Strip]
    foot: list[Strip]

    @property
    def top(self) -> float:
        return TOP + depth_of(self.head)

    @property
    def bottom(self) -> float:
        return PAPER_HEIGHT - BOTTOM - depth_of(self.foot)

    @property
    def room(self) -> float:
        return self.bottom - self.top


def frame_of(page: SheetLayout) -> PageFrame:
    """A sheet's header and footer, at full size unless that would crowd out the body."""
    for size in FULL_SIZE, REMARK_SIZE, SMALLEST_SIZE:
        frame = PageFrame(_head(page, size), _foot(page, size))
        if frame.room >= MIN_ROOM:
            break
    return frame


def _head(page: SheetLayout, size: float) -> list[Strip]:
    carrier, caption = [plain_line(line) for line in page.carrier], [plain_line(line) for line in page.caption]
    measure = RIGHT - LEFT - GUTTER
    left_wants, right_wants = (max(map(width, lines), default=0) * size for lines in (carrier, caption))
    divide = RIGHT - min(right_wants, max(measure - left_wants, measure / 2))
    strips = side_by_side_strips(
        [TextBox(carrier, LEFT, divide - GUTTER), TextBox(caption, divide, RIGHT, FLUSH_RIGHT)], size
    )
    strips.append(ruled(6))
    if page.notices:
        notices = [plain_line(f"[{notice}]", bold=True) for notice in page.notices]
        strips += side_by_side_strips([TextBox(notices, LEFT, RIGHT, CENTERED)], min(size, REMARK_SIZE))
    return [*strips, Strip(10)]


def _foot(page: SheetLayout, size: float) -> list[Strip]:
    middle = (LEFT + RIGHT) / 2
    issued, effective = plain_line(f"Issued: {_day(page.issued)}"), plain_line(f"Effective: {_day(page.effective)}")
    strips = [Strip(4), ruled(6)]
    strips += side_by_side_strips(
        [TextBox([issued], LEFT, middle), TextBox([effective], middle, RIGHT, FLUSH_RIGHT)], size
    )
    if page.issuer:
        lines = issued_by(page.issuer)
        strips += [
            Strip(3),
            *side_by_side_strips([TextBox([plain_line(line) for line in lines], LEFT, RIGHT, CENTERED)], size),
        ]
    stamps = []
    if page.stamps:  # quoted, and not drawn as a stamp: only the commission may stamp a page
        quoted = plain_line("Stamped: " + " / ".join(page.stamps))
        stamps = [Strip(8), *side_by_side_strips([TextBox([quoted], LEFT, RIGHT, CENTERED)], min(size, REMARK_SIZE))]
    return [*strips, *stamps, Strip(max(STAMP_ROOM - BOTTOM - depth_of(stamps), 0))]


def _day(day: date | None) -> str:
    return long_date(day) if day else "not on record"
