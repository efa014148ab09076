"""Sound containers round fuzzed content, so that the time goes on our code and not on ZIP's or PDFium's."""

import re
from io import BytesIO
from zipfile import ZipFile

from reportlab.pdfgen.canvas import Canvas

FONTS = ("Helvetica", "Times-Roman", "Times-Bold", "Helvetica-Bold", "Courier")  # /F1 to /F5


def word_file_of(data: bytes) -> bytes:
    """From the name and the XML of each part, with a NUL between each and the next."""
    pieces = data.split(b"\0")
    with ZipFile(file := BytesIO(), "w") as archive:
        for name, xml in zip(pieces[::2], pieces[1::2], strict=False):
            archive.writestr(name.decode(), xml)
    return file.getvalue()


def pdf_of(data: bytes) -> bytes:
    """From the content stream of each page, with a form feed between each and the next."""
    canvas = Canvas(BytesIO(), (612, 792), pageCompression=0, invariant=1)
    for stream in data.split(b"\f"):
        for font in FONTS:
            canvas.setFont(font, 11)
        canvas.addLiteral(re.sub(rb"[^\t\n\r -~]", b"", stream).decode())  # ReportLab refuses other characters
        canvas.showPage()
    return canvas.getpdfdata()
