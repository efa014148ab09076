"""The reader, which turns an uploaded file into an Edition in stages. Nothing here imports Django.

kind of file -> lines -> margin symbols -> header, footer and stamps -> pages -> sheet numbers -> Edition
"""

from dataclasses import replace

from apps.intake.reading.assembly import Reading, SheetSource, assemble
from apps.intake.reading.formats.archives import refuse_large_archive
from apps.intake.reading.formats.kinds import FileKind, kind_of
from apps.intake.reading.formats.limits import MAX_BYTES, Unreadable, refuse_large_file
from apps.intake.reading.formats.text import text_lines
from apps.intake.reading.formats.text.decoding import decode
from apps.intake.reading.pagination.cover_letters import without_leading_letter
from apps.intake.reading.source import Extract, Progress
from apps.looseleaf.memo import gc_paused

__all__ = ["MAX_BYTES", "FileKind", "Progress", "Reading", "SheetSource", "Unreadable", "kind_of", "read_tariff"]


@gc_paused()
def read_tariff(
    data: bytes, *, commission: str | None = None, loose: bool = False, progress: Progress | None = None
) -> Reading:
    """Read a file in this process. Raises `Unreadable`, with the cause, for anything that is not a tariff.

    A hostile PDF or picture can crash the process: read what users send with `isolation.read_in_subprocess`.
    """
    refuse_large_file(len(data))
    return assemble(_extract(data, kind_of(data), progress), commission, loose=loose)


def _extract(data: bytes, kind: FileKind, progress: Progress | None) -> Extract:
    # Each reader is imported when it is wanted: loading them all takes longer than reading a text file.
    if kind is FileKind.TEXT:
        return without_leading_letter(text_lines.text_lines(decode(data)))
    if kind is FileKind.PDF:
        from apps.intake.reading.formats.pdf.pdf import pdf_extract

        return pdf_extract(data, progress)
    if kind is FileKind.PICTURE:
        from apps.intake.reading.formats.pdf.ocr import picture_extract

        return picture_extract(data, progress)
    if kind in (FileKind.WORD, FileKind.OPENDOCUMENT):
        refuse_large_archive(data)
    from apps.intake.reading.formats.word import word_extract

    if kind is FileKind.WORD:
        return word_extract(data, progress)
    from apps.intake.reading.formats.converting import conversion_note, convert

    refuse_large_archive(converted := convert(data, kind, "docx"))
    extract = word_extract(converted, progress, rich_text=data if kind is FileKind.RTF else b"")
    return replace(extract, notes=(conversion_note(kind), *extract.notes))
