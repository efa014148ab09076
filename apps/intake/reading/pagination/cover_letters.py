"""Detection of pages bound in with a tariff that are no part of it: a cover letter, or a commission's order."""

import re
from collections.abc import Sequence
from typing import NamedTuple

_FLAGS = re.VERBOSE | re.IGNORECASE | re.MULTILINE
_OPENS = re.compile(
    r"""^(?:dear\ .{2,60}|(?:ladies\ and\ )?gentlemen[:,]|to\ whom\ it\ may\ concern.?|re:.*
         |via\ (?:e-?mail|electronic|overnight|hand|u\.?s\.?\ mail|federal\ express|ups\b).{0,40}
         |before\ the\ .{0,50}(?:commission|board)\b.{0,40}|in\ (?:the\ matter\ of|re\b).*
         |(?:notice\ of\ |final\ )?order\ (?:no\.|approving|granting|acknowledging|suspending).{0,70}
         |certificate\ of\ service|memorandum)$""",
    _FLAGS,
)
_CLOSES = re.compile(
    r"""^(?:(?:sincerely|(?:very\ )?truly|respectfully|cordially|yours|(?:best|kind)\ regards|regards)
            (?:\ yours|\ truly|\ submitted)?,?
         |it\ is\ (?:hereby\ |therefore\ |further\ )*ordered.*|ordered(?:\ that.*|:)|the\ commission\ orders.*
         |(?:done\ )?by\ (?:order\ of\ the\ (?>.*?commission).*|the\ commission:?)|enclosures?:?|cc:.*)$""",
    _FLAGS,
)
_TITLE_PAGE = re.compile(r"^title (?:page|sheet)$|^this (?:tariff|price list)\b", re.IGNORECASE | re.MULTILINE)


class PageSummary(NamedTuple):
    """What shows whether a page is a letter."""

    lines: Sequence[str]
    is_a_sheet: bool
    is_framed: bool  # by both a header and a footer


def letter_pages(pages: Sequence[PageSummary]) -> set[int]:
    """The indexes of the pages that are letters.

    A page with no sign of its own is one only if it lies between a letter's opening and its close.
    """
    found: set[int] = set()
    opened: int | None = None
    for index, page in enumerate(pages):
        if page.is_a_sheet and page.is_framed:
            opened = None
            continue
        text = "\n".join(page.lines).replace("\t", " ")
        opens, closes = len(_OPENS.findall(text)), len(_CLOSES.findall(text))
        if page.is_a_sheet and opens + closes < 2:
            opened = None
        elif opens + closes > 1 or (opens and not _TITLE_PAGE.search(text)) or (closes and opened is not None):
            found.update(range(index if opened is None or not closes else opened, index + 1))
            opened = index
    return found if len(found) < len(pages) else set()
