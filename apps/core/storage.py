"""Putting a file in the store, and getting it back."""

import os
import time
from contextlib import suppress
from datetime import timedelta
from hashlib import sha256
from pathlib import Path
from typing import IO, Any
from urllib.parse import quote, unquote

from django.apps import apps
from django.core.files.base import ContentFile, File
from django.core.files.storage import FileSystemStorage
from django.db.models import FileField
from django.db.models.fields.files import FieldFile

from apps.core.db import BATCH
from apps.looseleaf.refusal import Refused


def store_file(field: FieldFile, data: "bytes | File[Any]", what: str = "The file") -> None:
    """Save bytes, or an open file, to a file field, under a name of the field's choosing. The caller saves the row."""
    try:
        field.save("file", ContentFile(data) if isinstance(data, bytes) else data, save=False)
    except OSError as error:
        raise Refused(f"{what} could not be saved: {error.strerror}. Tell your administrator.") from error


def open_stored_file(field: FieldFile, what: str) -> IO[bytes]:
    try:
        file: IO[bytes] = field.storage.open(field.name or "?", "rb").file  # type: ignore[assignment]
    except OSError:
        raise Refused(f"{what} is missing from the server's store. Tell your administrator.") from None
    return file


def read_stored_file(field: FieldFile, what: str, digest: str | None = None) -> bytes:
    """The bytes of a stored file. Given its SHA-256, a file that has been altered is refused."""
    with open_stored_file(field, what) as file:
        data = bytes(file.read())
    if digest is not None and sha256(data).hexdigest() != digest:
        raise Refused(f"{what} has been altered in the server's store since it was saved. Tell your administrator.")
    return data


def display_name(sent: str | None) -> str:
    """What to call a file that someone sent."""
    return "".join(filter(str.isprintable, sent or "")) or "Unnamed file"


SETTLED_AFTER = timedelta(days=1)  # far longer than any transaction


class FileStore(FileSystemStorage):
    """The storage backend, which also removes orphaned files.

    Each new file has a note until it is a day old, and only a file with a note is ever taken for an orphan.

    So a site that is started on the wrong database, or an empty one, does not clear out the store.
    """

    @property
    def notes(self) -> Path:
        return Path(f"{self.location}-unsettled")

    def remove_orphans(self) -> None:
        """Delete files left by a transaction that was rolled back, or whose process was killed."""
        ripe = {}
        for note in self.notes.glob("*"):
            with suppress(FileNotFoundError):  # another sweep has settled it
                if time.time() - note.stat().st_mtime > SETTLED_AFTER.total_seconds():
                    ripe[unquote(note.name)] = note
        names = list(ripe)[:BATCH]
        for name in set(names) - _named_by_rows(names):
            self.delete(name)
        for name in names:
            ripe[name].unlink(missing_ok=True)

    def _save(self, name: str, content: "File[Any]") -> str:
        self.notes.mkdir(exist_ok=True)
        (self.notes / quote(name, safe="")).touch()
        try:
            name = super()._save(name, content)  # type: ignore[misc]
            # The file, and each directory entry on the way to it, any of which may be new.
            for part in (Path(name), *Path(name).parents):
                _flush(Path(self.location, part))
        except OSError:
            self.delete(name)  # on a full disk, the part that was written is in the way
            raise
        return name


def _named_by_rows(names: list[str]) -> set[str]:
    named: set[str] = set()
    for model in apps.get_models():
        for field in model._meta.concrete_fields:
            if isinstance(field, FileField):
                rows = model._base_manager.filter(**{f"{field.name}__in": names})
                named.update(rows.values_list(field.name, flat=True))
    return named


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
