"""Clean-up of rate labels for the register."""

import re
from functools import lru_cache

from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.rates.footnotes import SIGN
from apps.looseleaf.text.body import LINE_CACHE_SIZE
from apps.looseleaf.text.headings import without_continued

_NOISE = re.compile(rf"(?:{SIGN})(?=[:,]?$| \()|\([CDIMNRTZ]\)|\|")
_GENERAL = re.compile(
    r"""(?:\W*\b(?:rates?|charges?|fees?|prices?|usage|general|other|intrastate|calling|schedule|description|applicable
                 |application|monthly|recurring|non|nonrecurring|per|minute|month|call|and|of|the)\b)*\W*""",
    re.VERBOSE | re.IGNORECASE,
)


@lru_cache(LINE_CACHE_SIZE)
def clean_label(label: str) -> str:
    """A label without its "(Cont'd.)", footnote mark or change symbol."""
    words = " ".join(_NOISE.sub("", without_continued(label)).split())
    return words.removesuffix(" -").lstrip("-").strip(" ,:;=–—")


def unnumbered(text: str, marker: str = "") -> str:
    """The text without its paragraph number or item letter. The 1.5 of "1.5 Mbps" is neither."""
    if marker and text.startswith(marker):
        return text.removeprefix(marker).lstrip(" ")
    item = read_marker(text)
    return item.rest if item and item.form is MarkerForm.ITEM and not text.startswith(".") else text


def is_general(title: str) -> bool:
    """Whether a title names no service, like "Usage Charges"."""
    return _GENERAL.fullmatch(title) is not None
