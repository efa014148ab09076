"""The dimensions of a Word page, in points."""

PAGE_WIDTH, PAGE_HEIGHT = 612, 792
LEFT = 72
MEASURE = 456  # the width of the text
BAR_GAP = 6  # from the text to the change bar, and from the bar to its symbols
SYMBOL_WIDTH = 60
HEADER_TOP = 40
FOOTER_BOTTOM = 28
STAMP_ROOM = 44  # under the issuer, which with the margin leaves an inch
CLOSE_GAP = 1  # after a line that the next stays close to
STEP = 36  # of indentation
CELL_GAP = BAR_GAP  # so that a table's bar stands in line with a paragraph's

FULL_SIZE = 11.0
SIZES = (FULL_SIZE, 10.5, 10, 9.5, 9, 8.5, 8, 7.5, 7, 6.5, 6)
SMALL_SIZE = 9.0  # of notes, notices and stamps
FURNITURE_SIZE = 10.0  # of the header and footer
LEADING = 1.15  # Times New Roman, single spaced


def gap_at(size: float) -> float:
    """The space after a paragraph, which gives way faster than the type does."""
    return max(2.0, 9 - 2.5 * (FULL_SIZE - size))


def note_size(size: float) -> float:
    return min(size, SMALL_SIZE)
