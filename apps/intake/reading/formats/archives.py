"""A guard against ZIP bombs. Word and OpenDocument files are ZIP archives, and a small one can unpack to any size."""

import copy
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from apps.intake.reading.formats import limits
from apps.intake.reading.formats.limits import SAVE_AS, Unreadable, damaged, protected


@contextmanager
def opened_archive(data: bytes) -> Iterator[ZipFile]:
    """An archive whose parts can be read a piece at a time. Damage met within the block is a refusal."""
    if data.count(b"PK\x01\x02") > limits.MAX_ARCHIVE_PARTS:
        raise Unreadable(f"The file is an archive of more than the limit of {limits.MAX_ARCHIVE_PARTS:,} parts.")
    try:
        with ZipFile(BytesIO(data)) as archive:
            if any(part.flag_bits & 1 for part in archive.infolist()):
                raise protected("ZIP archive")
            if any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in archive.infolist()):
                raise Unreadable(f"The file is a ZIP archive, packed in a way that Word does not use. {SAVE_AS}")
            yield archive
    except (BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError, OverflowError) as error:
        raise damaged("Word file or ZIP archive") from error


def refuse_large_archive(data: bytes, limit: int = 0) -> None:
    """Unpack every part and keep none of it: the sizes that an archive declares may be false."""
    unpacked, limit = 0, limit or limits.MAX_UNPACKED_BYTES
    with opened_archive(data) as archive:
        for declared in archive.infolist():
            endless = copy.copy(declared)
            endless.file_size = sys.maxsize
            with archive.open(endless) as part:
                while piece := part.read(1 << 20):
                    unpacked += len(piece)
                    if unpacked > limit:
                        raise Unreadable(
                            f"The file unpacks to more than the limit of {limit >> 20} MB. "
                            "Take out any large pictures, or save it as PDF."
                        )
