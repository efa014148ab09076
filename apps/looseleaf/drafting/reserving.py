"""The text of an emptied sheet, which stays in the tariff as "Reserved for Future Use"."""

from apps.looseleaf.edition import Edition
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.sheets import Sheet

RESERVED = "Reserved for Future Use"


def reserved_text(edition: Edition, sheet: Sheet) -> str:
    """A reserved sheet's text. It keeps the running headings, and each number whose loss would leave a gap."""
    outline = edition.outline
    elsewhere = [other.number for other in outline.paragraphs if other.sheet != sheet and not other.continued]
    parents = {ancestor for number in elsewhere for ancestor in number.parent.lineage}
    lines: list[str] = []
    reserved = False
    for paragraph in outline.on(sheet):
        line = sheet.body.lines[paragraph.line].unmarked()
        goes_on = paragraph.number in parents
        if (paragraph.continued or goes_on) and paragraph.is_heading:
            lines.append(line.text)
        elif not paragraph.continued and (paragraph.in_full or goes_on or paragraph.number.parent in parents):
            marker = read_marker(line.plain)
            is_section = marker is not None and marker.form in (MarkerForm.SECTION, MarkerForm.BARE)
            title = RESERVED.upper() if is_section else RESERVED
            lines.append(
                f"{paragraph.marker.strip()}{' -' if marker and marker.form is MarkerForm.SECTION else ''} {title}"
            )
            reserved = True
    return "\n\n".join(lines if reserved else [*lines, RESERVED])
