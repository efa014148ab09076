"""A Word file's pages, their numbers and headers, and the files that are refused."""

import pytest

from apps.intake.reading import Unreadable, read_tariff
from apps.intake.reading.formats.word import word_extract
from tests.intake.reading.expectations import assert_read_exactly, lines_of
from tests.intake.reading.specimen import pages
from tests.intake.reading.word_files import (
    PAGE_BREAK,
    RECORDED_BREAK,
    Document,
    box,
    field,
    instruction,
    para,
    row,
    run,
    table,
    unzipped,
    zipped,
)
from tests.intake.reading.word_ways import a_section_each, body_of, sides, typed

FOOTER = para("Issued: March 2, 2015\tEffective: March 12, 2015")
PAGE = field("PAGE", "99")
NUMBERED = para("Original Page ", PAGE)
PICTURE = '<w:r><w:pict><v:shape style="width:400pt;height:600pt"><v:imagedata r:id="x"/></v:shape></w:pict></w:r>'


def read(document):
    return read_tariff(document.save(), loose=True)


def sheets(document):
    return [(str(s.number), s.revision, *lines_of(s.text)) for s in read(document).edition.sheets]


def on_pages(*words):
    return para(PAGE_BREAK).join(map(para, words))


@pytest.mark.parametrize(
    ("number", "setting", "expected"),
    [
        (PAGE, '<w:pgNumType w:start="14"/>', ["14", "15"]),
        (f'<w:fldSimple w:instr="PAGE \\* MERGEFORMAT">{run("99")}</w:fldSimple>', "", ["1", "2"]),
        (field("PAGE", ""), "", ["1", "2"]),
        ("<w:r><w:pgNum/></w:r>", "", ["1", "2"]),
        (run("14.") + PAGE, '<w:pgNumType w:start="9"/>', ["14.9", "14.10"]),
        (run("12") + PAGE, '<w:pgNumType w:fmt="upperLetter"/>', ["12A", "12B"]),
        (run("12") + field("PAGE \\* ALPHABETIC", "Z"), "", ["12A", "12B"]),
        (field(instruction("=") + PAGE + instruction("+ 4"), "99"), "", ["5", "6"]),
    ],
)
def test_a_page_number_is_counted_and_never_taken_as_saved(number, setting, expected):
    document = Document().section(
        on_pages("One.", "Two."), setting, header=para("Original Page ", number), footer=FOOTER
    )
    assert sheets(document) == [(expected[0], 0, "One."), (expected[1], 0, "Two.")]


def test_a_page_number_may_open_with_its_chapter():
    styles = '<w:style w:type="paragraph" w:styleId="H"><w:name w:val="heading 1"/></w:style>'
    body = para("SECTION 2 - RULES", setting='<w:pStyle w:val="H"/>') + on_pages("One.", "Two.")
    document = Document(styles).section(body, '<w:pgNumType w:chapStyle="1"/>', header=NUMBERED, footer=FOOTER)
    assert [sheet[0] for sheet in sheets(document)] == ["2-1", "2-2"]


def test_a_label_may_stand_in_a_text_box_of_the_header():
    header = para(box(NUMBERED, across=300, width=150), "Larkspur Telephone Company, Inc.")
    document = Document().section(on_pages("One.", "Two."), header=header, footer=FOOTER)
    assert sheets(document) == [("1", 0, "One."), ("2", 0, "Two.")]


def test_first_and_even_pages_have_their_own_headers():
    document = Document(settings="<w:evenAndOddHeaders/>").section(
        on_pages("One.", "Two.", "Three."),
        "<w:titlePg/>",
        first_header=para("Original Title Page"),
        even_header=para("2nd Revised Page ", PAGE),
        header=NUMBERED,
    )
    assert sheets(document) == [("Title", 0, "One."), ("2", 2, "Two."), ("3", 0, "Three.")]


def test_a_continuous_section_begins_no_sheet_and_an_odd_one_skips_a_number():
    document = Document().section(para("One."), header=NUMBERED, footer=FOOTER)
    document.section(on_pages("More.", "Two."), '<w:type w:val="continuous"/>', header=para("1st Revised Page ", PAGE))
    document.section(para("Four."), '<w:type w:val="evenPage"/>')
    assert sheets(document) == [("1", 0, "One.", "More."), ("2", 1, "Two."), ("4", 1, "Four.")]


