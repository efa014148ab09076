"""What every sheet must carry besides its text: the issuing officer, an address and the tariff's designation."""

import re
from enum import Enum

from apps.tariffs.models import Tariff

_ADDRESS = re.compile(
    r"""\b(?:\d{5}(?:-\d{4})?|p\.?\ ?o\.?\ box\ \d+
          |(?:\d+|one|two)\ (?:[\w.'’-]+\ ){1,4}(?:street|st|avenue|ave|road|rd|drive|dr|boulevard|blvd|lane|way|parkway
                                              |plaza|place|court|circle|center|square|row|highway))\b""",
    re.VERBOSE | re.IGNORECASE,
)


class Particular(Enum):
    """Something that a filing cannot go without. Its value says that it is missing."""

    OFFICER = "The sheets name no issuing officer."
    ADDRESS = "The sheets give no address for the carrier."
    DESIGNATION = "The tariff has no designation, like “Tariff No. 1”, for its header."


def missing_particulars(tariff: Tariff, issuer: str) -> list[Particular]:
    """Those that sheets with this issuer at their foot would lack."""
    entered = tariff.carrier.address.strip().splitlines()
    has = {
        Particular.OFFICER: issuer.strip() and not _ADDRESS.match(issuer.strip()),
        Particular.ADDRESS: (entered and entered[0] in issuer) or _ADDRESS.search(issuer),
        Particular.DESIGNATION: tariff.designation.strip(),
    }
    return [particular for particular, given in has.items() if not given]
