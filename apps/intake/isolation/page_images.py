"""The rendering of a source file's pages for staff. It runs in the subprocess, which alone loads PDFium and Pillow."""

from io import BytesIO

from apps.intake.reading import FileKind, Progress, Unreadable, kind_of
from apps.intake.reading.formats.archives import refuse_large_archive
from apps.intake.reading.formats.converting import FORMATS, convert, libreoffice
from apps.intake.reading.formats.limits import damaged, protected

WIDTH = 1100  # pixels
_TALLEST = 3 * WIDTH
_DPI = 150


def as_pdf(data: bytes, *, progress: Progress) -> tuple[bytes, list[str]] | None:
    kind = kind_of(data)
    if kind is FileKind.PICTURE:
        return _pictures_as_pdf(data, progress)
    if kind not in FORMATS or not libreoffice():
        return None
    if kind in (FileKind.WORD, FileKind.OPENDOCUMENT):
        refuse_large_archive(data)
    import pypdfium2

    pdf = convert(data, kind, "pdf")
    texts = []
    with pypdfium2.PdfDocument(pdf) as document:
        for number, page in enumerate(document, 1):
            texts.append(page.get_textpage().get_text_bounded().replace("\r\n", "\n"))
            page.close()
            progress(number, len(document))
    return pdf, texts


def as_png(pdf: bytes, number: int, *, progress: Progress) -> bytes:
    import pypdfium2

    try:
        with pypdfium2.PdfDocument(pdf) as document:
            if not 1 <= number <= len(document):
                raise Unreadable(f"The file has no page {number}: its last is page {len(document)}.")
            page = document[number - 1]
            width, height = page.get_size()
            picture = page.render(scale=min(WIDTH / width, _TALLEST / height)).to_pil()
            picture.save(png := BytesIO(), "PNG", compress_level=3)
    except pypdfium2.PdfiumError as error:
        raise (protected if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD else damaged)("PDF") from error
    return png.getvalue()


def _pictures_as_pdf(data: bytes, progress: Progress) -> tuple[bytes, list[str]]:
    import pypdfium2

    from apps.intake.reading.formats.pdf.pictures import Pictures

    pictures = Pictures(data)
    with pypdfium2.PdfDocument.new() as document:
        # A page at a time: given them all, Pillow would hold them all unpacked.
        for number, picture in enumerate(pictures.at(_DPI), 1):
            picture.save(page := BytesIO(), "PDF", resolution=_DPI)
            with pypdfium2.PdfDocument(page.getvalue()) as single:
                document.import_pages(single)
            progress(number, len(pictures))
        document.save(pdf := BytesIO())
    return pdf.getvalue(), [""] * len(pictures)
