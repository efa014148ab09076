"""Putting a file in the store, and getting it back."""

from hashlib import sha256

from django.core.files.base import ContentFile
from django.db.models.fields.files import FieldFile

from apps.looseleaf.refusal import Refused


def keep(field: FieldFile, data: bytes, what: str = "The file") -> None:
    """Under a name of its field's choosing. Its row is the caller's to save."""
    try:
        field.save("file", ContentFile(data), save=False)
    except OSError as error:
        raise Refused(f"{what} could not be kept: {error.strerror}. Tell your administrator.") from error


def kept_bytes(field: FieldFile, what: str, digest: str | None = None) -> bytes:
    """Given its SHA-256, only if it is still the file that was kept."""
    try:
        with field.storage.open(field.name or "?", "rb") as file:
            data = bytes(file.read())
    except OSError:
        raise Refused(f"{what} is missing from the server's store. Tell your administrator.") from None
    if digest is not None and sha256(data).hexdigest() != digest:
        raise Refused(f"{what} has been altered in the server's store since it was kept. Tell your administrator.")
    return data


def shown_name(sent: str | None) -> str:
    """What to call a file that someone sent."""
    return "".join(filter(str.isprintable, sent or "")) or "Unnamed file"
