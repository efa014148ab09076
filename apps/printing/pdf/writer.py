"""The writer of one PDF from sheets and letters, with bookmarks. The same parts give the same bytes."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from io import BytesIO
from threading import Lock
from typing import Any

from reportlab import rl_config
from reportlab.pdfgen.canvas import Canvas

from apps.printing.blocks import SheetLayout
from apps.printing.pdf.drawing import draw
from apps.printing.pdf.fonts import font_name
from apps.printing.pdf.letters import LetterPages
from apps.printing.pdf.sheets import SheetPages
from apps.printing.pdf.strips import PAPER_HEIGHT, PAPER_WIDTH
from apps.printing.prose import Prose

rl_config.useA85 = 0  # armour for seven-bit mail: a quarter more bytes, and slow
_EMBEDDING = Lock()  # every document cuts its subset from the one open font


@dataclass(frozen=True, slots=True)
class PrintResult:
    """A written file, and anything in it that did not print as it should."""

    data: bytes
    problems: tuple[str, ...]


def write_pdf(
    parts: Iterable[SheetLayout | Prose],
    *,
    title: str,
    draft: bool = False,
    progress: Callable[[int], None] | None = None,
) -> PrintResult:
    """Write sheets and letters as one PDF. `progress` is told how many parts are done, after each."""
    options: dict[str, Any] = {"invariant": 1, "initialFontName": font_name(bold=False), "lang": "en-US"}
    canvas = Canvas(BytesIO(), (PAPER_WIDTH, PAPER_HEIGHT), **options)
    _describe(canvas, title)
    bookmarks = _Bookmarks(canvas)
    problems: list[str] = []
    done = 0
    for done, part in enumerate(parts, 1):
        made_up = SheetPages(part) if isinstance(part, SheetLayout) else LetterPages(part)
        bookmarks.add(part)
        for page in made_up.laid_pages:
            draw(canvas, page, draft=draft, coded_text=part.coded_text if isinstance(part, SheetLayout) else "")
        problems += made_up.problems()
        if progress:
            progress(done)
    if not done:  # no viewer opens a PDF without pages
        draw(canvas, [], draft=draft)
        problems.append("There is nothing to print, so the only page is blank.")
    with _EMBEDDING:
        return PrintResult(canvas.getpdfdata(), tuple(dict.fromkeys(problems)))


def _describe(canvas: Canvas, title: str) -> None:
    canvas.setTitle(_one_line(title))
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("tariffsite")
    canvas.showOutline()


class _Bookmarks:
    """Each sheet stands under the section that it opens in."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.section: str | None = None
        self.count = 0

    def add(self, part: SheetLayout | Prose) -> None:
        name, sections = (part.label, part.sections) if isinstance(part, SheetLayout) else (part.title, ())
        if sections and sections[0] != self.section:
            self._mark(sections[0], 0)
        self._mark(name, 1 if sections else 0)
        for section in sections[1:]:
            self._mark(section, 0)
        self.section = sections[-1] if sections else None

    def _mark(self, name: str, level: int) -> None:
        self.count += 1
        self.canvas.bookmarkPage(f"b{self.count}")
        self.canvas.addOutlineEntry(_one_line(name) or "Untitled", f"b{self.count}", level, closed=True)


def _one_line(text: str) -> str:
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())
