"""The repair of what LibreOffice loses when it converts an RTF file, from the file itself."""

import re
from collections.abc import Sequence

from apps.intake.reading.formats.limits import Unreadable
from apps.intake.reading.formats.word.pages.sections import WordSection

_SECTION_END = re.compile(rb"(?<!\\)\\sect(?![a-z])")
_FIRST_PAGE = re.compile(rb"\\pgnstarts(\d{1,5})")
_OWN_FURNITURE = re.compile(rb"\\(?:header|footer|pgnrestart)[lrf]?(?![a-z])")


def restore_sections(sections: Sequence[WordSection], rich_text: bytes) -> None:
    """Restore page numbering from the RTF.

    LibreOffice numbers every restarted section from 1, and may run sections together, which loses their headers.
    """
    first, *rest = _SECTION_END.split(rich_text)
    if rest and not re.search(rb"\\(?:par|cell)", rest[-1]):
        rest.pop()
    written = [first, *(each for each in rest if b"\\sbknone" not in each and b"\\sbkcol" not in each)]
    found = [*sections[:1], *(each for each in sections[1:] if each.begins_a_page)]
    starts = [_FIRST_PAGE.findall(each)[-1:] if b"\\pgnrestart" in each else [] for each in written]
    if len(found) == len(written):
        for section, start in zip(found, starts, strict=True):
            if start:
                section.restart_at(int(start[0]))
    elif any(starts) or (len(found) < len(written) and any(map(_OWN_FURNITURE.search, written[1:]))):
        raise Unreadable(
            f"The RTF file has {len(written)} sections, but LibreOffice made {len(found)} of them, so sheets would "
            'get the wrong headers. Open it in Word, choose Save As and "Word Document (.docx)", and upload that.'
        )
