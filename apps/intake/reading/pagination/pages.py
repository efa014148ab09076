"""The grouping of lines into pages, wherever a form feed, header or footer shows that one ends."""

import re
from dataclasses import dataclass, field, replace

from apps.intake.reading.furniture import line_kinds
from apps.intake.reading.furniture.boxed_headers import with_boxes_joined
from apps.intake.reading.furniture.dates import dates_alone, read_dates
from apps.intake.reading.furniture.headers import CancelsClause, SheetLabel, read_label, revision_alone
from apps.intake.reading.furniture.line_kinds import HeaderFields
from apps.intake.reading.furniture.parts import ClassifiedLine, LineRole
from apps.intake.reading.furniture.printed_flags import PrintedFlag, read_flag
from apps.looseleaf.text.moved_notes import moves_in

# New York adds to a filed leaf what became of it.
_LATER_HISTORY = re.compile(r"(?:cancell?ed|suspended|superseded) (?:by|to) ", re.IGNORECASE)


@dataclass(slots=True)
class PageFurniture:
    """What a header or a footer says."""

    label: SheetLabel | None = None
    cancels: CancelsClause | None = None
    section: int | None = None  # named in the header, by tariffs that start each section at page 1
    dates: dict[str, str] = field(default_factory=dict)
    issuer: list[str] = field(default_factory=list)
    banner: list[str] = field(default_factory=list)
    printed: list[str] = field(default_factory=list)
    notices: tuple[PrintedFlag, ...] = ()
    doubts: tuple[str, ...] = ()  # see `SourceLine.doubt`
    lines: list[str] = field(default_factory=list)  # as `printed`, with a tab between cells

    def __or__(self, later: "PageFurniture") -> "PageFurniture":
        return PageFurniture(
            self.label or later.label,
            self.cancels or later.cancels,
            self.section or later.section,
            later.dates | {name: value for name, value in self.dates.items() if value},
            self.issuer + later.issuer,
            self.banner + later.banner,
            self.printed + later.printed,
            self.notices + later.notices,
            self.doubts + later.doubts,
            self.lines + later.lines,
        )


@dataclass(slots=True)
class ParsedPage:
    """One page of the file: its body lines, its header and its footer."""

    body: list[ClassifiedLine] = field(default_factory=list)  # with its stamps, which may fall anywhere
    head: PageFurniture = field(default_factory=PageFurniture)
    foot: PageFurniture = field(default_factory=PageFurniture)
    strays: list[ClassifiedLine] = field(
        default_factory=list
    )  # symbols after the footer: this page's, or the next one's
    has_text: bool = False

    @property
    def frame(self) -> PageFurniture:
        return self.head | self.foot

    @property
    def label(self) -> SheetLabel | None:
        return self.head.label or self.foot.label

    @property
    def dated_twice(self) -> bool:
        """Whether it has two different sets of dates.

        Other dates above the text than below it: these are two pages, and the first one's footer came early.
        """
        above, below = self.head.dates, self.foot.dates
        return any(value and below.get(name, "") not in ("", value) for name, value in above.items())

    def read_furniture(self, whole: bool) -> None:
        """Read the label and dates from all the lines together. `whole`: header and footer are surely one sheet's."""
        for frame in (self.head, self.foot):
            frame.lines = [line for line in with_boxes_joined(frame.lines) if not _LATER_HISTORY.match(line)]
            frame.label, frame.cancels = read_label(frame.lines)
            frame.dates = read_dates(frame.lines)
        if whole:
            lines = [*self.head.lines, "", *(line for line in self.foot.lines if not line_kinds.is_authority(line))]
            labeled = self.foot if self.foot.label and not self.head.label else self.head
            if self.head.lines and self.foot.label:
                labeled.label, labeled.cancels = read_label(lines)

    def take_in(self, following: "ParsedPage") -> None:
        """Become one page with the one that follows."""
        self.body += self.strays + following.body
        self.foot, self.strays = self.foot | following.frame, following.strays


def split_pages(parts: list[ClassifiedLine], fixed_pages: bool = False) -> tuple[list[ParsedPage], bool]:
    """The pages, and whether form feeds separate them all, so that none need be split further."""
    breaks = sum(part.role is LineRole.BREAK for part in parts)
    footers = sum(part.fields is not None and "issued" in part.fields.dates for part in parts)
    labels = sum(part.names_sheet for part in parts if part.fields)
    paged = fixed_pages or (breaks > 0 and breaks + 1 >= 0.8 * max(footers, labels / 2, 2))
    gatherer = _Gatherer(paged, fixed_pages, *_arrangement(parts))
    for part in parts:
        gatherer.add(part)
    pages: list[ParsedPage] = []
    for page in gatherer.pages:
        page.read_furniture(whole=paged)
        if pages and PrintedFlag.RUNS_ON in page.foot.notices:
            pages[-1].body += [part for part in page.body if part.role is not LineRole.STAMP]
        elif page.body or page.frame.printed:
            pages.append(page)
    return pages, paged


