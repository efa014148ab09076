"""Splitting headings that OCR ran together on one line, as in "SECTION 2 - RULES2.1 General"."""

import re

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.outline.parser import awaits_a_number
from apps.looseleaf.text.headings import is_title

_MAX_HEADING_LENGTH = 150  # characters
_BOLD_AFTER_BOLD = re.compile(r"(?<=[^\s*]\*\*)(?=\*\*[^\s*])")
_BOLD_AFTER_A_WORD = re.compile(r"(?<=[\w.)])(?=\*\*[(\dA-Z])")
_NUMBER_AFTER_A_TITLE = re.compile(
    r"(?:(?<=[A-Za-z)])|(?<=[A-Za-z)]\.))[ ]?(?=(\d\d?(?:\.\d\d?){1,4})\.? [A-Z][A-Za-z])"
)


def split_at_bold(text: str) -> list[str]:
    """A line of Markdown, split wherever a bold heading touches the heading before it."""
    pieces = _BOLD_AFTER_BOLD.split(text) if "****" in text else [text]
    joint = _BOLD_AFTER_A_WORD.search(pieces[0], 0, _MAX_HEADING_LENGTH) if "**" in text else None
    if joint:
        first, second = pieces[0][: joint.start()], pieces[0][joint.start() :]
        if "**" not in first and is_title(first) and read_marker(second.replace("**", "")):
            pieces[:1] = first, second
    return pieces


def split_at_numbers(text: str) -> list[str]:
    """A line of plain text, split wherever a heading is followed by the number of one of its own paragraphs."""
    pieces = []
    while (
        (marker := read_marker(text)) and marker.form in (MarkerForm.SECTION, MarkerForm.IN_FULL) and "\t" not in text
    ):
        joint = _NUMBER_AFTER_A_TITLE.search(text, len(marker.printed), _MAX_HEADING_LENGTH)
        if joint is None or ParagraphNumber.parse(joint[1]).parent != marker.number:
            break
        heading = text[: joint.start()]
        if not is_title(heading[len(marker.printed) :]) or awaits_a_number(heading.lower()):
            break
        pieces.append(heading)
        text = text[joint.end() :]
    return [*pieces, text]
