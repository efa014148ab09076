"""The parser of sheet labels: "3rd Revised Page 14, Cancels 2nd Revised Page 14", in any order and over any lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from apps.intake.reading.furniture.terms import LabelTerm, TermKind, terms_in, touch
from apps.looseleaf.house_style import RevisionStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber

_ALL_PREVIOUS = ("all previous", "all prior")


@dataclass(frozen=True, slots=True)
class SheetLabel:
    """A sheet's own number and revision, as its header prints them."""

    number: SheetNumber
    revision: int | None
    sheet_word: str
    number_word: str
    style: RevisionStyle | None  # an Original does not show it
    terms: tuple[LabelTerm, ...] = field(default=(), compare=False)

    @property
    def names_a_revision(self) -> bool:
        """Whether it names a revision. "Revised Sheet No. 5" does, though it does not say which."""
        return self.revision is not None or any(term.kind is TermKind.REVISION for term in self.terms)

    @property
    def inner_page(self) -> LabelTerm | None:
        """The "Page 2 of 3" that stands by "Sheet No. 14"."""
        return next(iter(_sheet_terms(self.terms)[1:]), None)


@dataclass(frozen=True, slots=True)
class CancelsClause:
    """The clause that names what a sheet cancels."""

    revision: int | None
    verb: str
    unfinished: bool  # the word stands alone, and what it cancels is on the next line
    terms: tuple[LabelTerm, ...] = field(default=(), compare=False)


def read_label(lines: Sequence[str]) -> tuple[SheetLabel | None, CancelsClause | None]:
    """A sheet's own label and its cancels clause, from the lines of its header and footer."""
    own, cancelled = _sort_terms(_unfused(lines))
    label, cancels = _label(own), _cancels(cancelled)
    if label and cancels and cancels.revision is not None and cancels_another(label, cancels):
        # An Original may cancel any revision of a sheet that had another number, or was in an earlier tariff.
        is_earlier = label.revision is not None and cancels.revision < label.revision
        cancels = cancels if is_earlier else CancelsClause(None, cancels.verb, False, cancels.terms)
    return label, cancels


def cancels_another(label: SheetLabel, cancels: CancelsClause) -> bool:
    """Whether the clause names a sheet or a tariff whose number is not this one's."""
    for kind in (TermKind.SHEET, TermKind.DESIGNATION):
        own, named = (
            {t.number or t.value for t in each.terms if t.kind is kind and t.value} for each in (label, cancels)
        )
        if own and named - own:
            return True
    return False


def take_cancels(text: str) -> tuple[CancelsClause | None, str]:
    """What one line cancels, and the rest of the line."""
    _, clause = _sort_terms([text])
    cancels = _cancels(clause)
    if cancels is None:
        return None, text
    end = clause[-1].end
    if len(clause) == 1 and text[end:].lstrip().casefold().startswith(_ALL_PREVIOUS):
        cancels, end = CancelsClause(None, cancels.verb, False, cancels.terms), len(text)
    elif len(clause) == 1 and text[end:].strip() and text[end] != "\t":
        return None, text
    return cancels, f"{text[: clause[0].start]}\t{text[end:]}"


def take_label(text: str) -> tuple[SheetLabel | None, str]:
    """The label in one line, and the rest of the line."""
    label = _label(_sort_terms([text])[0])
    for term in reversed(label.terms if label else ()):
        if term.kind in (TermKind.SHEET, TermKind.REVISION):
            text = f"{text[: term.start].rstrip(' (')}\t{text[term.end :].lstrip(' )')}"
    return label, text


def revision_alone(text: str) -> int | None:
    """The revision on a line of its own, under "Page 14"."""
    terms = terms_in(text) if len(text) < 60 else ()
    return terms[0].revision if len(terms) == 1 and terms[0].text == text else None


def _unfused(lines: Sequence[str]) -> Sequence[str]:
    """On a crowded form, "No. 6" runs into "2nd Revised". The header's other line shows where the 6 ends."""
    for number in {term.value for line in lines for term in terms_in(line) if term.kind is TermKind.DESIGNATION}:
        fused = re.compile(rf"(?<=\. ){re.escape(number)}(?=[1-9]\d?(?:st|nd|rd|th) )")
        lines = [fused.sub("\\g<0>\t", line) for line in lines] if number else lines
    return lines


def _sort_terms(lines: Sequence[str]) -> tuple[list[LabelTerm], list[LabelTerm]]:
    """The sheet's own terms, and those of its cancels clause, which opens with a verb."""
    own: list[LabelTerm] = []
    clause: list[LabelTerm] = []
    is_open = False
    for term in _terms(lines):
        if term.kind is TermKind.VERB:
            if len(clause) < 2:
                clause, is_open = [term], True
        elif is_open := is_open and _continues(clause, term, own, lines):
            clause.append(term)
        else:
            own.append(term)
    return own, clause


