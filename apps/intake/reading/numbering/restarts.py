"""Sheet numbers that are unique in the tariff, where the printed ones start again in each part."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from apps.intake.reading.furniture.headers import SheetLabel
from apps.intake.reading.furniture.parts import LineRole
from apps.intake.reading.furniture.terms import TermKind
from apps.intake.reading.pagination.pages import ParsedPage
from apps.looseleaf.numbering.sheet_numbers import Series, SheetNumber

_MAX_KEYS = 3  # Part 2, Section 1, Schedule 4
_RUNNING_HEADING = re.compile(
    r"(?i:section |part )?(?P<part>[A-Z]{0,2}\d{1,3}|[IVX]{1,5})(?:\.0?|\s*[-–—:])?\s+[A-Z]{2}"
)
# A schedule, a rate and a rider are parts of one rank: a tariff's "Rate 5" is followed by its "Rider A".
_RANKS = {"Volume": 0, "No.": 1, "Part": 2, "Chapter": 2, "Tab": 2, "Section": 3, "Sec.": 3, "Article": 3}
_DESIGNATION, _SECTION, _LOWEST_RANK = _RANKS["No."], _RANKS["Section"], 4


class UniqueNumber(NamedTuple):
    """A page's number in the tariff, and the part that it was counted in."""

    number: SheetNumber
    part: str = ""
    caption: str = ""  # "Part 2, Section 1"; "" if the part was only counted


Numbering = dict[int, UniqueNumber]


def unique_numbers(pages: Mapping[int, ParsedPage], *, by_section: bool = False) -> Numbering:
    """A unique number for each page that has a label. `by_section`: the check sheet lists its sheets as 2-5."""
    labels = {index: page.label for index, page in pages.items() if page.label}
    best = _with_inner_pages(labels)
    by_section = by_section and not any(label.number.series is Series.BY_SECTION for label in labels.values())
    if not (by_section or _restarts(best, pages)):
        return best
    plain, repeats = best, _repeats(best, pages)
    for parts in _ways_to_name_parts(labels, pages):
        numbering = {index: _within(numbered, *parts(index)) for index, numbered in plain.items()}
        if (left := _repeats(numbering, pages)) < repeats or (by_section and best is plain and numbering != plain):
            best, repeats = numbering, left
    return _counted(plain, pages) if _restarts(best, pages) else best


def has_inner_pages(labels: Iterable[SheetLabel]) -> bool:
    """Whether some sheet runs to several pages, which the headers count: "Sheet No. 11, Page 2 of 3"."""
    pairs = {(label.number, inner.number) for label in labels if (inner := label.inner_page) and inner.of_total}
    return len(pairs) > len({number for number, _ in pairs})


def _with_inner_pages(labels: Mapping[int, SheetLabel]) -> Numbering:
    """Page 2 of Sheet No. 11 is 11-2."""
    counts_pages = has_inner_pages(labels.values())
    numbering = {}
    for index, label in labels.items():
        numbering[index] = UniqueNumber(label.number)
        if counts_pages and (inner := label.inner_page) and inner.number and inner.of_total:
            caption = " ".join(filter(None, (label.sheet_word, label.number_word, str(label.number))))
            numbering[index] = _within(UniqueNumber(inner.number), str(label.number), caption)
    return numbering


