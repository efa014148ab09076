"""Detection of furniture by repetition: lines that come back, page after page, at the edge of the text."""

from collections import Counter, defaultdict

from apps.intake.reading.furniture import line_kinds
from apps.intake.reading.furniture.parts import ClassifiedLine, LineRole, is_free
from apps.looseleaf.text.headings import is_continued, is_reserved, is_title

_MIN_PAGES = 4
_MAX_PAGES = 0.8
_DEEPEST = 4  # lines


def find_mastheads(parts: list[ClassifiedLine]) -> None:
    """Mark the mastheads.

    The carrier's name or the designation is a header, with no label by it, if it opens page after page.
    """
    tops: list[ClassifiedLine] = []
    run: set[str] | None = set()
    for index, part in enumerate(parts):
        if part.role is not LineRole.BODY:
            if part.role not in (LineRole.STAMP, LineRole.MARK):
                at_edge = part.role is LineRole.BREAK or part.names_sheet or bool(part.fields and part.fields.cancels)
                run = set() if at_edge or line_kinds.ends_an_address(part.text) else None
        elif run is not None:
            ends_page = index + 1 == len(parts) or parts[index + 1].role is LineRole.BREAK
            if part.text in run or ends_page or not (is_free(parts, index) and line_kinds.is_masthead(part.text)):
                run = None
            else:
                run.add(part.text)
                tops.append(part)
    seen = Counter(part.text for part in tops)
    for part in tops:
        if seen[part.text] > 2:
            part.role = LineRole.MASTHEAD


def extend_by_recurrence(parts: list[ClassifiedLine]) -> None:
    """Take in what stands by the header or footer of nearly every page: a carrier with no "Inc.", a form's captions."""
    labels = [index for index, part in enumerate(parts) if part.fields and part.names_sheet]
    footers = sum(part.fields is not None and "issued" in part.fields.dates for part in parts)
    pages = max(len(labels), footers, sum(part.role is LineRole.BREAK for part in parts))
    places = defaultdict(list)
    for index, part in enumerate(parts):
        if part.role is LineRole.BODY:
            places[part.text].append(index)
    recurring = [
        found
        for text, found in places.items()
        if len(found) >= max(_MIN_PAGES, _MAX_PAGES * pages) and is_free(parts, found[0]) and _is_caption(text)
    ]
    for _ in range(_DEEPEST):
        for found in recurring:
            at_edge = [index for index in found if _borders_furniture(parts, index)]
            if len(at_edge) >= max(_MAX_PAGES * pages, len(found) / 2):
                role = LineRole.BANNER if labels and at_edge[0] < labels[0] < _DEEPEST * 2 else LineRole.TRAILER
                for index in at_edge:
                    parts[index].role = role


def _is_caption(text: str) -> bool:
    is_heading = is_continued(text) or is_reserved(text) or line_kinds.section_named(text) is not None
    return not is_heading and any(map(str.isalpha, text)) and all(map(is_title, text.split("\t")))


def _borders_furniture(parts: list[ClassifiedLine], index: int) -> bool:
    neighbors = parts[max(index - 1, 0) : index] + parts[index + 1 : index + 2]
    return any(part.role not in (LineRole.BODY, LineRole.BREAK, LineRole.MARK, LineRole.STAMP) for part in neighbors)
