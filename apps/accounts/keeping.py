from django.core.files.base import ContentFile
from django.db.models.fields.files import FieldFile

from apps.looseleaf.refusal import Refused


def keep(field: FieldFile, data: bytes, what: str = "The file") -> None:
    """Put a file in the store, under a name of its field's choosing. Its row is the caller's to save."""
    try:
        field.save("file", ContentFile(data), save=False)
    except OSError as error:
        raise Refused(f"{what} could not be kept: {error.strerror}. Tell your administrator.") from error
