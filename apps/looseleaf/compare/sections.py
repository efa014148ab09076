"""A tariff cut into sections of words for comparing, with its own names and numbers made neutral."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from apps.looseleaf.changes.marks import is_note
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.contents import is_contents_heading, read_rows
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.references import Reference, ReferenceKind
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.search.terms import tokens
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.states import ABBREVIATIONS, REGULATOR, STATE_NAME, STATES
from apps.looseleaf.text.body import LINE_CACHE_SIZE

CITATION = "<citation>"
_COMPANY_FORM = re.compile(r",? (?:inc|incorporated|l\.?l\.?c|l\.?p|ltd|corp|corporation|co)\.?$", re.IGNORECASE)
_PLAIN_MARKS = str.maketrans("“”‘’–—", "\"\"''--")
_PIECE = re.compile(r"\w+|\S")


class ComparedWord(NamedTuple):
    """A word as printed, and the key by which it is compared."""

    printed: str  # with the space or line break before it
    key: str  # what is compared
    is_amount: bool = False
    cites: ParagraphNumber | None = None


@dataclass(eq=False)
class ComparedSection:
    """A section's own text, with its lettered items but without the sections numbered under it."""

    number: ParagraphNumber  # empty for the front matter
    title: str
    sheets: list[Sheet]
    line: int
    words: list[ComparedWord] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"{self.number} {self.title}".strip()


def sections_of(edition: Edition, commission: str = "") -> list[ComparedSection]:
    """A tariff's sections, without the check sheet, the contents, running headings and moved-material notes."""
    standing = tuple(sheet for sheet in edition.sheets if not sheet.left_in)
    edition = Edition(standing, edition.commission, edition.carrier, edition.dba, edition.designation)
    names, citing = _own_names(edition, commission), defaultdict(list)
    for reference in edition.references:
        if reference.kind in (ReferenceKind.SECTION, ReferenceKind.SHEET):
            citing[reference.sheet, line_at(reference.sheet, reference.span.start)].append(reference)
    found: list[ComparedSection] = []
    for sheet in (sheet for sheet in standing if not sheet.entries):
        paragraphs = {paragraph.line: paragraph for paragraph in edition.outline.on(sheet)}
        contents = {row.line for row in read_rows(sheet.body)}
        for line, text in enumerate(sheet.body.texts):
            at = paragraphs.get(line)
            if not text or line in contents or is_contents_heading(text) or (at and at.continued and at.is_heading):
                continue
            if is_note(text):
                continue
            if at and not at.continued and "".join(at.number).isdigit():
                found.append(ComparedSection(at.number, at.title, [sheet], line))
            elif not found:
                found.append(ComparedSection(ParagraphNumber(()), "Front matter", [sheet], line))
            if found[-1].sheets[-1] is not sheet:
                found[-1].sheets.append(sheet)
            marker = at.marker if at else ""
            opening = ComparedWord(f"\n{marker}", "")  # with no key, so neither numbering nor line breaks count
            found[-1].words += [opening, *_line(sheet, line, len(marker), citing[sheet, line], names)]
    return found


def _own_names(edition: Edition, commission: str) -> re.Pattern[str]:
    def any_of(*names: str) -> str:
        return "|".join(re.escape(name) for name in sorted(names, key=len, reverse=True) if name) or "(?!)"

    state = any_of(STATES.get(edition.commission or "", ""))
    carrier = any_of(*(_COMPANY_FORM.sub("", name).rstrip(".") for name in (edition.carrier, edition.dba)))
    short = [name for name, code in ABBREVIATIONS.items() if code == edition.commission and re.search("P[US]C", name)]
    return re.compile(
        rf"(?<!\w)(?:(?P<carrier>(?:{carrier})(?:{_COMPANY_FORM.pattern[:-1]})?)"
        rf"|(?P<tariff>{any_of(edition.designation)})"
        rf"|(?P<commission>{any_of(commission, *short)}|(?:{state}) {REGULATOR}"
        rf"|{REGULATOR} of (?:the state of )?(?:{state}))"
        rf"|(?P<state>{state})(?!,? \d{{5}})"  # an address is the same in every state
        rf"|{STATE_NAME})(?!\w)",
        re.IGNORECASE,
    )


def _line(
    sheet: Sheet, line: int, done: int, references: list[Reference], names: re.Pattern[str]
) -> Iterator[ComparedWord]:
    text, offset = sheet.body.texts[line], sheet.body.spans[line].start
    spans: list[tuple[int, int, ComparedWord]] = []
    for reference in references:
        cites = ParagraphNumber.parse(reference.target) if reference.kind is ReferenceKind.SECTION else None
        word = ComparedWord("", CITATION if cites else "<sheet>", cites=cites)
        spans.append((reference.span.start - offset, reference.span.end - offset, word))
    for name in names.finditer(text):
        spans.append((*name.span(), ComparedWord("", f"<{name.lastgroup}>" if name.lastgroup else name[0].casefold())))
    for token in tokens(text, in_table="\t" in text):
        if token.kind != "word":
            amount = next((sense for sense in token.senses if sense[0] in "dp"), "")
            spans.append(
                (token.start, token.end, ComparedWord("", amount or token.printed.replace(",", ""), bool(amount)))
            )
    special = {start: (end, word) for start, end, word in reversed(spans)}
    while piece := _PIECE.search(text, done):
        end, known = special.get(piece.start()) or (piece.end(), None)
        yield (word := _word(text[done:end], known))
        if word.key == "<carrier>" and text[end - 1] == "." and not re.match(r" ?[a-z,;(]", text[end:]):
            yield ComparedWord("", ".")  # that of "Inc." ends the sentence too
        done = end


@lru_cache(LINE_CACHE_SIZE)  # so that a long tariff's words are a few thousand objects, and not a million
def _word(printed: str, known: ComparedWord | None) -> ComparedWord:
    word = known or ComparedWord("", printed.lstrip().casefold().translate(_PLAIN_MARKS))
    return word._replace(printed=printed.replace("\t", " · "))
