"""Taking in a file's bytes, without ever holding more than the reader accepts."""

from pathlib import Path

from apps.intake.reading import MAX_BYTES, Unreadable


def refuse_oversize(size: int) -> None:
    if size > MAX_BYTES:
        raise Unreadable(f"The file is larger than the limit of {MAX_BYTES / 2**20:,.0f} MB.")


def read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Unreadable(f"{path} cannot be opened: {error.strerror}.") from error
    refuse_oversize(len(data))
    return data
