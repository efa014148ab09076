"""An edition's outline, joined from those of its gatherings."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple
from weakref import WeakKeyDictionary

from apps.looseleaf.gatherings import Gathering, merged
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.outline.parser import Place, walk_down
from apps.looseleaf.outline.tree import Outline, Paragraph
from apps.looseleaf.sheets import Sheet

_Titles = dict[tuple[str, ...], str]  # the first that one gathering gives each number
_Earlier = Mapping[str, tuple[_Titles, ...]]  # by top-level section, those of the gatherings so far


class _Walked(NamedTuple):
    """One gathering's outline. It holds wherever the sheets before it leave the same place and titles."""

    entered: Place
    consulted: _Earlier
    outline: Outline
    titles: _Titles
    sections: set[str]
    left: Place

    def holds_after(self, place: Place, earlier: _Earlier) -> bool:
        return place == self.entered and all(earlier.get(section, ()) == its for section, its in self.consulted.items())


_last_walked: WeakKeyDictionary[Gathering, _Walked] = WeakKeyDictionary()


def outline_of(gatherings: Iterable[Gathering]) -> Outline:
    place = Place()
    earlier: dict[str, tuple[_Titles, ...]] = {}
    parts: list[Outline] = []
    holding = defaultdict(list)
    for gathering in gatherings:
        walked = _last_walked.get(gathering)
        if walked is None or not walked.holds_after(place, earlier):
            walked = _last_walked[gathering] = _walk(gathering.sheets, place, earlier)
        for section in walked.sections:
            earlier[section] = (*earlier.get(section, ()), walked.titles)
            holding[section].append(walked.outline)
        place = walked.left
        parts.append(walked.outline)
    return _Joined(parts, dict(holding))


def _walk(sheets: Iterable[Sheet], entered: Place, earlier: _Earlier) -> _Walked:
    place = entered
    entering: dict[Sheet, ParagraphNumber] = {}
    consulted: dict[str, tuple[_Titles, ...]] = {}
    titles: _Titles = {}
    paragraphs: list[Paragraph] = []

    def first_title(number: tuple[str, ...]) -> str | None:
        for its in consulted.setdefault(number[0], earlier.get(number[0], ())):
            if number in its:
                return its[number]
        return titles.get(number)

    for sheet in sheets:
        entering[sheet] = number = place.number
        if not sheet.entries:
            path = [first_title(number[:depth]) for depth in range(2, len(number) + 1)]
            found, place = walk_down(sheet, place, tuple(path))
            # Built as plain tuples are, which takes half the time of Paragraph(...).
            its = [tuple.__new__(Paragraph, (number, sheet, *facts)) for number, facts in found]
            for paragraph in its:
                titles.setdefault(paragraph.number, paragraph.title)
            paragraphs += its
    sections = {number[0] for number in titles}
    return _Walked(entered, consulted, Outline(tuple(paragraphs), entering), titles, sections, place)


class _Joined(Outline):
    """It says what a plain Outline of its paragraphs would, but asks only the parts that can know."""

    def __init__(self, parts: Sequence[Outline], holding: Mapping[str, Sequence[Outline]]) -> None:
        paragraphs = tuple(chain.from_iterable(part.paragraphs for part in parts))
        super().__init__(paragraphs, merged(part.entering for part in parts))
        self._parts, self._holding = parts, holding  # the latter by top-level section

    @cached_property
    def starts(self) -> dict[ParagraphNumber, Paragraph]:
        found = merged(part.starts for part in self._parts)  # for the order
        found |= merged(part.starts for part in reversed(self._parts))  # the first start wins
        return found

    def start_of(self, number: ParagraphNumber) -> Paragraph | None:
        for part in self._holding.get(number[0], ()) if number else ():
            if start := part.starts.get(number):
                return start
        return None

    def numbers_not_in(self, other: Outline) -> list[ParagraphNumber]:
        shared = set(map(id, other._parts)) if isinstance(other, _Joined) else ()
        new = (part.numbers_not_in(other) for part in self._parts if id(part) not in shared)
        return list(dict.fromkeys(chain.from_iterable(new)))

    @cached_property
    def sections(self) -> dict[str, list[Sheet]]:
        found: dict[str, list[Sheet]] = defaultdict(list)
        for part in self._parts:
            for section, sheets in part.sections.items():
                found[section] += sheets
        return dict(found)

    def _start_in_any_case(self, number: ParagraphNumber) -> Paragraph | None:
        return next(filter(None, (part._start_in_any_case(number) for part in self._holding.get(number[0], ()))), None)

    @cached_property
    def _by_sheet(self) -> dict[Sheet, tuple[Paragraph, ...]]:
        return merged(part._by_sheet for part in self._parts)
