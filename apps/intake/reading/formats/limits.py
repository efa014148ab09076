"""The reader's size limits, and its refusals. A tariff of 5,000 sheets is about 15 MB of text."""

from apps.looseleaf.refusal import Refused

MAX_BYTES = 100 * 1024 * 1024
MAX_SHEETS = 20_000
MAX_LINES = 2_000_000
MAX_LINE_LENGTH = 50_000
MAX_UNPACKED_BYTES = 300 * 1024 * 1024
MAX_ARCHIVE_PARTS = 50_000  # a Word file may have a header and a footer for each sheet
MAX_PIXELS = 80_000_000  # a legal-size page at 600 dots an inch has 43 million
MAX_CONVERSION_SECONDS = 150

SAVE_AS = "Save the tariff as PDF, Word (.docx) or plain text, and try again."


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


def refuse_large_picture(width: int, height: int) -> None:
    if width * height > MAX_PIXELS:
        raise picture_too_large()


def picture_too_large() -> Unreadable:
    return Unreadable(
        f"The picture is larger than the limit of {MAX_PIXELS // 10**6} million pixels a page. "
        "Scan it again at 300 dots an inch."
    )


def damaged(what: str) -> Unreadable:
    return Unreadable(f"The {what} is cut off or damaged. Download or save it again.")


def protected(what: str) -> Unreadable:
    return Unreadable(f"The {what} is protected by a password. Save a copy without the password, and try again.")