def _terms(lines: Sequence[str]) -> Iterator[LabelTerm]:
    """A revision counts only by another term or in a cell of its own: "Original Cost" is none."""
    for row, text in enumerate(lines):
        terms = terms_in(text)
        for index, term in enumerate(terms):
            if term.kind is TermKind.REVISION and not term.revision:
                before = text[terms[index - 1].end if index else 0 : term.start]
                after = text[term.end : terms[index + 1].start if terms[index + 1 :] else None]
                leads_on = bool(terms[index + 1 :]) and touch(after)
                if not (leads_on or (touch(before.rpartition("\t")[2]) and touch(after.partition("\t")[0]))):
                    continue
            yield term._replace(line=row) if row else term


def _continues(clause: list[LabelTerm], term: LabelTerm, own: list[LabelTerm], lines: Sequence[str]) -> bool:
    last, kinds = clause[-1], {each.kind for each in clause}
    if term.line == last.line:
        between = lines[term.line][last.end : term.start]
        if "\t" in between and TermKind.SHEET in kinds:
            return term.kind is TermKind.REVISION and TermKind.REVISION not in kinds and term.text[-1].isdigit()
        is_near = len(between.split()) < 5 if len(clause) > 1 or term.kind is TermKind.REVISION else touch(between)
        return is_near and (term.kind not in kinds or term.of_total)
    if term.line > last.line + 1 or TermKind.SHEET in kinds or term.kind in kinds or term.kind is TermKind.PART:
        return False
    is_own_known = any(each.kind is term.kind for each in own) and not term.of_total
    return is_own_known or (len(clause) == 1 and term.kind is not TermKind.SHEET and bool(own))


def _sheet_terms(terms: Sequence[LabelTerm]) -> list[LabelTerm]:
    """The sheet's number first, then any count of pages within it."""
    revisions = [term for term in terms if term.kind is TermKind.REVISION]

    def rank(term: LabelTerm) -> tuple[bool, bool, bool]:
        by_a_revision = _after_a_revision(term, revisions)
        return term.of_total, term.word in ("Page", "Pg.") and not by_a_revision, not by_a_revision

    return sorted((term for term in terms if term.number is not None), key=rank)


def _after_a_revision(sheet: LabelTerm, revisions: Sequence[LabelTerm]) -> bool:
    return any(each.line == sheet.line and abs(sheet.start - each.end) < 4 for each in revisions)


def _label(terms: list[LabelTerm]) -> SheetLabel | None:
    sheets = _sheet_terms(terms)
    revisions = [term for term in terms if term.kind is TermKind.REVISION]
    if not sheets:
        # "Fourth Revised Rate No. 35" names a schedule of one sheet.
        for revision, part in pairwise(terms):
            follows = (
                revision.kind is TermKind.REVISION and part.kind is TermKind.PART and part.start == revision.end + 1
            )
            if follows and (number := SheetNumber.read(part.value)):
                sheet = part._replace(
                    kind=TermKind.SHEET, number=number, number_word="No." * ("no" in part.text.lower())
                )
                return _label([sheet if term is part else term for term in terms])
        return None
    sheet = sheets[0]
    assert sheet.number is not None
    # Under "Original Sheet No. 52", it is "3rd Revised Page 3 of 8" that says how often this page was revised.
    line = next((each.line for each in sheets[1:] if each.of_total and _after_a_revision(each, revisions)), sheet.line)
    nearest = min(revisions, default=None, key=lambda term: (abs(term.line - line), term.revision is None))
    kept = tuple(term for term in terms if term.kind is not TermKind.REVISION or term is nearest)
    count, style = (nearest.revision, _style(nearest)) if nearest else (None, None)
    return SheetLabel(sheet.number, count, sheet.word.replace("Pg.", "Page"), sheet.number_word, style, kept)


def _cancels(clause: list[LabelTerm]) -> CancelsClause | None:
    if not clause:
        return None
    verb = clause[0].text.title().replace(" And ", " and ").replace(" Of", " of")
    revision = next((term.revision for term in clause if term.kind is TermKind.REVISION), None)
    return CancelsClause(revision, verb, len(clause) == 1, tuple(clause))


def _style(revision: LabelTerm) -> RevisionStyle | None:
    if revision.text[-1].isdigit():
        return RevisionStyle.RELEASE
    if revision.text[0].isdigit():
        return RevisionStyle.FIGURES
    return RevisionStyle.WORDS if revision.revision else None
