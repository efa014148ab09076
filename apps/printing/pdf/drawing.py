"""The drawing of laid-out pages on reportlab's canvas, in reading order. Text is never read as markup."""

from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.textobject import PDFTextObject

from apps.looseleaf.text.codes import PDF_TAG
from apps.printing.pdf.fonts import ems, font_name
from apps.printing.pdf.lines import plain_line
from apps.printing.pdf.strips import LEFT, PAPER_HEIGHT, RIGHT, SYMBOL_CENTER, HorizontalRule, PlacedStrips, PrintedLine
from apps.printing.words import RedlineEdit

BASELINE = 0.92  # ems below the top of a line
UNDERLINE = -0.13  # ems above the baseline
DRAFT_SIZE, DRAFT_TOP = 14, 20  # in the top margin, where no reader takes it for the sheet's own words

_BLACK = (0.0, 0.0, 0.0)
_COLOR = {None: _BLACK, RedlineEdit.STRUCK: (0.65, 0.0, 0.0), RedlineEdit.INSERTED: (0.0, 0.15, 0.6)}
_STROKE = {RedlineEdit.STRUCK: 0.27, RedlineEdit.INSERTED: UNDERLINE}


def draw(canvas: Canvas, page: PlacedStrips, *, draft: bool, coded_text: str = "") -> None:
    """Draw one page. Its `coded_text` is stored with its words, since a reader cannot tell a layout from its look."""
    pen = _Pen(canvas)
    if draft:
        pen.draft_mark()
    for top, strips in page:
        for strip in strips:
            top += strip.space
            for slug in strip.slugs:
                pen.write(slug, top)
            for rule in strip.rules:
                pen.rule(rule, top)
            for start, end in strip.bars:
                pen.bar(top + start, top + end)
            for x in strip.uprights:
                canvas.line(x, PAPER_HEIGHT - top, x, PAPER_HEIGHT - top - strip.height)
            top += strip.height
    pen.finish(coded_text)


class _Pen:
    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.text: PDFTextObject = canvas.beginText()
        self.font: tuple[bool, bool, float] | None = None
        self.color = _BLACK
        self.bars: list[tuple[float, float]] = []
        canvas.setLineWidth(0.6)

    def write(self, slug: PrintedLine, top: float) -> None:
        x, y, size = slug.x, PAPER_HEIGHT - top - slug.depth - slug.size * BASELINE, slug.size
        self.text.setTextOrigin(x, y)
        for index, (words, bold, edit, italic, underline) in enumerate(slug.line, 1):
            if self.font != (bold, italic, size):
                self.font = bold, italic, size
                self.text.setFont(font_name(bold, italic), size)
            if self.color != _COLOR[edit]:
                self.color = _COLOR[edit]
                self.text.setFillColorRGB(*self.color)
            # textOut measures its words again, which the last run can do without.
            (self.text.textOut if index < len(slug.line) else self.text.textLine)(words)
            end = x + ems(words, bold, italic) * size
            if underline:
                self.canvas.line(x, y + UNDERLINE * size, end, y + UNDERLINE * size)
            if edit:
                self.canvas.setStrokeColorRGB(*self.color)
                self.canvas.line(x, y + _STROKE[edit] * size, end, y + _STROKE[edit] * size)
                self.canvas.setStrokeColorRGB(*_BLACK)
            x = end

    def rule(self, rule: HorizontalRule, top: float) -> None:
        y = PAPER_HEIGHT - top - rule.depth
        if rule.dotted:
            self.canvas.setDash(0.8, 2.4)
        self.canvas.line(rule.right, y, rule.left, y)
        if rule.dotted:
            self.canvas.setDash()

    def bar(self, start: float, end: float) -> None:
        if self.bars and abs(self.bars[-1][1] - start) < 0.01:
            start = self.bars.pop()[0]
        if end > start:
            self.bars.append((start, end))

    def draft_mark(self) -> None:
        width = ems("DRAFT", True) * DRAFT_SIZE
        left = (LEFT + RIGHT - width) / 2
        self.write(PrintedLine(left, 0, DRAFT_SIZE, plain_line("DRAFT", bold=True)), DRAFT_TOP)
        self.canvas.rect(left - 8, PAPER_HEIGHT - DRAFT_TOP - DRAFT_SIZE - 3, width + 16, DRAFT_SIZE + 4)

    def finish(self, coded_text: str) -> None:
        if coded_text:
            self.canvas.addLiteral(f"/{PDF_TAG} <</Text <{coded_text.encode().hex()}>>> BDC")
        self.canvas.drawText(self.text)
        if coded_text:
            self.canvas.addLiteral("EMC")
        for start, end in self.bars:
            self.canvas.line(SYMBOL_CENTER, PAPER_HEIGHT - start, SYMBOL_CENTER, PAPER_HEIGHT - end)
        self.canvas.showPage()
