"""Each page's sheet number and revision: from its header if that survived, and otherwise inferred."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

from apps.intake.reading.furniture.printed_flags import PrintedFlag
from apps.intake.reading.numbering.alignment import AlignmentCosts, AlignmentMove, align_fragments
from apps.intake.reading.numbering.evidence import NumberingEvidence, numbering_evidence
from apps.intake.reading.numbering.restarts import unique_numbers
from apps.intake.reading.pagination.fragments import Fragment
from apps.intake.reading.pagination.pages import ParsedPage
from apps.looseleaf.numbering.sheet_numbers import TITLE, Series, SheetNumber

_COVER = SheetNumber.parse("i")
_MAX_WHOLES = 5000  # California numbers its sheets in the tens of thousands


@dataclass(slots=True)
class NumberedPage:
    """A page with its sheet number and revision, and whether they were inferred."""

    page: ParsedPage
    number: SheetNumber
    revision: int | None
    inferred: bool
    part: tuple[str, str] | None = None  # and its caption, where numbering restarts


def number_pages(fragments: Sequence[Fragment]) -> list[NumberedPage]:
    evidence = numbering_evidence(fragments)
    by_section = any(number.series is Series.BY_SECTION for number in evidence.listed)
    numbering = unique_numbers({index: each.page for index, each in enumerate(fragments)}, by_section=by_section)
    printed = {index: numbered.number for index, numbered in numbering.items()}
    slots = _slots(evidence, printed)
    placed = list(_place(evidence, printed, slots))
    agrees = evidence.weigh_moved_notes([number for number, _ in placed]) if len(printed) < len(fragments) else {}
    if not all(agrees.values()):
        # What lies before the last note that bears the numbering out need not be done again.
        since = max(takewhile(agrees.get, agrees), default=0)
        while since and placed[since][1] is not AlignmentMove.OPEN:
            since -= 1
        placed[since:] = _place(evidence, printed | ({since: placed[since][0]} if since else {}), slots, since)

    pages: list[NumberedPage] = []
    taken = sorted({*evidence.listed, *(number for number, _ in placed)})
    for index, (fragment, (number, move)) in enumerate(zip(fragments, placed, strict=True)):
        if move is AlignmentMove.STAY:
            pages[-1].page.take_in(fragment.page)
            continue
        if move is AlignmentMove.TWIN:
            number = pages[-1].number
        elif move is AlignmentMove.EXTRA:
            number = _after(pages[-1].number, taken)
            insort(taken, number)
        label, entry = fragment.page.label, evidence.listed.get(number)
        notices = fragment.page.head.notices
        if label and (label.names_a_revision or PrintedFlag.REVISION_UNKNOWN in notices):
            revision, inferred = label.revision, PrintedFlag.INFERRED in notices
        else:
            revision = entry.revision if entry else None
            inferred = index not in printed or revision is not None
        part = numbering[index][1:] if index in numbering and numbering[index].part else None
        pages.append(NumberedPage(fragment.page, number, revision, inferred, part))
    return pages


def _slots(evidence: NumberingEvidence, printed: dict[int, SheetNumber]) -> list[SheetNumber]:
    """Every number that a page with no header might have."""
    named = {number for anchors in evidence.anchors.values() for number in anchors}
    known = {*(evidence.listed or named), *printed.values()}
    spare = len(evidence.fragments) - len(printed)
    wholes = {TITLE}
    if not any(number.series is Series.BY_SECTION for number in known):
        last = max((number.parts[0] for number in known if number.series is Series.PLAIN), default=0)
        count = min(last, _MAX_WHOLES) + spare if spare else 0
        wholes |= {SheetNumber(Series.PLAIN, 0, (whole,)) for whole in range(1, count + 1)}
    return sorted(known | wholes)


def _place(
    evidence: NumberingEvidence, printed: dict[int, SheetNumber], slots: list[SheetNumber], since: int = 0
) -> Iterator[tuple[SheetNumber, AlignmentMove]]:
    """Align each run of fragments from one printed label to the next, on the numbers that lie between."""
    costs = AlignmentCosts.fitting(evidence)
    fixed = sorted(set(printed.values()))
    for start, end in pairwise(
        sorted({since, *(index for index in printed if index > since), len(evidence.fragments)})
    ):
        own = printed.get(start)
        if own and end == start + 1:
            yield own, AlignmentMove.OPEN
            continue
        above = bisect_right(fixed, own) if own else 0
        limit = bisect_left(slots, fixed[above]) if above < len(fixed) else len(slots)
        between = slots[bisect_left(slots, own) if own else 0 : limit] or [_COVER]
        closed = above < len(fixed) or bool(evidence.listed)
        yield from align_fragments(evidence, range(start, end), between, costs, pinned=own is not None, closed=closed)


def _after(number: SheetNumber, taken: list[SheetNumber]) -> SheetNumber:
    position = bisect_right(taken, number)
    following = taken[position] if position < len(taken) else None
    whole = number.next_whole()
    if not number.is_title and (following is None or whole < following):
        return whole
    try:
        return number.insert_before(following)
    except ValueError:
        # No number is left there. The page takes one that follows all others, and keeps its place in the binder.
        return max(taken).next_whole()
