"""The sharing of a page's width among a table's columns, in PDF and in Word."""

MAX_WORD_LENGTH = 16  # ems: a longer one is broken, and does not make its table shrink


def share_width(least: list[float], most: list[float], room: float) -> list[float]:
    """The widths of columns.

    The columns that want least more are served first, so that only those of long prose wrap.
    """
    widths, spare = list(least), room - sum(least)
    for served, column in enumerate(sorted(range(len(least)), key=lambda column: most[column] - least[column])):
        given = min(most[column] - least[column], spare / (len(least) - served))
        widths[column] += given
        spare -= given
    return widths
