"""Older word processors' files, through a real LibreOffice."""

import threading
from datetime import date
from http.server import BaseHTTPRequestHandler, HTTPServer
from io import BytesIO
from zipfile import ZipFile

import docx
import pytest
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from PIL import Image

from apps.intake.isolation import pages_of
from apps.intake.reading import FileKind, Unreadable, read_tariff
from apps.intake.reading.formats import limits
from apps.intake.reading.formats.converting import convert
from tests.intake.reading.other_files import as_word, saved, saved_as, specimen, zipped
from tests.support.processes import has_ended, wait_for

pytestmark = pytest.mark.full

RTF = rb"{\rtf1 Original Page 1\par}"
WORDPERFECT = b"\xffWPC\x10\0\0\0\x01\x0a\0\0\0\0\0\0"  # the header of version 5, whose text follows it


@pytest.mark.parametrize(("suffix", "name"), [("doc", "old Word file"), ("odt", "OpenDocument")])
def test_it_is_converted_and_read_with_a_note(tmp_path, suffix, name):
    def facts(edition):
        return [(sheet.number, sheet.revision, sheet.effective, sheet.symbols) for sheet in edition.sheets]

    reading = read_tariff(saved_as(suffix, as_word(specimen()), tmp_path))
    assert facts(reading.edition) == facts(specimen())
    assert name in reading.notes[0]
    assert "LibreOffice converted it" in reading.notes[0]


def test_rich_text_is_converted_too():
    sheets = (
        rf"\sectd{{\header Original Page {number}\par}}{{\footer Issued: May 1, 2020\par}}Calls cost ${number}.25.\par"
        for number in (1, 2)
    )
    reading = read_tariff((r"{\rtf1 " + r"\sect".join(sheets) + "}").encode())
    read = [(str(sheet.number), sheet.issued, sheet.text) for sheet in reading.edition.sheets]
    assert read == [(number, date(2020, 5, 1), f"Calls cost ${number}.25.") for number in "12"]
    assert "RTF file" in reading.notes[0]


@pytest.mark.parametrize(("data", "name"), [(RTF, "RTF"), (WORDPERFECT, "WordPerfect")], ids=["rtf", "wpd"])
def test_without_libreoffice_the_message_says_how_to_save_it(monkeypatch, tmp_path, data, name):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(Unreadable, match=rf'{name} file.*Save As and "Word Document \(.docx\)"'):
        read_tariff(data)
    assert pages_of(data) is None


def test_a_wordperfect_file_is_converted_too():
    reading = read_tariff(WORDPERFECT + b"Original Page 1\nCalls cost $1.25.\nIssued: May 1, 2020\n")
    assert [(sheet.issued, sheet.text) for sheet in reading.edition.sheets] == [(date(2020, 5, 1), "Calls cost $1.25.")]
    assert "WordPerfect file" in reading.notes[0]


def test_a_damaged_wordperfect_file_is_refused():
    with pytest.raises(Unreadable, match="WordPerfect file that LibreOffice could not open"):
        read_tariff(WORDPERFECT[:8] + bytes(8) + b"Original Page 1\nCalls cost $1.25.\nIssued: May 1, 2020\n")


def test_a_file_that_libreoffice_cannot_open_is_refused():
    with pytest.raises(Unreadable, match="could not open"):
        read_tariff(zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": "<"}))


def test_a_conversion_that_runs_too_long_is_ended_with_all_that_it_started(monkeypatch, tmp_path):
    (stalling := tmp_path / "soffice").write_text(f"#!/bin/sh\n/bin/sleep 600 &\necho $! > {tmp_path}/pid\nwait\n")
    stalling.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(limits, "MAX_CONVERSION_SECONDS", 2)
    with pytest.raises(Unreadable, match="longer than the limit of 2 seconds"):
        read_tariff(RTF)
    wait_for(lambda: has_ended(int((tmp_path / "pid").read_text())), "the converter's child to end")


@pytest.fixture
def web():
    """The address of a server that has a picture at every path, and the requests that it got."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def parse_request(self):
            asked.append(self.raw_requestline)
            return super().parse_request()

        def do_GET(self):
            self.send_response(200)
            self.end_headers()
            self.wfile.write(saved(Image.new("L", (9, 9)), "PNG"))

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()


def linking_odt(picture, text):
    spaces = {"office": "office:1.0", "text": "text:1.0", "draw": "drawing:1.0", "manifest": "manifest:1.0"}
    names = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{name}"' for key, name in spaces.items())
    kind = "application/vnd.oasis.opendocument.text"
    content = f"""<office:document-content {names} xmlns:xlink="http://www.w3.org/1999/xlink"><office:body><office:text>
        <text:p>Own words<draw:frame><draw:image xlink:href="{picture}"/></draw:frame></text:p>
        <text:section text:name="a"><text:section-source xlink:href="{text}" text:filter-name="Text"/><text:p/>
        </text:section></office:text></office:body></office:document-content>"""
    manifest = f"""<manifest:manifest {names}><manifest:file-entry manifest:full-path="/" manifest:media-type="{kind}"/>
        <manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/></manifest:manifest>"""
    return zipped({"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": manifest})


def test_nothing_that_an_opendocument_file_links_to_is_fetched(web, tmp_path):
    address, asked = web
    (private := tmp_path / "private.txt").write_text("Private words")
    converted = convert(linking_odt(f"{address}/logo.png", private.as_uri()), FileKind.OPENDOCUMENT, "docx")
    text = ZipFile(BytesIO(converted)).read("word/document.xml")
    assert (b"Own words" in text, b"Private words" in text, asked) == (True, False, [])


def test_no_picture_that_a_word_or_rtf_file_links_to_is_fetched(web):
    address, asked = web
    document = docx.Document()
    document.add_paragraph("Own words")
    blip = document.add_picture(BytesIO(saved(Image.new("L", (9, 9)), "PNG")))._inline.xpath(".//a:blip")[0]
    blip.attrib.clear()
    blip.set(qn("r:link"), document.part.relate_to(f"{address}/word.png", RELATIONSHIP_TYPE.IMAGE, is_external=True))
    document.save(word := BytesIO())
    rtf = rf'{{\rtf1 Own words{{\field{{\*\fldinst INCLUDEPICTURE "{address}/rtf.png" \\d}}{{\fldrslt}}}}\par}}'
    for data, kind in ((word.getvalue(), FileKind.WORD), (rtf.encode(), FileKind.RTF)):
        assert convert(data, kind, "pdf").startswith(b"%PDF")
    assert asked == []
