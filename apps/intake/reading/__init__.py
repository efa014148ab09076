"""From an uploaded file to an Edition, in stages. Nothing here imports Django.

decode -> lines -> margin symbols -> header, footer and stamps -> pages -> sheet numbers -> Edition
"""

from apps.intake.reading.assembly import Reading, Source, assemble
from apps.intake.reading.decoding import decode
from apps.intake.reading.limits import MAX_BYTES, Unreadable, refuse_large_file
from apps.intake.reading.source import Extract, Progress
from apps.intake.reading.text_lines import text_lines
from apps.looseleaf.memory import collector_paused

__all__ = ["MAX_BYTES", "Reading", "Source", "Unreadable", "read_tariff"]


@collector_paused()
def read_tariff(
    data: bytes, *, commission: str | None = None, loose: bool = False, progress: Progress | None = None
) -> Reading:
    """Read a text or Markdown file. Raises `Unreadable`, with the cause, for anything that is not a tariff."""
    refuse_large_file(len(data))
    return assemble(Extract(text_lines(decode(data))), commission, loose=loose)
