"""The value type of a classified line: body, header, footer or stamp."""

from dataclasses import dataclass
from enum import Enum, auto

from apps.intake.reading.furniture import line_kinds
from apps.intake.reading.furniture.line_kinds import HeaderFields
from apps.intake.reading.source import SourceLine
from apps.looseleaf.front_matter.check_sheet_text import is_check_sheet_heading
from apps.looseleaf.outline.markers import MarkerForm, read_marker


class LineRole(Enum):
    BODY = auto()
    BREAK = auto()
    MARK = auto()  # margin symbols beside no text
    FIELDS = auto()
    BANNER = auto()  # the lines that lead up to a header's fields
    MASTHEAD = auto()  # the carrier and designation atop a page whose label is elsewhere, or lost
    ISSUER = auto()  # the lines that follow "Issued by"
    TRAILER = auto()  # whatever else follows fields: a file code, the designation
    STAMP = auto()
    NOTICE = auto()  # what our own print says of the sheet


@dataclass(slots=True)
class ClassifiedLine:
    """A line that is not blank, and the role that it plays."""

    line: SourceLine
    role: LineRole
    text: str
    after_gap: bool
    after_rule: bool
    fields: HeaderFields | None = None

    @property
    def names_sheet(self) -> bool:
        return self.fields is not None and self.fields.label is not None

    @property
    def gives_dates(self) -> bool:
        return self.fields is not None and bool(self.fields.dates)


def is_free(parts: list[ClassifiedLine], index: int) -> bool:
    """Whether the line is still body, and is not plainly a heading or paragraph of the tariff."""
    if not 0 <= index < len(parts) or parts[index].role is not LineRole.BODY or parts[index].line.footnote:
        return False
    marker = read_marker(parts[index].text)
    is_numbered = marker is not None and marker.form in (MarkerForm.IN_FULL, MarkerForm.SECTION) and bool(marker.rest)
    return not (
        (is_numbered and not line_kinds.section_named(parts[index].text)) or is_check_sheet_heading(parts[index].text)
    )
