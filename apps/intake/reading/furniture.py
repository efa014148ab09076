"""Which lines are a page's furniture (header, footer, stamp), and which are its body."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum, auto

from apps.intake.reading import line_kinds
from apps.intake.reading.dates import dates_alone
from apps.intake.reading.headers import revision_alone
from apps.intake.reading.line_kinds import Fields
from apps.intake.reading.source import SourceLine
from apps.looseleaf.check_sheet_text import is_check_sheet_heading
from apps.looseleaf.headings import is_title
from apps.looseleaf.markers import Form, read_marker

_LONGEST_BLOCK = 7  # lines of one header or footer
_TOWN_REACH = 4  # how far the last line of a stamp may drift into the text


class Role(Enum):
    BODY = auto()
    BREAK = auto()
    MARK = auto()  # margin symbols beside no text
    FIELDS = auto()
    BANNER = auto()  # the lines that lead up to a header's fields
    ISSUER = auto()  # the lines that follow "Issued by"
    TRAILER = auto()  # whatever else follows fields: a file code, the designation
    STAMP = auto()


@dataclass(slots=True)
class Part:
    """A line that is not blank, and the role that it plays."""

    line: SourceLine
    role: Role
    text: str
    after_gap: bool
    after_rule: bool
    fields: Fields | None = None

    @property
    def names_sheet(self) -> bool:
        return self.fields is not None and self.fields.label is not None

    @property
    def gives_dates(self) -> bool:
        return self.fields is not None and bool(self.fields.dates)


def classify(lines: Iterable[SourceLine]) -> list[Part]:
    parts = list(_parts(lines))
    _keep_lists_of_sheets(parts)
    _extend_stamps(parts)
    _extend_fields(parts)
    _return_lone_fields(parts)
    return parts


def _parts(lines: Iterable[SourceLine]) -> Iterable[Part]:
    after_gap = after_rule = False
    in_sentence = False
    for line in lines:
        text = line.plain
        if line.page_break:
            yield Part(line, Role.BREAK, "", True, False)
        elif text.strip():
            fields = None if in_sentence and not after_gap and "\t" not in text else line_kinds.read_fields(text)
            role = Role.FIELDS if fields else Role.STAMP if line_kinds.is_stamp(text) else Role.BODY
            yield Part(line, role, text, after_gap, after_rule, fields)
            in_sentence = role is Role.BODY and _breaks_off(text)
        elif line.margin:
            yield Part(line, Role.MARK, "", after_gap, after_rule)
        after_rule = line.rule or (after_rule and not text)
        after_gap = not text.strip() and not line.margin


def _breaks_off(text: str) -> bool:
    """Whether a sentence runs on into the next line, which is then no header whatever it says."""
    return text.rpartition(" ")[2].casefold() in ("the", "on", "see", "to", "from", "of", "a", "and", "example,", "is")


def _keep_lists_of_sheets(parts: list[Part]) -> None:
    """Labels one under another, naming three sheets or more, are a list in the body."""
    run: list[Part] = []
    for part in [*parts, None]:
        if part and part.names_sheet and not part.gives_dates:
            run.append(part)
            continue
        if len({member.fields.label.number for member in run if member.fields and member.fields.label}) > 2:
            for member in run:
                member.role, member.fields = Role.BODY, None
        run = []


def _extend_stamps(parts: list[Part]) -> None:
    for index in [index for index, part in enumerate(parts) if part.role is Role.STAMP]:
        for step in (-1, 1):
            _absorb(parts, index, step, Role.STAMP, lambda part: line_kinds.stands_by_a_stamp(part.text))
        for part in parts[index + 1 : index + 1 + _TOWN_REACH]:
            if part.role is Role.BODY and line_kinds.is_town(part.text):
                part.role = Role.STAMP


def _extend_fields(parts: list[Part]) -> None:
    """Take in the lines around the fields: the officer and address after them, the carrier before them."""
    seen = Counter(part.text for part in parts if len(part.text) < 200)

    def signs(part: Part) -> bool:
        return line_kinds.names_an_issuer(part.text) or line_kinds.is_banner(part.text)

    def trails(part: Part) -> bool:
        return (
            line_kinds.is_file_code(part.text) or bool(dates_alone(part.text)) or revision_alone(part.text) is not None
        )

    def leads(part: Part) -> bool:
        # The body may end in an address too, so an address must recur to be taken for a header's.
        return line_kinds.is_banner(part.text) or (seen[part.text] > 1 and line_kinds.names_an_issuer(part.text))

    seeds = [(index, part.fields) for index, part in enumerate(parts) if part.fields]
    dated_at_top = _opens_with_dates(parts)
    for index, fields in seeds:
        if fields.issuer == "" and _is_free(parts, index + 1) and is_title(parts[index + 1].text):
            parts[index + 1].role = Role.ISSUER
        if fields.label or (fields.dates and dated_at_top):
            _absorb(parts, index, -1, Role.BANNER, leads)
            _absorb_page_top(parts, index)
    for index, fields in seeds:
        end = index
        if fields.issuer is not None or (fields.dates and not dated_at_top):
            end = _absorb(parts, index, 1, Role.ISSUER, lambda part: signs(part) and not _opens_a_title_page(part))
        elif fields.label or fields.cancels:
            end = _absorb(parts, index, 1, Role.TRAILER, lambda part: not part.after_gap and signs(part))
        _absorb(parts, end, 1, Role.TRAILER, trails)
        _absorb_page_foot(parts, end, seen)


def _opens_with_dates(parts: list[Part]) -> bool:
    return next((part.gives_dates for part in parts if part.gives_dates or part.role is Role.BODY), False)


def _opens_a_title_page(part: Part) -> bool:
    return part.line.heading and not line_kinds.names_an_issuer(part.text)


def _absorb(parts: list[Part], seed: int, step: int, role: Role, belongs: Callable[[Part], bool]) -> int:
    """Give the role to the neighbours of `seed` in one direction while they belong; return the last one's index."""
    last = seed
    for index in range(seed + step, seed + step * _LONGEST_BLOCK, step):
        if 0 <= index < len(parts) and parts[index].role in (Role.STAMP, Role.MARK, role):
            continue
        if not _is_free(parts, index) or not belongs(parts[index]):
            break
        parts[index].role, last = role, index
    return last


