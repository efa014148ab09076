"""The evidence for sheet numbers outside the headers: the check sheet, the contents and moved-material notes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import IntEnum, auto

from apps.intake.reading.furniture.dates import parse_date
from apps.intake.reading.pagination.fragments import Fragment
from apps.looseleaf.front_matter.check_sheet_text import SIGNS_OF_A_CHECK_SHEET, read_entries
from apps.looseleaf.front_matter.contents import first_sheet, read_rows
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import TITLE, Series, SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry
from apps.looseleaf.text.headings import is_continued, stems

# Costs, on the scale of alignment.py, of going against each kind of evidence.
_SECTION_IN_CONTENTS = 6.0
_TITLE_IN_CONTENTS = 4.0
_PARAGRAPH_IN_CONTENTS = 1.5
_NOTE_BACK = 2.5
_NOT_A_TITLE_PAGE = 6.0
_UNLIKELY_REVISION = 0.8


class SheetKind(IntEnum):
    UNKNOWN = auto()
    TITLE = auto()
    ORIGINAL = auto()
    REVISED = auto()


@dataclass
class NumberingEvidence:
    """What one file says of the sheet that each fragment is on."""

    fragments: Sequence[Fragment]
    listed: dict[SheetNumber, CheckSheetEntry] = field(default_factory=dict)
    anchors: dict[int, dict[SheetNumber, float]] = field(default_factory=lambda: defaultdict(dict))
    listings: set[int] = field(default_factory=set)  # fragments that are part of the check sheet or contents
    issued: list[date | None] = field(default_factory=list)
    first_issued: date | None = None

    def kind(self, number: SheetNumber) -> SheetKind:
        entry = self.listed.get(number)
        if number.is_title:
            return SheetKind.TITLE
        if entry is None or entry.revision is None:
            return SheetKind.UNKNOWN
        return SheetKind.REVISED if entry.revision else SheetKind.ORIGINAL

    def misfits(self, index: int) -> dict[SheetKind, float]:
        """How hard it is to believe that this fragment stands on each kind of sheet, if no anchor names that sheet."""
        fragment = self.fragments[index]
        cost = sum(self.anchors.get(index, {}).values())
        symbols = fragment.symbols
        as_old_as_any = self.first_issued is not None and self.issued[index] == self.first_issued
        return {
            SheetKind.UNKNOWN: cost,
            SheetKind.TITLE: cost + _NOT_A_TITLE_PAGE * (index in self.listings or bool(fragment.starts)),
            SheetKind.ORIGINAL: cost + _UNLIKELY_REVISION * (bool(symbols) and symbols.isdisjoint("NM")),
            SheetKind.REVISED: cost + _UNLIKELY_REVISION * as_old_as_any,
        }

    def weigh_moved_notes(self, numbers: Sequence[SheetNumber]) -> dict[int, bool]:
        """Use moved-material notes as evidence.

        Given a first numbering: if sheet 86 took text from 64, the page that sent text to 86 is 64.

        Returns each fragment that is placed so, and whether the first numbering agrees.
        """
        notes = [(index, note) for index, fragment in enumerate(self.fragments) for note in fragment.moved_notes()]
        by_number = defaultdict(list)
        for index, note in notes:
            by_number[numbers[index]].append(note)
        agrees = {}
        for index, note in notes:
            backs = {
                back.sheets[0]
                for named in note.sheets
                for back in by_number.get(named, ())
                if back.direction is not note.direction and len(back.sheets) == 1
            }
            if len(backs) == 1 and len(note.sheets) == 1:
                self.anchors[index][backs.pop()] = _NOTE_BACK
                agrees[index] = numbers[index] in self.anchors[index]
        return agrees


def numbering_evidence(fragments: Sequence[Fragment]) -> NumberingEvidence:
    evidence = NumberingEvidence(fragments)
    evidence.issued = [parse_date(fragment.page.frame.dates.get("issued", "")) for fragment in fragments]
    dates = {day for day in evidence.issued if day}
    evidence.first_issued = min(dates) if len(dates) > 1 else None
    for index, fragment in enumerate(fragments):
        if fragment.mentions(*SIGNS_OF_A_CHECK_SHEET) and (entries := read_entries(fragment.body)):
            evidence.listings.add(index)
            evidence.listed = {entry.sheet: entry for entry in entries} | evidence.listed
    if TITLE in evidence.listed and fragments[0].mentions("title page", "title sheet") and 0 not in evidence.listings:
        evidence.anchors[0][TITLE] = _TITLE_IN_CONTENTS
    _weigh_contents(evidence)
    return evidence


def _weigh_contents(evidence: NumberingEvidence) -> None:
    starts: dict[ParagraphNumber, int] = {}
    front_matter: list[tuple[int, set[str]]] = []
    for index, fragment in enumerate(evidence.fragments):
        if not starts and not fragment.starts and not is_continued(opening := fragment.body.lines[0].plain):
            front_matter.append((index, stems(opening[:130])))
        for paragraph in fragment.starts:
            for ancestor in paragraph.lineage:
                starts.setdefault(ancestor, index)
    by_section = any(number.series is Series.BY_SECTION for number in evidence.listed)
    for index, fragment in enumerate(evidence.fragments):
        for row in read_rows(fragment.body) if fragment.mentions("contents", "index") else ():
            evidence.listings.add(index)
            number = first_sheet(row, by_section)
            if number is None or row.garbled:
                continue
            if row.section is None:
                found, weight = _titled(row.title, front_matter), _TITLE_IN_CONTENTS
            else:
                found = starts.get(row.section)
                weight = _SECTION_IN_CONTENTS if len(row.section) == 1 else _PARAGRAPH_IN_CONTENTS
            if found is not None:
                evidence.anchors[found][number] = max(weight, evidence.anchors[found].get(number, 0))


def _titled(title: str, front_matter: list[tuple[int, set[str]]]) -> int | None:
    wanted = stems(title)
    alike = (index for index, words in front_matter[:200] if 2 * len(wanted & words) > len(wanted | words))
    return next(alike, None)
