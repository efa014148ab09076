"""What a PDF holds but does not show is not the tariff's text."""

import pytest

from apps.intake.reading import read_tariff

SHEET = """BT /F 11 Tf 400 740 Td (Original Page 7) Tj ET
BT /F 11 Tf 72 650 Td (The monthly rate for each line is) Tj ET
BT /F 11 Tf 72 60 Td (Issued: May 1, 2020) Tj ET """
OLD, NEW = (f"BT /F 11 Tf 220 650 Td (${amount}) Tj ET " for amount in ("18.50", "19.75"))


def stream(content, entries=""):
    return f"<< {entries} /Length {len(content)} >>\nstream\n{content}\nendstream"


def pdf(content, page="", size="0 0 612 792"):
    """Objects 5 and 6 are layers, of which 5 is off. 7 is a form in that layer, and 8 the face of a stamp."""
    font = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Times-Roman >> >>"
    form = f"/Type /XObject /Subtype /Form /Resources << {font} >>"
    objects = [
        "<< /Type /Catalog /Pages 2 0 R /OCProperties << /OCGs [5 0 R 6 0 R] /D << /OFF [5 0 R] >> >> >>",
        f"<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [{size}] >>",
        f"<< /Type /Page /Parent 2 0 R /Contents 4 0 R {page} /Resources << {font} "
        "/Properties << /Off 5 0 R /On 6 0 R >> /XObject << /Old 7 0 R >> >> >>",
        stream(SHEET + content),
        "<< /Type /OCG /Name (Old rates) >>",
        "<< /Type /OCG /Name (New rates) >>",
        stream(OLD, f"{form} /BBox [0 0 612 792] /OC 5 0 R"),
        stream("BT /F 11 Tf 2 5 Td (APPROVED) Tj ET", f"{form} /BBox [0 0 90 20]"),
    ]
    body = "".join(f"{number} 0 obj\n{each}\nendobj\n" for number, each in enumerate(objects, 1))
    return f"%PDF-1.5\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF\n".encode()


def test_a_rate_painted_over_within_a_line_leaves_the_rest_of_the_line():
    old = "BT /F 11 Tf 220 650 Td ($18.50 and no more.) Tj ET"
    (sheet,) = read_tariff(pdf(f"{old} 1 g 218 645 33 16 re f 0 g {NEW}")).edition.sheets
    assert sheet.text == "The monthly rate for each line is $19.75 and no more."


@pytest.mark.parametrize(
    "content",
    [
        f"{OLD} 1 g 218 645 40 16 re f 0 g {NEW}",
        f"/OC /Off BDC {OLD} EMC /OC /On BDC {NEW} EMC",
        f"/Old Do {NEW}",
        f"1 g {OLD} 0 g {NEW}",
    ],
    ids=["painted over", "in a layer", "in a form in a layer", "white"],
)
def test_hidden_text_is_left_out_and_noted(content):
    reading = read_tariff(pdf(content))
    assert reading.edition.sheets[0].text == "The monthly rate for each line is $19.75"
    assert any('"$18.50", which is painted over' in note for note in reading.notes)


@pytest.mark.parametrize(
    "content",
    [
        f"0.9 g 218 645 40 16 re f 0 g {NEW}",
        f"218 645 40 16 re f 1 g {NEW}",
        f"{NEW} 0 0 9 9 re W n 1 g 218 645 40 16 re f",
    ],
    ids=["on shading", "white on black", "under a box that is clipped away"],
)
def test_text_that_shows_is_kept(content):
    assert read_tariff(pdf(content)).edition.sheets[0].text.endswith("$19.75")


def test_a_stamp_on_a_page_that_inherits_its_size_is_the_only_stamp():
    stamp = "/Annots [<< /Type /Annot /Subtype /Stamp /F 4 /Rect [400 200 490 220] /AP << /N 8 0 R >> >>]"
    (sheet,) = read_tariff(pdf(NEW, stamp, "0 0 612 1008")).edition.sheets
    assert sheet.stamps == ("APPROVED",)
    assert "$19.75" in sheet.text


def test_a_symbol_typed_on_with_no_drawn_form_is_read():
    typed = r"/Annots [<< /Type /Annot /Subtype /FreeText /Contents (\(I\)) /Rect [554 646 584 660] >>]"
    assert read_tariff(pdf(NEW, typed)).edition.sheets[0].symbols == ("I",)
