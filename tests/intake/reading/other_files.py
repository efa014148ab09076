"""Files of every kind, made for the tests."""

import struct
import subprocess
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import pypdfium2

from apps.intake.reading import read_tariff
from apps.printing.editions import lay_out_edition
from apps.printing.pdf import write_pdf
from apps.printing.word import write_word
from tests.intake.reading.specimen import pages
from tests.intake.reading.writers import as_text
from tests.support.processes import program


def specimen():
    return read_tariff(as_text(pages()).encode()).edition


def as_pdf(edition):
    return write_pdf(lay_out_edition(edition), title="Tariff").data


def as_word(edition):
    return write_word(lay_out_edition(edition), title="Tariff")


def saved_as(suffix, data, folder, source="docx"):
    (path := folder / f"tariff.{source}").write_bytes(data)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program("soffice"), profile, "--headless", "--convert-to", suffix, "--outdir", folder, path]
    subprocess.run(command, check=True, capture_output=True)
    return path.with_suffix(f".{suffix}").read_bytes()


def photocopy(pdf, index, dpi=200):
    return pypdfium2.PdfDocument(pdf)[index].render(scale=dpi / 72).to_pil().convert("L")


def saved(picture, form, **options):
    picture.save(file := BytesIO(), form, **options)
    return file.getvalue()


def zipped(parts):
    with ZipFile(file := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def compound(stream, content=b""):
    """The least of Microsoft's compound files: a header, then the allocation table, directory and stream."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF

    def entry(name, kind, child, start, size):
        spelled = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBB3I36xIQ", spelled, len(spelled), kind, 1, free, free, child, start, size)

    header = struct.pack(
        "<8s16x5H6x10I", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0, 0
    )
    table = struct.pack("<10I", 0xFFFFFFFD, end, *range(3, 10), end)
    directory = entry("Root Entry", 5, 1, end, 0) + entry(stream, 2, free, 2, 4096)
    return header.ljust(512, b"\xff") + table.ljust(512, b"\xff") + directory.ljust(512, b"\0") + content.ljust(4096)
