"""Labels as the register prints them."""

import re
from functools import lru_cache

from apps.looseleaf.body import REMEMBERED
from apps.looseleaf.headings import without_continued
from apps.looseleaf.markers import Form, read_marker
from apps.looseleaf.rates.footnotes import SIGN

_NOISE = re.compile(rf"(?:{SIGN})(?=[:,]?$)|\([CDIMNRTZ]\)|\|")
_GENERAL = re.compile(
    r"""(?:\W*\b(?:rates?|charges?|fees?|prices?|usage|general|other|intrastate|calling|schedule|description|applicable
                 |application|monthly|recurring|non|nonrecurring|per|minute|month|call|and|of|the)\b)*\W*""",
    re.VERBOSE | re.IGNORECASE,
)


@lru_cache(REMEMBERED)
def tidy(label: str) -> str:
    """Without its "(Cont'd.)", footnote mark or change symbol."""
    return " ".join(_NOISE.sub("", without_continued(label)).split()).strip(" ,:;=–—-")


def unnumbered(text: str) -> str:
    marker = read_marker(text)
    return marker.rest if marker and marker.form is not Form.BARE else text


def is_general(title: str) -> bool:
    """ "Usage Charges" or "Rate per Minute" could stand over any service, and so names none."""
    return _GENERAL.fullmatch(title) is not None