def _arrangement(parts: list[ClassifiedLine]) -> tuple[bool, bool]:
    """Whether labels, and whether dates, stand at the top of the page."""
    order = "".join(
        "b" if part.role is LineRole.BODY else "L" * part.names_sheet + "D" * part.gives_dates for part in parts
    )
    labels_at_top = "L" in order.partition("b")[0] or "L" not in order.rpartition("b")[2]
    follow_labels = labels_at_top and 2 * order.count("LD") > order.count("L") - order.count("LL")
    return labels_at_top, "D" in order.partition("b")[0] or follow_labels


class _Gatherer:
    def __init__(self, paged: bool, fixed_pages: bool, labels_at_top: bool, dates_at_top: bool) -> None:
        self.fixed_pages = fixed_pages
        self.paged, self.labels_at_top, self.dates_at_top = paged, labels_at_top, dates_at_top
        self.page = ParsedPage()
        self.pages = [self.page]
        self.ended = False  # the footer has been reached

    @property
    def frame(self) -> PageFurniture:
        return self.page.foot if self.page.has_text else self.page.head

    def add(self, part: ClassifiedLine) -> None:
        match part.role:
            case LineRole.BREAK:
                self._turn(always=True)
            case LineRole.BODY:
                if self.ended and not (part.line.footnote or part.text.startswith("*") or moves_in(part.text)):
                    self._turn()
                self.page.body.append(part)
                self.page.has_text = True
            case LineRole.MARK:
                # Below the footer a symbol stands beside no blank line of the text, so it gets no line of its own.
                symbol = replace(part, line=replace(part.line, indent=0)) if self.ended else part
                (self.page.strays if self.ended and not self.paged else self.page.body).append(symbol)
            case LineRole.STAMP:
                self.page.body.append(part)
            case LineRole.NOTICE:
                self.frame.notices += tuple(filter(None, [read_flag(part.text)]))
            case _:
                self._add_furniture(part)

    def _add_furniture(self, part: ClassifiedLine) -> None:
        heads = part.role is LineRole.MASTHEAD or (
            part.role is LineRole.BANNER and (self.labels_at_top or self.dates_at_top)
        )
        if heads and self.page.has_text:
            self._turn()
        words = self._add_fields(part.fields, part.line.zone is not None) if part.fields else part.text
        frame = self.frame
        frame.printed.append(" ".join(part.text.split()))
        frame.lines.append(part.text)
        if part.line.doubt:
            frame.doubts += (part.line.doubt,)
        frame.section = frame.section or line_kinds.section_named(words)
        if part.line.margin:
            self.page.body.append(
                replace(part, role=LineRole.MARK, text="", line=replace(part.line, text="", indent=0))
            )
        cells = [cell for cell in words.split("\t") if cell.strip() and not _is_bookkeeping(cell)]
        if part.role is LineRole.ISSUER or (part.role is not LineRole.FIELDS and line_kinds.names_an_issuer(words)):
            frame.issuer += [" ".join(" ".join(cells).split())] if cells else []
        else:
            frame.banner += cells

    def _add_fields(self, fields: HeaderFields, zoned: bool) -> str:
        """Notes the line's fields only to tell where the next page begins. Returns its other words."""
        page, frame, label = self.page, self.frame, fields.label
        if label and frame.label and frame.cancels and frame.cancels.unfinished:
            frame.cancels, label = CancelsClause(label.revision, frame.cancels.verb, False), None
        opens = (label and self.labels_at_top) or (fields.dates and self.dates_at_top)
        is_inner_page = label and any(term.of_total for term in label.terms) and not page.has_text
        if (
            label
            and page.label
            and label.number != page.label.number
            and label.revision is not None
            and not is_inner_page
        ):
            self._turn(always=not (self.fixed_pages or (zoned and self.paged)))
        elif (opens and page.has_text) or any(frame.dates.get(name) for name in fields.dates):
            self._turn()
        frame = self.frame
        frame.label, frame.cancels = frame.label or label, frame.cancels or fields.cancels
        frame.dates |= {name: value for name, value in fields.dates.items() if not frame.dates.get(name)}
        if issuer := " ".join(cell for cell in (fields.issuer or "").split("\t") if not _is_bookkeeping(cell)):
            frame.issuer.append(issuer)
        self.ended = self.ended or self.page.has_text
        return fields.rest

    def _turn(self, always: bool = False) -> None:
        if always or not self.paged:
            self.page = ParsedPage()
            self.pages.append(self.page)
            self.ended = False


def _is_bookkeeping(cell: str) -> bool:
    """A date, a revision or the number of an order: no part of the carrier's or the issuer's name."""
    return bool(dates_alone(cell) or line_kinds.is_authority(cell)) or revision_alone(cell) is not None
