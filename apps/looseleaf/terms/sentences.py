"""The sentences of a sheet, and the service or subject that a line stands under."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.rates.labels import is_general
from apps.looseleaf.rates.services import name_of
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, Span

_END = re.compile(r" (?<=[.?!] )(?<!\b[A-Za-z]\. )(?<!\bNo\. )(?<!\bInc\. )(?=[A-Z])")
_ON_A_SUBJECT = re.compile(
    r"\b(?:timing|increments?|billing|periods?|holidays?|definitions?|terms|rounding|computation|calculation)\b", re.I
)


class Sentence(NamedTuple):
    """A sentence, or a whole row of a table."""

    line: int
    span: Span  # in the sheet's plain text
    text: str


def sentences_with(body: Body, *cues: str) -> Iterator[Sentence]:
    """The sentences that have any of these lower-case strings."""
    present = [cue for cue in cues if cue in body.folded]
    folded = body.folded.split("\n") if present else []
    for line in sorted({line for cue in present for line, text in enumerate(folded) if cue in text}):
        text, start = body.texts[line], body.spans[line].start
        for words in [text] if "\t" in text or ". " not in text else _END.split(text):
            if words is text or any(map(words.lower().__contains__, present)):
                yield Sentence(line, Span(start, start + len(words)), words)
            start += len(words) + 1


def sentences_of(line: str) -> list[str]:
    return [line] if "\t" in line else _END.split(line)


def headings_over(outline: Outline, number: ParagraphNumber) -> list[Paragraph]:
    """The paragraphs that hold this one, outermost first."""
    starts = ((each, outline.starts.get(each)) for each in number.lineage)
    return [start for each, start in starts if start and start.number == each]


def service_over(outline: Outline, sheet: Sheet, line: int) -> Paragraph | None:
    """The innermost heading over a line that names a service, and not a subject such as "Timing of Calls"."""
    over = (each for each in reversed(headings_over(outline, outline.at(sheet, line))) if len(each.number) > 1)
    return next((each for each in over if not (is_general(name := name_of(each)) or _ON_A_SUBJECT.search(name))), None)
