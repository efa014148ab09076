"""The states, and the names by which tariffs cite their commissions and rules."""

import re
from collections.abc import Iterator

from apps.looseleaf.text.prefilter import matches_at, word_offsets

STATES = {
    "AL": "Alabama", "AK": "Alaska", "AZ": "Arizona", "AR": "Arkansas", "CA": "California", "CO": "Colorado",
    "CT": "Connecticut", "DE": "Delaware", "DC": "District of Columbia", "FL": "Florida", "GA": "Georgia",
    "HI": "Hawaii", "ID": "Idaho", "IL": "Illinois", "IN": "Indiana", "IA": "Iowa", "KS": "Kansas", "KY": "Kentucky",
    "LA": "Louisiana", "ME": "Maine", "MD": "Maryland", "MA": "Massachusetts", "MI": "Michigan", "MN": "Minnesota",
    "MS": "Mississippi", "MO": "Missouri", "MT": "Montana", "NE": "Nebraska", "NV": "Nevada", "NH": "New Hampshire",
    "NJ": "New Jersey", "NM": "New Mexico", "NY": "New York", "NC": "North Carolina", "ND": "North Dakota",
    "OH": "Ohio", "OK": "Oklahoma", "OR": "Oregon", "PA": "Pennsylvania", "PR": "Puerto Rico", "RI": "Rhode Island",
    "SC": "South Carolina", "SD": "South Dakota", "TN": "Tennessee", "TX": "Texas", "UT": "Utah", "VT": "Vermont",
    "VA": "Virginia", "WA": "Washington", "WV": "West Virginia", "WI": "Wisconsin", "WY": "Wyoming",
}  # fmt: skip

# Only those that can mean nothing else: MPSC is Maine, Maryland, Michigan and Missouri alike.
ABBREVIATIONS = {
    "RIPUC": "RI", "R.I.G.L.": "RI", "R.I. Gen. Laws": "RI", "R.I. P.U.C.": "RI", "RICR": "RI",
    "IDAPA": "ID", "RSMo": "MO", "MoPSC": "MO", "CSR 240": "MO", "CSR 4240": "MO", "FPSC": "FL", "F.A.C.": "FL",
    "PUCO": "OH", "PUCT": "TX", "NCUC": "NC", "NYPSC": "NY", "NYCRR": "NY", "WUTC": "WA", "COMAR": "MD",
    "N.J.A.C.": "NJ", "Pa. Code": "PA", "IURC": "IN", "GPSC": "GA",
}  # fmt: skip

# Longest first, so that West Virginia is not read as Virginia. Captures nothing.
STATE_NAME = "(?:" + "|".join(sorted(STATES.values(), key=len, reverse=True)).replace(" ", r"\s+") + ")"
REGULATOR = (
    r"(?:(?:public\s+(?:utilit(?:y|ies)|service|regulation)|utilities(?:\s+and\s+transportation)?|corporation|commerce)"
    r"\s+(?:commission|board)|regulatory\s+(?:authority|commission)|(?:board|department|division)\s+of\s+public\s+utilit\w+"
    r"|p\.?\s?[us]\.?\s?c\b)"
)

_CODES = {name.casefold(): code for code, name in STATES.items()}
_STATE = re.compile(rf"\b{STATE_NAME}\b", re.IGNORECASE)
_FIRST_WORDS = frozenset(name.split()[0].lower().encode() for name in STATES.values())
_LETTERS_ONLY = bytes(code | 32 if chr(code).isascii() and chr(code).isalpha() else 32 for code in range(256))


def states_named(text: str) -> Iterator[re.Match[str]]:
    words = _FIRST_WORDS.intersection(text.encode(errors="replace").translate(_LETTERS_ONLY).split())
    return matches_at(_STATE, text, word_offsets(text, *(word.decode() for word in words)) if words else ())


def state_code(name: str) -> str:
    """The code for a match of STATE_NAME."""
    return _CODES.get(" ".join(name.casefold().split()), "")
