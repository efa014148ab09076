"""What the reader refuses to attempt. A tariff of 5,000 sheets is about 15 MB of text."""

from apps.looseleaf.refusal import Refused

MAX_BYTES = 100 * 1024 * 1024
MAX_SHEETS = 20_000
MAX_LINES = 2_000_000
MAX_LINE_LENGTH = 50_000


class Unreadable(Refused):
    """A file that cannot be read as a tariff. The message names the cause."""


def refuse_large_file(size: int) -> None:
    if size > MAX_BYTES:
        raise Unreadable(f"The file is larger than the limit of {MAX_BYTES >> 20} MB. Upload one tariff at a time.")


def refuse_many_sheets(count: int) -> None:
    if count > MAX_SHEETS:
        raise Unreadable(f"The file holds more than the limit of {MAX_SHEETS:,} sheets. Upload one tariff at a time.")


def refuse_long_lines(lines: list[str]) -> None:
    if len(lines) > MAX_LINES:
        raise Unreadable(f"The file holds more than the limit of {MAX_LINES:,} lines. Upload one tariff at a time.")
    for number, line in enumerate(lines, 1):
        if len(line) > MAX_LINE_LENGTH:
            raise Unreadable(
                f"Line {number:,} is longer than the limit of {MAX_LINE_LENGTH:,} characters. "
                "Save the file again with its line breaks."
            )