def _absorb_page_top(parts: list[Part], label: int) -> None:
    """Whatever stands between the top of a page and its label is header."""
    for index in range(label - 1, max(label - 5, -2), -1):
        if index < 0 or parts[index].role is Role.BREAK:
            for part in parts[index + 1 : label]:
                part.role = Role.BANNER if part.role is Role.BODY else part.role
            return
        if parts[index].role is Role.BODY and not (
            _is_free(parts, index) and is_title(parts[index].text.split("\t")[0])
        ):
            return


def _absorb_page_foot(parts: list[Part], end: int, seen: Counter[str]) -> None:
    """So is what recurs between the footer and the end of the page, or the next page's header."""
    for index in range(end + 1, min(end + 5, len(parts) + 1)):
        if index == len(parts) or parts[index].role in (Role.BREAK, Role.BANNER) or parts[index].names_sheet:
            if parts[end].role is Role.ISSUER or not parts[end].names_sheet:
                for part in parts[end + 1 : index]:
                    part.role = Role.ISSUER if part.role is Role.BODY else part.role
            return
        if parts[index].role is Role.BODY and not (
            _is_free(parts, index) and seen[parts[index].text] > 2 and is_title(parts[index].text)
        ):
            return


def _is_free(parts: list[Part], index: int) -> bool:
    """Whether the line is still body, and is not plainly a heading or paragraph of the tariff."""
    if not 0 <= index < len(parts) or parts[index].role is not Role.BODY or parts[index].line.footnote:
        return False
    marker = read_marker(parts[index].text)
    is_numbered = marker is not None and marker.form in (Form.IN_FULL, Form.SECTION) and bool(marker.rest)
    return not (
        (is_numbered and not line_kinds.section_named(parts[index].text)) or is_check_sheet_heading(parts[index].text)
    )


def _return_lone_fields(parts: list[Part]) -> None:
    """ "Effective July 1, 2021" or "Page 4" among the text, with no other field near, is part of the text."""
    run: list[Part] = []
    at_edge = True
    for part in [*parts, None]:
        if part and part.role not in (Role.BODY, Role.BREAK):
            run.append(part)
            continue
        ends_page = part is None or part.role is Role.BREAK
        if not (at_edge or ends_page or _stands_as_furniture(run)):
            for member in run:
                if member.role not in (Role.STAMP, Role.MARK):
                    member.role, member.fields = Role.BODY, None
        run, at_edge = [], ends_page


def _stands_as_furniture(run: list[Part]) -> bool:
    fields = [part.fields for part in run if part.fields]
    if any("issued" in found.dates or found.issuer is not None for found in fields):
        return True
    has_company = len(run) > sum(part.role is Role.MARK for part in run) + 1 or any(found.rest for found in fields)
    return any(found.label and (found.label.revision is not None or has_company) for found in fields)
