"""The lookup of the service that a rate belongs to, by its headings, and of whether that is grandfathered."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.rates.footnotes import Footnotes
from apps.looseleaf.rates.labels import clean_label, is_general
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import LINE_CACHE_SIZE
from apps.looseleaf.text.headings import is_title

_GRANDFATHERED = re.compile(
    r"""(?<!not\ )(?<!non-)\bgrand-?father|\bobsolete\ (?:service|offering)|\(obsolete\)
        |\b(?:no\ longer|not)\ (?:be\ )?(?:available|offered)\ (?:to|for)\ new\ (?:customers|subscri|install|orders)
        |\bclosed\ to\ new\b|\b(?:only\ (?:available\ )?to|limited\ to|restricted\ to)\ existing\ (?:customers|subscri)
        |\bto\ existing\ (?:customers|subscribers)\ only""",
    re.VERBOSE | re.IGNORECASE,
)
_MAX_LABEL_LENGTH = 130  # letters
_OPENS_WITH_A_NAME = re.compile(r"((?:[A-Z\d(][^\s:]* ){2,7}?)(?:is|are|provides|allows|offers) ")


class Service(NamedTuple):
    """A telephone service, as its headings name it."""

    titles: tuple[str, ...]  # from the outermost, less those that could stand over any service
    wording: tuple[str, ...]  # all of them, nearest first
    grandfathered: bool
    note: str


class ServiceLookup:
    def __init__(self, outline: Outline, sheet: Sheet) -> None:
        self._outline, self._sheet = outline, sheet
        self._here: dict[ParagraphNumber, Paragraph] = {}
        self._waiting = list(reversed(outline.on(sheet)))
        self._closed: dict[Sheet, set[ParagraphNumber]] = {}
        self._footnotes: dict[Sheet, Footnotes] = {}

    def at(self, line: int) -> Service:
        """The service of a line.

        Ask in the order of the lines: a number may be used twice, and the one last passed is meant.
        """
        while self._waiting and self._waiting[-1].line <= line:
            paragraph = self._waiting.pop()
            if not paragraph.continued or (paragraph.in_full and paragraph.is_heading and self._is_untitled(paragraph)):
                self._here[paragraph.number] = paragraph
        number = self._outline.at(self._sheet, line)
        over = list(self._over(number))
        names = [name for each in over if (name := self._name(each, line))]
        notes = [note for each in over if (note := self._notes(each.sheet).called_by(each.title))]
        headings = [each.title for each in over if each.is_heading]
        sheets = {self._sheet, *(each.sheet for each in over if len(each.number) > 1)}
        is_closed = any(not self._closed_on(sheet).isdisjoint(number.lineage) for sheet in sheets)
        grandfathered = is_closed or any(map(says_grandfathered, headings + notes))
        # A whole section's title, or one like "Other Charges", serves only for want of a better.
        within = (self._name(each, line) for each in over if len(each.number) > 1)
        titles = [name for name in within if not is_general(name)] or names[-1:]
        return Service(tuple(titles), tuple(reversed(names)), grandfathered, notes[-1] if notes else "")

    def _is_untitled(self, running: Paragraph) -> bool:
        """Whether a running heading names a section that began without a title."""
        start = self._outline.starts[running.number]
        return not _title(start.title, start.is_heading)

    def _over(self, number: ParagraphNumber) -> Iterator[Paragraph]:
        for ancestor in number.lineage:
            paragraph = self._here.get(ancestor) or self._outline.starts.get(ancestor)
            if paragraph and paragraph.number == ancestor:
                yield paragraph

    def _name(self, paragraph: Paragraph, line: int) -> str:
        """The title of the rate's own line is its label, and not its service."""
        is_own = paragraph.line == line and paragraph.sheet is self._sheet
        is_label = is_own and len(paragraph.sheet.body.texts[line]) < _MAX_LABEL_LENGTH
        return "" if is_label else _title(paragraph.title, paragraph.is_heading)

    def _notes(self, sheet: Sheet) -> Footnotes:
        if sheet not in self._footnotes:
            self._footnotes[sheet] = Footnotes(sheet.body.texts if sheet.body.mentions(*"*†‡#()[¹²³") else ())
        return self._footnotes[sheet]

    def _closed_on(self, sheet: Sheet) -> set[ParagraphNumber]:
        """The services that a sentence on the sheet closes to new customers."""
        if sheet not in self._closed:
            self._closed[sheet] = set()
            texts = sheet.body.texts if sheet.body.mentions("father", "obsolete", " new ", "existing") else ()
            for line, text in enumerate(texts):
                if "\t" not in text and _GRANDFATHERED.search(text) and line not in self._notes(sheet).starts:
                    over = self._over(self._outline.at(sheet, line))
                    named = [each.number for each in over if not is_general(_title(each.title, each.is_heading))]
                    self._closed[sheet].update(number for number in named[-1:] if len(number) > 1)
        return self._closed[sheet]


def name_of(paragraph: Paragraph) -> str:
    """What a paragraph is called, if its heading or its opening words say."""
    return _title(paragraph.title, paragraph.is_heading)


@lru_cache(LINE_CACHE_SIZE)
def says_grandfathered(words: str) -> bool:
    return _GRANDFATHERED.search(words) is not None


@lru_cache(LINE_CACHE_SIZE)
def _title(title: str, is_heading: bool) -> str:
    """A paragraph with no heading may still open with the name of its service."""
    title = title.partition("** ")[0]  # bold that was closed but never opened
    name = re.sub(r"^(\S+) \1\b", r"\1", clean_label(re.sub(r" ?\(\d\)$", "", title)).rstrip("."))
    if is_heading or (len(name.split()) < 9 and is_title(name) and not re.search(r" [a-z]{5}", name)):
        return name
    opening = _OPENS_WITH_A_NAME.match(name)
    return opening[1].strip() if opening and not name.startswith(("The ", "A ", "An ", "This ", "All ")) else ""
