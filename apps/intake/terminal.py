"""Helpers of the `check_tariff` and `import_tariff` commands: reading each file, and showing progress."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from django.core.management.base import CommandError, OutputWrapper

from apps.intake.reading import Progress
from apps.intake.reading.formats.limits import MAX_BYTES, Unreadable, refuse_large_file
from apps.intake.report import terminal_safe

_CLEAR_LINE = "\r\x1b[K"


def each_file(paths: Sequence[Path], handle: Callable[[Path], int], stderr: OutputWrapper) -> int:
    """Handle each file, and return the worst exit status.

    Of several files, one that raises CommandError is reported, and the rest go on.
    """
    if len(paths) == 1:
        return handle(paths[0])
    worst = 0
    for path in paths:
        try:
            worst = max(worst, handle(path))
        except CommandError as error:
            stderr.write(f"{terminal_safe(str(path))}: {error}")
            worst = max(worst, error.returncode)
    return worst


@contextmanager
def page_progress(path: Path, stderr: OutputWrapper) -> Iterator[Progress | None]:
    """On a terminal, one line that counts the pages, and is wiped at the end."""
    if not stderr.isatty():
        yield None
        return

    def show(words: str) -> None:
        # A line that wrapped could not be wiped. The end is kept, since the count is there.
        stderr.write(_CLEAR_LINE + words[1 - shutil.get_terminal_size().columns :], style_func=str, ending="")
        stderr.flush()

    reading = f"Reading {terminal_safe(path.name)}"
    show(reading)
    try:
        yield lambda done, total: show(f"{reading}: page {done:,} of {total:,}")
    finally:
        show("")


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Unreadable(f"{path} cannot be opened: {error.strerror}.") from error
    refuse_large_file(len(data))
    return data
