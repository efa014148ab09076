"""Detection of furniture by position: the carrier above a label, or the address under an officer."""

from collections import Counter
from collections.abc import Callable

from apps.intake.reading.furniture import line_kinds
from apps.intake.reading.furniture.dates import dates_alone
from apps.intake.reading.furniture.headers import revision_alone
from apps.intake.reading.furniture.parts import ClassifiedLine, LineRole, is_free
from apps.intake.reading.furniture.recurrence import find_mastheads
from apps.looseleaf.text.headings import is_title

_MAX_BLOCK_LENGTH = 7  # lines of one header or footer
_TOWN_REACH = 4  # how far the last line of a stamp may drift into the text


def extend_stamps(parts: list[ClassifiedLine]) -> None:
    for index in [index for index, part in enumerate(parts) if part.role is LineRole.STAMP]:
        for step in (-1, 1):
            _absorb(parts, index, step, LineRole.STAMP, lambda part: line_kinds.stands_by_a_stamp(part.text))
        for part in parts[index + 1 : index + 1 + _TOWN_REACH]:
            if part.role is LineRole.BODY and line_kinds.is_town(part.text):
                part.role = LineRole.STAMP


def extend_fields(parts: list[ClassifiedLine]) -> None:
    """Take in the lines around the fields: the officer and address after them, the carrier before them."""
    seen = Counter(part.text for part in parts if len(part.text) < 200)

    def trails(part: ClassifiedLine) -> bool:
        is_debris = line_kinds.is_file_code(part.text) or line_kinds.is_misread_symbol(part.text)
        return is_debris or bool(dates_alone(part.text)) or revision_alone(part.text) is not None

    def leads(part: ClassifiedLine) -> bool:
        # The body may end in an address too, so an address must recur to be taken for a header's.
        return line_kinds.is_banner(part.text) or (seen[part.text] > 1 and line_kinds.names_an_issuer(part.text))

    seeds = [(index, part.fields) for index, part in enumerate(parts) if part.fields]
    dated_at_top = _opens_with_dates(parts)
    for index, fields in seeds:
        if fields.issuer == "" and is_free(parts, index + 1) and is_title(parts[index + 1].text):
            parts[index + 1].role = LineRole.ISSUER
        if fields.issuer is not None or (fields.dates and not dated_at_top):
            _absorb_address(parts, index, introduced=fields.issuer is not None)
    for index, fields in seeds:
        if fields.label and fields.label.revision is None and is_free(parts, index - 1):
            above = parts[index - 1]
            above.role = LineRole.BODY if revision_alone(above.text) is None else LineRole.BANNER
        if fields.label or (fields.dates and dated_at_top):
            _absorb(parts, index, -1, LineRole.BANNER, leads)
            _absorb_page_top(parts, index)
    find_mastheads(parts)
    for index, fields in seeds:
        end = index
        if fields.issuer is not None or (fields.dates and not dated_at_top):
            end = _absorb(parts, index, 1, LineRole.ISSUER, lambda part: _signs(part) and not _opens_a_title_page(part))
        elif fields.label or fields.cancels:
            end = _absorb(parts, index, 1, LineRole.TRAILER, lambda part: not part.after_gap and _signs(part))
        _absorb(parts, end, 1, LineRole.TRAILER, trails)
        _absorb_page_foot(parts, end, seen)


def _opens_with_dates(parts: list[ClassifiedLine]) -> bool:
    for part in parts:
        if part.gives_dates or (part.role is LineRole.BODY and not _signs(part)):
            return part.gives_dates
    return False


def _signs(part: ClassifiedLine) -> bool:
    return line_kinds.names_an_issuer(part.text) or line_kinds.is_banner(part.text)


def _absorb_address(parts: list[ClassifiedLine], seed: int, introduced: bool) -> None:
    """A footer's address runs to its ZIP code, though the next page's header may follow hard on it.

    Without "Issued by" the address may as well be that header's, unless the carrier's name comes after it.
    """
    for index in range(seed + 1, min(seed + _MAX_BLOCK_LENGTH, len(parts))):
        part = parts[index]
        if part.role in (LineRole.STAMP, LineRole.MARK):
            continue
        if line_kinds.ends_an_address(parts[seed].text):
            return
        if part.role is not LineRole.ISSUER and not (is_free(parts, index) and _signs(part)):
            return
        if introduced and parts[index - 1].role is not LineRole.BODY and not line_kinds.is_banner(part.text):
            part.role = LineRole.ISSUER
        if line_kinds.ends_an_address(part.text):
            if introduced or any(line_kinds.names_a_company(after.text) for after in parts[index + 1 : index + 2]):
                for member in parts[seed + 1 : index + 1]:
                    member.role = LineRole.ISSUER if member.role is LineRole.BODY else member.role
            return


def _opens_a_title_page(part: ClassifiedLine) -> bool:
    return part.line.heading and not line_kinds.names_an_issuer(part.text)


def _absorb(
    parts: list[ClassifiedLine], seed: int, step: int, role: LineRole, belongs: Callable[[ClassifiedLine], bool]
) -> int:
    """Give the role to the neighbors of `seed` in one direction while they belong; return the last one's index."""
    last = seed
    for index in range(seed + step, seed + step * _MAX_BLOCK_LENGTH, step):
        if 0 <= index < len(parts) and parts[index].role in (LineRole.STAMP, LineRole.MARK, role):
            last = index if parts[index].role is role else last
            continue
        if not is_free(parts, index) or not belongs(parts[index]):
            break
        parts[index].role, last = role, index
    return last


def _absorb_page_top(parts: list[ClassifiedLine], label: int) -> None:
    """Whatever stands between the top of a page and its label is header."""
    for index in range(label - 1, max(label - 5, -2), -1):
        if index < 0 or parts[index].role is LineRole.BREAK:
            for part in parts[index + 1 : label]:
                part.role = LineRole.BANNER if part.role is LineRole.BODY else part.role
            return
        if parts[index].role is LineRole.BODY and not (
            is_free(parts, index) and is_title(parts[index].text.split("\t")[0])
        ):
            return


def _absorb_page_foot(parts: list[ClassifiedLine], end: int, seen: Counter[str]) -> None:
    """So is what recurs between the footer and the end of the page, or the next page's header."""
    for index in range(end + 1, min(end + 5, len(parts) + 1)):
        if index == len(parts) or parts[index].role in (LineRole.BREAK, LineRole.BANNER) or parts[index].names_sheet:
            if parts[end].role is LineRole.ISSUER or not parts[end].names_sheet:
                for part in parts[end + 1 : index]:
                    part.role = LineRole.ISSUER if part.role is LineRole.BODY else part.role
            return
        if parts[index].role is LineRole.BODY and not (
            is_free(parts, index) and seen[parts[index].text] > 2 and is_title(parts[index].text)
        ):
            return
