"""Taking in a file's bytes, without ever holding more than the reader accepts."""

from pathlib import Path

from apps.intake.reading.formats.limits import MAX_BYTES, Unreadable, refuse_large_file


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Unreadable(f"{path} cannot be opened: {error.strerror}.") from error
    refuse_large_file(len(data))
    return data
