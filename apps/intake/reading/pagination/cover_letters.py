"""Detection of pages bound in with a tariff that are no part of it: a cover letter, or a commission's order."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from apps.intake.reading.furniture.headers import read_label
from apps.intake.reading.source import Extract, SourceLine

MAX_LETTER_LENGTH = 100_000

_MAX_LETTER_LINES, _MAX_SIGNATURE_LINES = 200, 12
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


def text_of_letters(pages: Sequence[PageSummary], indexes: Collection[int]) -> str:
    return "\n\n".join("\n".join(pages[index].lines) for index in sorted(indexes))[:MAX_LETTER_LENGTH]


def without_leading_letter(lines: list[SourceLine]) -> Extract:
    """The lines of a text file, less any letter that it opens with. Such a file need not show where its pages end."""
    texts = [" ".join(line.plain.split()) for line in lines[:_MAX_LETTER_LINES]]
    opening = next((index for index, text in enumerate(texts) if _OPENS.match(text) or _is_a_label(text)), None)
    if opening is None or not _OPENS.match(texts[opening]) or _TITLE_PAGE.search("\n".join(texts[:opening])):
        return Extract(lines)
    closing = next((index for index in range(opening, len(texts)) if _CLOSES.match(texts[index])), None)
    end = 0 if closing is None else _end_of_letter(lines, texts, closing)
    if not (end and any(line.text for line in lines[end:])):
        return Extract(lines)
    letter = re.sub(r"\n{3,}", "\n\n", "\n".join(line.plain for line in lines[:end])).strip()
    note = "The file opens with a letter, which is no sheet and was left out of the tariff."
    return Extract(lines[end:], (note,), letter=letter[:MAX_LETTER_LENGTH])


def _is_a_label(text: str) -> bool:
    label, _ = read_label([text])
    return bool(label and label.names_a_revision)


def _end_of_letter(lines: Sequence[SourceLine], texts: Sequence[str], closing: int) -> int:
    """At the next page break; or else after the signature, which stops short of the block with a sheet's label."""
    end, block, worded = closing + 1, closing + 1, 0
    for index in range(closing + 1, len(texts)):
        if lines[index].page_break:
            return index
        if _is_a_label(texts[index]) or worded > _MAX_SIGNATURE_LINES:
            break
        worded += bool(texts[index])
        if _CLOSES.match(texts[index]):
            end = block = index + 1
        elif not texts[index]:
            # Only the first block is taken for the signature, since the next may be a sheet's header.
            end, block = index if end == closing + 1 and any(texts[block:index]) else end, index
    return end
