"""Writing a backup."""

import json
import os
from collections.abc import Iterator
from datetime import date, time
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db.models import FileField, Model, QuerySet
from django.utils import timezone

from apps.core.db import snapshot
from apps.looseleaf.refusal import Refused
from tariffsite.backups.schema import FORMAT, MANIFEST, applied, models_at


def back_up(path: Path) -> list[str]:
    """Back up the record as of one moment, while people go on working. Returns the stored files that were missing."""
    try:
        # Written whole and then renamed, so that a backup that is cut short never replaces a good one.
        with TemporaryDirectory(dir=path.parent, prefix=f".{path.name}-") as folder:
            (draft := Path(folder, "draft")).touch(0o600)
            with draft.open("wb") as file:
                with ZipFile(file, "w", ZIP_DEFLATED) as archive:
                    missing = _write(archive)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise Refused(f"{path} cannot be written: {error.strerror}.") from error
    return missing


def _write(archive: ZipFile) -> list[str]:
    with snapshot():
        if not (migrations := applied()):
            raise Refused(f"There is no record here to back up. The data directory is {settings.DATA_DIR}.")
        models = models_at(migrations)
        rows = {table: _write_table(archive, table, model) for table, model in models.items()}
        names = sorted({name for model in models.values() for name in _files_of(model)})
    # A stored file is never rewritten, so it can be copied after its row was.
    missing = []
    for name in names:
        try:
            archive.write(Path(settings.MEDIA_ROOT, name), f"files/{name}")
        except FileNotFoundError:
            missing.append(name)
    facts = {"format": FORMAT, "version": _version(), "made_at": timezone.now().isoformat()}
    archive.writestr(MANIFEST, json.dumps(facts | {"migrations": migrations, "rows": rows}, indent=2))
    return missing


def _write_table(archive: ZipFile, table: str, model: type[Model]) -> int:
    fields, count = model._meta.local_concrete_fields, 0
    with archive.open(f"tables/{table}.jsonl", "w", force_zip64=True) as file:
        file.write(_line([field.column for field in fields]))
        for row in QuerySet(model).order_by("pk").values_list(*(field.attname for field in fields)).iterator():
            file.write(_line(row))
            count += 1
    return count


def _files_of(model: type[Model]) -> Iterator[str]:
    for field in model._meta.local_concrete_fields:
        if isinstance(field, FileField):
            yield from filter(None, QuerySet(model).values_list(field.attname, flat=True))


def _line(values: object) -> bytes:
    return json.dumps(values, default=_written).encode() + b"\n"


def _written(value: object) -> str:
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _version() -> str | None:
    try:
        return version("tariffsite")
    except PackageNotFoundError:  # a checkout
        return None
