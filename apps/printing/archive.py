"""The writer of a ZIP with a manifest that `sha256sum -c` checks."""

from collections.abc import Iterable
from datetime import date
from hashlib import sha256
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

MANIFEST = "manifest.sha256"


def write_archive(output: IO[bytes], files: Iterable[tuple[str, bytes]], dated: date) -> None:
    """The same files give the same bytes."""
    stamp = (min(max(dated.year, 1980), 2107), dated.month, dated.day, 12, 0, 0)  # the years that ZIP can hold
    sums = []
    with ZipFile(output, "w") as archive:

        def put(name: str, data: bytes) -> None:
            entry = ZipInfo(name, stamp)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, ZIP_DEFLATED)

        for name, data in files:
            put(name, data)
            sums.append(f"{sha256(data).hexdigest()}  {name}\n")
        put(MANIFEST, "".join(sums).encode())