def _ways_to_name_parts(
    labels: Mapping[int, SheetLabel], pages: Mapping[int, ParsedPage]
) -> Iterator[Callable[[int], tuple[str, str]]]:
    """Each gives a page's part and its caption. The simplest come first."""
    named = {
        index: {
            _RANKS.get(term.word, _LOWEST_RANK): term
            for term in reversed(label.terms)
            if term.kind in (TermKind.PART, TermKind.DESIGNATION) and term.value
        }
        for index, label in labels.items()
    }
    ranks = sorted(
        {rank for terms in named.values() for rank in terms},
        key=lambda rank: (rank != _SECTION, rank == _DESIGNATION, rank),
    )
    if len({terms[_DESIGNATION].value for terms in named.values() if _DESIGNATION in terms}) == 1:
        ranks.remove(_DESIGNATION)
    for count in range(1, _MAX_KEYS + 1):
        for chosen in combinations(ranks, count):

            def from_header(index: int, chosen: tuple[int, ...] = chosen) -> tuple[str, str]:
                terms = [named[index][rank] for rank in sorted(chosen) if rank in named[index]]
                return "-".join(term.value for term in terms), ", ".join(term.text for term in terms)

            yield from_header

    def from_heading(index: int) -> tuple[str, str]:
        opening = [part.text for part in pages[index].body if part.role is LineRole.BODY][:2]
        found = next(filter(None, map(_RUNNING_HEADING.match, [*pages[index].head.banner, *opening])), None)
        return (found["part"], f"Section {found['part']}") if found else ("", "")

    yield from_heading


def _within(numbered: UniqueNumber, part: str, caption: str) -> UniqueNumber:
    number = numbered.number.within(part) if part and not numbered.number.is_title else None
    if number is None or numbered.number.series is Series.ROMAN or str(numbered.number).startswith(f"{part}-"):
        return numbered
    whole_part = str(number).removesuffix(str(numbered.number))[:-1] + (f"-{numbered.part}" if numbered.part else "")
    return UniqueNumber(number, whole_part, ", ".join(filter(None, (caption, numbered.caption))))


def _repeated(numbering: Numbering, pages: Mapping[int, ParsedPage]) -> Iterator[SheetNumber]:
    """The number of each page that has an earlier page's number, and is not another revision of that page."""
    first: dict[SheetNumber, int] = {}
    for index, (number, _, _) in numbering.items():
        if first.setdefault(number, index) != index and not _is_same_sheet(pages[first[number]], pages[index]):
            yield number


def _repeats(numbering: Numbering, pages: Mapping[int, ParsedPage]) -> int:
    return sum(1 for _ in _repeated(numbering, pages))


def _restarts(numbering: Numbering, pages: Mapping[int, ParsedPage]) -> bool:
    """A few numbers used twice are the tariff's own mistakes, unless the count starts again at 1."""
    repeated = Counter(_repeated(numbering, pages))
    return any(number.parts[:1] == (1,) for number in repeated) or repeated.total() > 2 + len(numbering) // 10


def _is_same_sheet(one: ParsedPage, other: ParsedPage) -> bool:
    """Whether two pages with one number are copies or revisions of one sheet, and not sheets of two parts."""
    parts = [
        [term.value for term in page.label.terms if term.kind is TermKind.PART] for page in (one, other) if page.label
    ]
    if parts[0] != parts[1] or one.head.banner != other.head.banner:
        return False
    openings = {_opening(one), _opening(other)}
    are_revisions = one.label and other.label and one.label.revision != other.label.revision
    if are_revisions and not (
        len(openings) > 1 and all(opening.isupper() or opening.istitle() for opening in openings)
    ):
        return True
    words, others = ({word for part in page.body for word in part.text.casefold().split()} for page in (one, other))
    return 2 * len(words & others) >= min(len(words), len(others)) and len(openings) == 1


def _opening(page: ParsedPage) -> str:
    return next((part.text[:20] for part in page.body if part.role is LineRole.BODY), "")


def _counted(numbering: Numbering, pages: Mapping[int, ParsedPage]) -> Numbering:
    """Nothing names the parts, so they are numbered in the order of the file. The first keeps its plain numbers."""
    counted: Numbering = {}
    part, run, previous = 1, dict[SheetNumber, int](), None
    for index, numbered in numbering.items():
        number = numbered.number
        is_twin = number in run and _is_same_sheet(pages[run[number]], pages[index])
        if not is_twin and (number in run or (previous and number < previous and number.parts[:1] == (1,))):
            part, run = part + 1, {}
        run[number], previous = index, number
        counted[index] = numbered if part == 1 else _within(numbered, str(part), "")
    return counted
