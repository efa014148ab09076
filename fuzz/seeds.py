"""Where each target starts: a few pages at a time of the samples, and of what the tests' builders make."""

import json
import re
from collections.abc import Iterator
from dataclasses import astuple

import pypdfium2

from apps.intake.reading import read_tariff
from apps.intake.reading.formats.pdf.pdf_page import read_page
from apps.printing.editable.excel import write_table
from apps.printing.editable.nodes import TableNode, as_json
from apps.printing.editable.opening import open_sheet
from tests.builders import sample
from tests.intake.reading import other_files, specimen
from tests.intake.reading.formats.test_pdf_styles import PRESSES, STYLES
from tests.intake.reading.house_styles import house_style
from tests.intake.reading.press import as_pdf
from tests.intake.reading.word_files import unzipped
from tests.intake.reading.word_ways import WAYS
from tests.intake.reading.writers import as_markdown, as_text
from tests.pricing import tariffs
from tests.pricing.test_call_files import SAVED
from tests.printing.test_layout_codes import EDITION, RULES, TITLE

SAMPLES = [sample(state).read_bytes() for state in ("fl", "id", "mo", "ri")]


def text() -> Iterator[bytes]:
    for data in SAMPLES:
        yield from (data[start : start + 3000] for start in range(0, len(data), 3000))
    for style in STYLES.values():
        yield from (write(specimen.pages(style)).encode() for write in (as_text, as_markdown))
    yield from (as_text(specimen.pages(house_style(seed).style)[-5:]).encode() for seed in range(20))


def sheet() -> Iterator[bytes]:
    for data in SAMPLES:
        for each in read_tariff(data).edition.sheets:
            yield "\f".join([each.text, each.text.replace("5", "7"), each.text[-200:]]).encode()
    yield "\f".join([TITLE, RULES, TITLE]).encode()


def document() -> Iterator[bytes]:
    yield from (json.dumps(as_json(open_sheet(EDITION, each))).encode() for each in EDITION.sheets)


def workbook() -> Iterator[bytes]:
    for node in open_sheet(EDITION, EDITION.sheets[1]):
        if isinstance(node, TableNode):
            parts = unzipped(write_table(node)).items()
            yield "\0".join(f"{name}\0{xml}" for name, xml in parts if "theme" not in name).encode()


def header() -> Iterator[bytes]:
    for seed in range(60):
        page = specimen.pages(house_style(seed).style)[-2]
        yield "\n".join("\t".join(filter(None, row)) for row in (*page.header[1:], *page.footer)).encode()


def letter() -> Iterator[bytes]:
    yield (
        b"Acme Telephone, Inc.\nMay 1, 2001\nRe: Advice No. 2001-01, Docket No. T-01-7\n"
        b'Acme Telephone, Inc. ("ATI"), formerly Acme Corp., asks you to write to help@acme.com.\nSincerely,'
    )


def word() -> Iterator[bytes]:
    for build in WAYS.values():
        yield "\0".join(f"{name}\0{xml}" for name, xml in unzipped(build(specimen.pages()[-3:-1])).items()).encode()


def boxes() -> Iterator[bytes]:
    for data in _printed():
        pages = [read_page(page, 1)[0] for page in pypdfium2.PdfDocument(data)]
        yield json.dumps([[[*map(astuple, p.words)], [*map(astuple, p.strokes)], False] for p in pages]).encode()


def pdf() -> Iterator[bytes]:
    for data in _printed():
        yield b"\f".join(re.findall(rb"\nstream\n(.*?)endstream", data, re.DOTALL))


def plan() -> Iterator[bytes]:
    yield f"{tariffs.RULES}\f{tariffs.RATES}".encode()
    for data in SAMPLES:
        yield "\f".join(each.text for each in read_tariff(data).edition.sheets[-3:]).encode()


def calls() -> Iterator[bytes]:
    yield from (each.encode() if isinstance(each, str) else each for each in SAVED.values())


def closed_days() -> Iterator[bytes]:
    yield b"Leap: February 29\nMemorial Day: last Monday of May\nSnow: January 7, 2027\nYear's end: December 31"
    yield b"Election Day: Tuesday after first Monday of November in even years\nFriday after December 31"


def kind() -> Iterator[bytes]:
    yield from (other_files.compound(name, b"\xec\xa5" * 6) for name in ("WordDocument", "EncryptedPackage", "Book"))
    yield other_files.zipped({"mimetype": "application/vnd.oasis.opendocument.text", "META-INF/manifest.xml": "<a/>"})
    yield other_files.zipped({"[Content_Types].xml": "<a/>", "word/document.xml": "<a/>"})
    yield from (b"{\\rtf1 Page 1\\par}", b"\xffWPC" + bytes(12), b"Sent\n%PDF-1.4\n1 0 obj", b"\x89PNG")


def _printed() -> Iterator[bytes]:
    styles = list(STYLES.values())
    for index, press in enumerate(PRESSES.values()):
        pages = specimen.pages(styles[index % len(styles)])
        yield as_pdf([pages[1 + index % 2], pages[-2]], press, pageCompression=0)
