"""The Word writer of sheets and letters. Nothing here imports Django."""

from collections.abc import Callable, Iterable

from apps.printing.blocks import SheetLayout
from apps.printing.prose import Prose
from apps.printing.word.package import DocxWriter
from apps.printing.word.prose import prose_section
from apps.printing.word.sheets import sheet_section

__all__ = ["write_word"]


def write_word(
    parts: Iterable[SheetLayout | Prose],
    *,
    title: str,
    draft: bool = False,
    progress: Callable[[int], None] | None = None,
) -> bytes:
    """Write sheets and letters as one Word file.

    Each part is a section with its own header and footer. `progress` is told how many have been set.
    """
    package = DocxWriter(title)
    for done, part in enumerate(parts, 1):
        package.add(
            sheet_section(part, draft=draft) if isinstance(part, SheetLayout) else prose_section(part, draft=draft)
        )
        if progress:
            progress(done)
    return package.finish()
