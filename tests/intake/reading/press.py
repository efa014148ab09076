"""The specimen's pages drawn as PDF, in house styles that have little in common."""

import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from io import BytesIO
from itertools import groupby

from reportlab.lib.utils import simpleSplit
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from apps.looseleaf.front_matter.check_sheet_text import opens_with_an_entry
from apps.looseleaf.outline.markers import MarkerForm, read_marker

BOLD = {"Times-Roman": "Times-Bold", "Helvetica": "Helvetica-Bold", "Courier": "Courier-Bold"}
STAMP = ("Idaho Public Utilities Commission", "ACCEPTED FOR FILING", "NOV 1 2019", "Boise, Idaho")


@dataclass(frozen=True)
class Press:
    font: str = "Times-Roman"
    size: float = 11
    leading: float = 1.2  # ems
    space: float = 1.0  # between paragraphs, in lines
    paper: tuple[float, float] = (612, 792)
    hang: float = 44  # points; 0: a paragraph's number is followed by a space
    first_line: float = 0
    justified: bool = False
    boxed: bool = False
    ruled: bool = False
    leaders: str = ""
    loose_dollars: bool = False
    symbol: str = "({})"
    piecemeal: bool = False  # each letter is drawn on its own
    doubled: bool = False  # bold is made by drawing twice
    footer_follows: bool = False
    turn: int = 0  # the page is drawn turned by this much
    rotate: bool = False  # and /Rotate turns it back
    offset: float = 0  # of the crop box
    extra: Callable[[Canvas], None] | None = None  # drawn over each page


def as_pdf(pages, press=None, *, before=(), after=(), **options):
    """`before` and `after` are loose pages: the lines of each, or a function that draws it."""
    press, file = press or Press(), BytesIO()
    canvas = Canvas(file, press.paper, **options)
    for page in (*before, *pages, *after):
        _set_paper(canvas, press)
        if callable(page):
            page(canvas)
        elif isinstance(page, list):
            for index, line in enumerate(page):
                canvas.drawString(72, press.paper[1] - 72 - 16 * index, line)
        else:
            Sheet(canvas, press).draw(page)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def converted_to_pdf(word_files, folder):
    """By name, all in one run of LibreOffice."""
    for name, data in word_files.items():
        (folder / f"{name}.docx").write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", *folder.glob("*.docx")]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return {name: (folder / f"{name}.pdf").read_bytes() for name in word_files}


def stamp(x, y, angle=0, lines=STAMP):
    def draw(canvas):
        canvas.saveState()
        canvas.translate(x, y)
        canvas.rotate(angle)
        canvas.setFillColorRGB(0.7, 0, 0)
        canvas.setFont("Helvetica-Bold", 9)
        for index, line in enumerate(lines):
            canvas.drawCentredString(0, -12 * index, line)
        canvas.restoreState()

    return draw


def _set_paper(canvas, press):
    width, height = press.paper
    size = (height, width) if press.turn % 180 else (width, height)
    # ReportLab swaps the sides of a page that it is told to rotate.
    canvas.setPageSize([side + 2 * press.offset for side in (press.paper if press.rotate else size)])
    canvas.setPageRotation(press.turn if press.rotate else 0)
    if press.offset:
        canvas.setCropBox((press.offset, press.offset, size[0] + press.offset, size[1] + press.offset))
        canvas.drawString(2, 2, "Proof 7")
    canvas.translate(size[0] / 2 + press.offset, size[1] / 2 + press.offset)
    canvas.rotate(press.turn)
    canvas.translate(-width / 2, -height / 2)


class Sheet:
    def __init__(self, canvas, press):
        self.canvas, self.press = canvas, press
        self.left, self.right, self.margin = 60, press.paper[0] - 100, press.paper[0] - 72
        self.line = press.size * press.leading
        self.y = press.paper[1] - 50

    def draw(self, page):
        press = self.press
        self.furniture(page.header)
        self.y -= self.line * press.space
        for is_table, lines in groupby(page.body.lines, lambda line: line.is_row):
            for block in [list(lines)] if is_table else lines:
                self.table(block) if is_table else self.paragraph(block)
                self.y -= self.line * press.space
        self.y = self.y - self.line if press.footer_follows else 50 + len(page.footer) * press.size * 1.2
        self.furniture(page.footer)
        if press.boxed:
            self.canvas.rect(48, 36, press.paper[0] - 84, press.paper[1] - 66)
            self.canvas.line(self.margin - 10, 36, self.margin - 10, press.paper[1] - 30)
        if press.extra:
            press.extra(self.canvas)

    def width(self, text):
        return stringWidth(text, self.press.font, self.press.size)

    def write(self, x, text, *, bold=False, spacing=0):
        press = self.press
        self.canvas.setFont(BOLD[press.font] if bold and not press.doubled else press.font, press.size)
        for shift in (0, 0.3) if bold and press.doubled else (0,):
            if not press.piecemeal:
                self.canvas.drawString(x + shift, self.y, text, wordSpace=spacing)
            for index, letter in enumerate(text if press.piecemeal else ""):
                if letter != " ":
                    before = text[:index]
                    self.canvas.drawString(x + shift + self.width(before) + spacing * before.count(" "), self.y, letter)

    def furniture(self, rows):
        for left, right in rows:
            self.write(self.left, left)
            self.write(self.margin - 14 - self.width(right), right)
            self.y -= self.press.size * 1.2

    def symbols(self, line):
        self.write(self.margin, "".join(map(self.press.symbol.format, line.margin)))

    def paragraph(self, line):
        press, text, left = self.press, line.text, self.left
        self.symbols(line)
        marker = read_marker(text)
        if text.split("(")[0].isupper():
            self.write((self.left + self.right - self.width(text)) / 2, text, bold=not press.piecemeal)
            self.y -= self.line
            return
        if press.hang and marker and marker.form in (MarkerForm.IN_FULL, MarkerForm.ITEM):
            self.write(left, marker.printed)
            text, left = marker.rest, left + press.hang
        indent = 0 if marker else press.first_line
        while text:
            room = self.right - left - indent
            piece = simpleSplit(text, press.font, press.size, room)[0]
            text = text[len(piece) :].lstrip()
            spacing = (room - self.width(piece)) / piece.count(" ") if press.justified and text else 0
            self.write(left + indent, piece, spacing=spacing)
            self.y, indent = self.y - self.line, 0

    def table(self, lines):
        press, count = self.press, max(len(line.cells) for line in lines)
        needs = [max(self.width("".join(line.cells[at : at + 1])) for line in lines) for at in range(count)]
        steps = [need + (self.right - self.left - sum(needs)) / count for need in needs]
        is_contents = lines[0].text.startswith("Section")
        for index, line in enumerate(lines):
            self.symbols(line)
            for column, cell in enumerate(line.cells):
                left, right = self.left + sum(steps[:column]) + 5, self.left + sum(steps[: column + 1]) - 5
                if press.loose_dollars and cell.startswith("$"):
                    self.write(left + 20, "$")
                    cell = cell[1:]
                flush = column and not opens_with_an_entry(line.text) and (is_contents or cell[-1:].isdigit())
                self.write(right - self.width(cell) if flush else left, cell, bold=not (index or is_contents))
                if press.ruled and not is_contents:
                    self.canvas.rect(left - 5, self.y - 0.4 * press.size, steps[column], self.line + 4)
            if press.leaders and is_contents:
                start = self.left + 5 + self.width(line.cells[0])
                room = self.right - 5 - self.width(line.cells[1]) - start
                self.write(start, press.leaders * int(room / self.width(press.leaders)))
            self.y -= self.line + 4 * press.ruled
