from hashlib import sha256

from apps.filings.models import Attachment, Package
from apps.looseleaf.refusal import Refused


def stored_bytes(paper: Package | Attachment) -> bytes:
    """The file, if it is still the one that was kept."""
    try:
        with paper.file.open("rb") as file:
            data: bytes = file.read()
    except OSError:
        raise Refused(f"{paper.name} is missing from the server's store. Tell your administrator.") from None
    if sha256(data).hexdigest() != paper.sha256:
        raise Refused(
            f"{paper.name} has been altered in the server's store since it was filed. Tell your administrator."
        )
    return data