def test_a_page_ends_where_word_recorded_that_it_was_full():
    rates = table(
        [200, 200], row("Meadow", "$4.95"), row(para(RECORDED_BREAK, "Orchard"), para(RECORDED_BREAK, "$9.00"))
    )
    body = para("It runs ", RECORDED_BREAK, "over.") + rates + para(PAGE_BREAK) + para(RECORDED_BREAK, "Four.")
    assert sheets(Document().section(body, header=NUMBERED, footer=FOOTER)) == [
        ("1", 0, "It runs"),
        ("2", 0, "over.", "Meadow\t$4.95"),
        ("3", 0, "Orchard\t$9.00"),
        ("4", 0, "Four."),
    ]


def test_what_runs_over_under_the_same_label_is_one_sheet_and_says_so():
    document = Document().section(para("One.") + para(RECORDED_BREAK, "More."), header=para("Original Page 7"))
    assert sheets(document) == [("7", 0, "One.", "More.")]
    assert "runs over" in read(document).sources[0].doubts[0]


def test_page_ends_that_were_not_recorded_are_estimated_and_doubted():
    body = "".join(para(f"Rule {count}.") for count in range(60)) + on_pages("", "Last.")
    document = Document().section(body, header=NUMBERED, footer=FOOTER)
    found = read(document.section(para("Sure."), '<w:pgNumType w:start="9"/>'))
    assert [(str(s.number), len(lines_of(s.text))) for s in found.edition.sheets] == [
        ("1", 40),
        ("2", 20),
        ("3", 1),
        ("9", 1),
    ]
    assert [bool(source.doubts) for source in found.sources] == [True, True, True, False]
    assert "estimated" in found.notes[0]


def test_an_empty_page_is_counted_but_makes_no_sheet():
    document = Document().section(on_pages("One.", "", "Three."), header=NUMBERED, footer=FOOTER)
    assert sheets(document) == [("1", 0, "One."), ("3", 0, "Three.")]
    assert "nothing between their header and footer (1)" in read(document).notes[0]


def test_typed_labels_may_go_with_a_real_footer():
    document = Document()
    for page in pages():
        document.section(sides(page.header) + para() + body_of(page), footer=sides(page.footer))
    assert_read_exactly(read(document).edition, pages())


def test_a_cover_letter_is_left_out_with_a_note():
    lines = ["Re: Tariff No. 4", "Dear Secretary:", "We enclose:", "1st Revised Page 5", "Sincerely,", "Counsel"]
    letter = "".join(map(para, lines))
    in_sections = a_section_each(pages(), document=Document().section(letter))
    in_one = Document().section(para(PAGE_BREAK).join([letter, *map(typed, pages())])).save()
    for found in map(read_tariff, (in_sections, in_one)):
        assert_read_exactly(found.edition, pages())
        assert "letter" in found.notes[0]
        assert found.sources[0].first == 2


def test_a_picture_is_mentioned_and_a_file_of_pictures_is_refused():
    found = read(Document().section(para("Rates:", PICTURE), header=NUMBERED, footer=FOOTER))
    assert "pictures" in found.notes[0]
    assert "picture" in found.sources[0].doubts[0]
    with pytest.raises(Unreadable, match=r"only pictures.*PDF"):
        word_extract(Document().section(on_pages(PICTURE, PICTURE), header=NUMBERED).save())


@pytest.mark.parametrize(
    ("part", "content", "cause"),
    [
        ("word/document.xml", None, "word/document.xml is missing"),
        ("word/header1.xml", None, "word/header1.xml is missing"),
        ("word/document.xml", "<document><body><p>", "not well-formed"),
        ("word/document.xml", "<document/>", "no body"),
        ("word/document.xml", "<document><body><p/></body></document>", "holds no text"),
        ("word/document.xml", "<p>" * 500 + "</p>" * 500, "nested more than"),
        ("word/styles.xml", '<!DOCTYPE s [<!ENTITY e "words">]><s>&e;</s>', "declares a document type"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_a_damaged_file_is_refused_with_the_cause(part, content, cause):
    files = unzipped(Document().section(para("One."), header=NUMBERED).save()) | {part: content}
    with pytest.raises(Unreadable, match=cause):
        word_extract(zipped({name: xml for name, xml in files.items() if xml}))


def test_a_file_that_is_cut_off_is_refused():
    with pytest.raises(Unreadable, match="cut off"):
        word_extract(a_section_each(pages())[:3000])
