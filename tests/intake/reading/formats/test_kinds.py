"""A file's kind is told from its content, and a kind that cannot be read is refused by name."""

import struct
import zlib

import pytest
from PIL import Image

from apps.intake.reading import FileKind, Unreadable, kind_of, read_tariff
from apps.intake.reading.formats import limits
from tests.intake.reading.other_files import compound, saved, zipped

TYPES = {"[Content_Types].xml": ""}
WORD = zipped(TYPES | {"word/document.xml": "<w/>" * 1000})
ODT = {"mimetype": "application/vnd.oasis.opendocument.text"}
PAGE = Image.effect_noise((85, 110), 50)
TIFF = saved(PAGE, "TIFF", save_all=True, append_images=[PAGE, PAGE], compression="tiff_lzw")
KINDS = [
    (b"Original Page 1", FileKind.TEXT),
    (b"PK Telephone files this as %PDF-1.4 too.", FileKind.TEXT),
    (b"BMI Telecom, Inc.", FileKind.TEXT),
    (b"%PDF-1.7\n", FileKind.PDF),
    (b"Content-Type: application/pdf\r\n\r\n%PDF-1.4\n%\xe2\xe3\n1 0 obj", FileKind.PDF),
    (WORD, FileKind.WORD),
    (zipped(ODT), FileKind.OPENDOCUMENT),
    (compound("WordDocument", bytes(12)), FileKind.OLD_WORD),
    (rb"{\rtf1 a brace \{ and a backslash \\}", FileKind.RTF),
    (b"\xffWPC" + bytes(12), FileKind.WORDPERFECT),
    *((saved(PAGE, form), FileKind.PICTURE) for form in ("PNG", "JPEG", "TIFF")),
]


@pytest.mark.parametrize(("data", "kind"), KINDS, ids=[kind for _, kind in KINDS])
def test_the_kind(data, kind):
    assert kind_of(data) is kind


def with_field(archive, offset, form, value):
    """The archive, with a field of its last part's directory entry changed."""
    struct.pack_into(form, changed := bytearray(archive), archive.rindex(b"PK\x01\x02") + offset, value)
    return bytes(changed)


def png_claiming(width, height):
    png = saved(PAGE, "PNG")
    header = b"IHDR" + struct.pack(">II", width, height) + png[24:29]
    return png[:12] + header + struct.pack(">I", zlib.crc32(header)) + png[33:]


REFUSED = {
    "xlsx": (zipped(TYPES | {"xl/workbook.xml": ""}), "is a spreadsheet"),
    "ods": (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "is a spreadsheet"),
    "xls": (compound("Workbook"), "is a spreadsheet"),
    "pptx": (zipped(TYPES | {"ppt/presentation.xml": ""}), "is a slide presentation"),
    "zip": (zipped({"word/tariff.pdf": "%PDF-"}), "is a ZIP archive. Unpack it"),
    "gzip": (b"\x1f\x8b\x08", "compressed archive"),
    "gif": (saved(PAGE, "GIF"), "not PNG, JPEG or TIFF"),
    "e-mail": (compound("__properties_version1.0"), "Save its attachment"),
    "locked docx": (compound("EncryptedPackage"), "protected by a password"),
    "locked doc": (compound("WordDocument", bytes(11) + b"\x01"), "protected by a password"),
    "locked odt": (zipped(ODT | {"META-INF/manifest.xml": "<manifest:encryption-data/>"}), "protected by a password"),
    "locked wpd": (b"\xffWPC" + bytes(8) + b"\x12\x34\0\0", "protected by a password"),
    "locked zip": (with_field(WORD, 8, "<H", 1), "protected by a password"),
    "cut docx": (WORD[:-30], "cut off or damaged"),
    "spoilt docx": (with_field(WORD, 16, "<I", 0), "cut off or damaged"),
    "cut doc": (compound("WordDocument", bytes(12))[:3000], "cut off or damaged"),
    "cut rtf": (rb"{\rtf1 {\b Original Page 1}", "cut off or damaged"),
    "cut jpeg": (saved(PAGE, "JPEG")[:2000], "cut off or damaged"),
    "cut tiff": (TIFF[: len(TIFF) // 2], "cut off or damaged"),
    "many parts": (WORD + b"PK\x01\x02" * limits.MAX_ARCHIVE_PARTS, "limit of 50,000 parts"),
    "large picture": (png_claiming(9000, 9000), "limit of 80 million pixels"),
    "giant picture": (png_claiming(90_000, 90_000), "limit of 80 million pixels"),
    "endless strip": (png_claiming(10, 90_000), "limit of 80 million pixels"),
}


@pytest.mark.parametrize(("data", "cause"), REFUSED.values(), ids=REFUSED)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(Unreadable, match=cause):
        read_tariff(data)


@pytest.mark.parametrize("parts", [TYPES | {"word/document.xml": ""}, ODT], ids=["docx", "odt"])
def test_an_archive_is_measured_by_unpacking_it_whatever_it_declares(monkeypatch, parts):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2 << 20)
    honest = zipped(parts | {"padding": bytes(3 << 20)})
    for archive in (honest, with_field(honest, 24, "<I", 10)):
        with pytest.raises(Unreadable, match="unpacks to more than the limit of 2 MB"):
            read_tariff(archive)
