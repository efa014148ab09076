"""What the body of a Word sheet reads as."""

import pytest

from apps.intake.reading import read_tariff
from tests.intake.reading.expectations import lines_of
from tests.intake.reading.word_files import (
    LINE,
    TRACKED,
    Document,
    box,
    cell,
    drawn_line,
    field,
    level,
    numbered,
    para,
    row,
    run,
    table,
    tabs,
)

BOLD, RAISED = "<w:b/>", '<w:vertAlign w:val="superscript"/>'
BORDER = '<w:pBdr><w:right w:val="single"/></w:pBdr>'
COLUMNS = tabs(("left", 200), ("right", 350))
LONG = "The Company carries calls between points in the state at all hours, so far as its own"


def read(body, **parts):
    furniture = {"header": para("1st Revised Page 5"), "footer": para("Issued: 3/2/2015\tEffective: 3/12/2015")}
    return read_tariff(Document(**parts).section(body, **furniture).save(), loose=True)


def lines(body, **parts):
    (sheet,) = read(body, **parts).edition.sheets
    return lines_of(sheet.text)


def math(tag, *inner):
    return (
        f"<m:{tag}>{''.join(each if each[0] == '<' else f'<m:r><m:t>{each}</m:t></m:r>' for each in inner)}</m:{tag}>"
    )


WORDS = {
    "wrappers": (
        para(
            f"<w:sdt><w:sdtPr/><w:sdtContent>{run('One ')}</w:sdtContent></w:sdt>",
            f"<w:hyperlink>{run('two ')}</w:hyperlink><w:smartTag>{run('three.')}</w:smartTag>",
        ),
        ["One two three."],
    ),
    "fields": (
        para("See Section ", field("REF _Ref1 \\r", "2.4"), field('XE "Deposits"', ""), "."),
        ["See Section 2.4."],
    ),
    "characters": (
        para(
            "non",
            "<w:r><w:noBreakHyphen/></w:r>",
            "re\xadcurring\xa0",
            '<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>',
            " 5",
        ),
        ["non-recurring ≥ 5"],
    ),
    "from WordPerfect": (
        para("Customer", run("=", '<w:rFonts w:ascii="WP TypographicSymbols"/>'), "s"),
        ["Customer’s"],
    ),
    "capitals": (para(run("Rates", "<w:caps/>")), ["RATES"]),
    "raised marks": (para("$5.00", run("1", RAISED), " on the 2", run("nd", RAISED)), ["$5.00¹ on the 2nd"]),
    "a bold term": (para(run("Day", BOLD), run(" Rate -", BOLD), " A rate."), ["**Day Rate** - A rate."]),
    "a bold heading": (para(run("2.1\tScope", BOLD)), ["2.1 Scope"]),
    "an equation": (
        para(
            math(
                "oMath",
                "d = ",
                math(
                    "rad",
                    math(
                        "e",
                        math(
                            "f", math("num", math("sSup", math("e", "V"), math("sup", "2")), " + H"), math("den", "10")
                        ),
                    ),
                ),
            )
        ),
        ["d = √((V^2 + H) / 10)"],
    ),
    "a table made with tabs": (
        para("Plan\tDay\tNight", setting=COLUMNS) + para("Meadow\t\t$0.05", setting=COLUMNS),
        ["Plan\tDay\tNight", "Meadow\t\t$0.05"],
    ),
    "tabs that only pad": (
        para("\t\tMeadow\t\t\t$\t4.95") + para("\t(A)\tIt is due."),
        ["Meadow\t$4.95", "(A) It is due."],
    ),
    "typed leaders": (para("2.1\tScope . . . . . . . 7"), ["2.1 Scope\t7"]),
    "an address": (para("Larkspur Telephone\n210 Canal Street"), ["Larkspur Telephone", "210 Canal Street"]),
    "merged cells": (
        table(
            [100, 100, 100],
            row(cell("Plan", '<w:vMerge w:val="restart"/>'), cell("Per Minute", '<w:gridSpan w:val="2"/>')),
            row(cell("", "<w:vMerge/>"), "Day", "Night\nand Weekend"),
            row(cell("Meadow", '<w:gridSpan w:val="2"/>'), "$0.05"),
        ),
        ["Plan\tPer Minute", "\tDay\tNight and Weekend", "Meadow\t\t$0.05"],
    ),
    "lists side by side": (
        table([200, 100], row("Lines\nFirst\nEach added", "\n$30.00\n$25.00")),
        ["Lines", "First\t$30.00", "Each added\t$25.00"],
    ),
    "numbers in a column": (
        table([40, 390], row("2.1", "Scope"), row("(A)", "One.\nTwo.")),
        ["2.1 Scope", "(A) One.", "Two."],
    ),
}
SYMBOLS = {
    "typed bars": (
        table([430, 40], row("One.\nTwo.\nThree.", "N\n|\nN")),
        ["One. [[N]]", "Two. [[|]]", "Three. [[N]]"],
    ),
    "borders": (
        para("One.\t(N)", setting=BORDER)
        + para("Two.", setting=BORDER)
        + para("Three.")
        + para("Four.", setting=BORDER),
        ["One. [[N]]", "Two. [[|]]", "Three.", "Four."],
    ),
    "a drawn line": (
        para(box(para("(T)")), drawn_line(LINE, LINE * 2), "One.") + para("Two.") + para("Three.") + para("Four."),
        ["One. [[T]]", "Two. [[|]]", "Three. [[|]]", "Four."],
    ),
    "a box set off from its anchor": (
        para("One.") + para() + para(box(para("(M)(T)"), down=-LINE * 2), "Two."),
        ["One. [[M,T]]", "Two."],
    ),
    "beside matter taken out": (table([430, 40], row("One.\n\n\n\nTwo.", "\n\n(D)")), ["One.", "[[D]]", "Two."]),
    "a cell merged down": (
        table(
            [200, 100, 40],
            row("Day", "$1.00", cell("\n(I)", '<w:vMerge w:val="restart"/>')),
            row("Night", "$2.00", cell("", "<w:vMerge/>")),
        ),
        ["Day\t$1.00", "Night\t$2.00 [[I]]"],
    ),
    "a column between rates": (
        table([100, 60, 30, 60], row("Day", "$1.00", "(I)", "$3.00"), row("Night", "$2.00", "", "$4.00")),
        ["Day\t$1.00 [[I]]\t$3.00", "Night\t$2.00\t$4.00"],
    ),
    "amid a sentence": (para(f"{LONG}\t(T)\tfacilities allow."), [f"{LONG} facilities allow. [[T]]"]),
    "a letter that is text": (para("Option (C)") + para("One.\t(N)"), ["Option (C)", "One. [[N]]"]),
    "a column of classes": (
        table([200, 50], row("Exchange", "Band"), row("Nampa", "C"), row("Boise", "D")),
        ["Exchange\tBand", "Nampa\tC", "Boise\tD"],
    ),
}


@pytest.mark.parametrize(("body", "expected"), (WORDS | SYMBOLS).values(), ids=WORDS | SYMBOLS)
def test_the_text_is_what_word_prints(body, expected):
    assert lines(body) == expected


def test_a_symbol_between_two_paragraphs_is_doubted():
    found = read(table([430, 40], row("One.\n\nTwo.", "\n(T)")))
    assert found.edition.sheets[0].symbols == ("T",)
    assert "between two paragraphs" in found.sources[0].doubts[0]


def test_a_symbol_far_from_any_text_is_doubted():
    assert "above or below all the text" in read(para(box(para("(T)"), down=300), "One.")).sources[0].doubts[0]


def test_a_stamp_in_a_text_box_is_no_part_of_the_text():
    (sheet,) = read(para(box(para("ACCEPTED FOR FILING"), across=200, width=200), "One.")).edition.sheets
    assert (sheet.text, sheet.stamps) == ("One.", ("ACCEPTED FOR FILING",))


def test_automatic_numbers_restart_and_are_overridden():
    levels = level(0, "upperRoman", "%1.", start=2) + level(1, "decimal", "%1.%2", "<w:isLgl/>")
    levels += level(2, "lowerLetter", "(%3)", '<w:lvlRestart w:val="1"/>')
    overrides = {
        1: "",
        2: '<w:lvlOverride w:ilvl="2"><w:startOverride w:val="1"/></w:lvlOverride>',
        3: f'<w:lvlOverride w:ilvl="0">{level(0, "bullet", "&#xF0B7;")}</w:lvlOverride>',
    }
    numbering = f'<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum>' + "".join(
        f'<w:num w:numId="{key}"><w:abstractNumId w:val="0"/>{more}</w:num>' for key, more in overrides.items()
    )
    items = [(1, 0), (1, 1), (1, 2), (1, 1), (1, 2), (2, 2), (2, 2), (1, 0), (1, 1), (1, 2), (3, 0), (0, 0)]
    found = lines("".join(para("Rule.", setting=numbered(*item)) for item in items), numbering=numbering)
    numbers = ["II.", "2.1", "(a)", "2.2", "(b)", "(a)", "(b)", "III.", "3.1", "(a)", "•", ""]
    assert found == [f"{number} Rule.".strip() for number in numbers]


def test_a_footnote_goes_to_the_foot_of_its_sheet():
    notes = f'<w:footnote w:id="7">{para("<w:r><w:footnoteRef/></w:r>", " Waived for schools.")}</w:footnote>'
    body = para("It is $5.00", '<w:r><w:footnoteReference w:id="7"/></w:r>') + para("Two.")
    assert lines(body, footnotes=notes) == ["It is $5.00¹", "Two.", "¹ Waived for schools."]


def test_tracked_changes_are_read_as_accepted_and_mentioned():
    moved = run("Moved.")
    body = (
        para(f"<w:moveFrom {TRACKED}>{moved}</w:moveFrom>", "One ", setting=f"<w:rPr><w:del {TRACKED}/></w:rPr>")
        + para("sentence.", '<w:r><w:commentReference w:id="1"/></w:r>')
        + table([200, 100], row("Old", "$1.00", setting=f"<w:del {TRACKED}/>"), row("New", "$2.00"))
        + para(f"<w:moveTo {TRACKED}>{moved}</w:moveTo>")
    )
    assert lines(body) == ["One sentence.", "New\t$2.00", "Moved."]
    assert [note.partition(" (")[0] for note in read(body).notes] == [
        "The file has tracked changes",
        "The file has comments",
    ]


@pytest.mark.parametrize(("setting", "said"), [("<w:vanish/>", "Hidden text"), ("<w:strike/>", "struck through")])
def test_hidden_and_struck_words_are_left_out_and_mentioned(setting, said):
    body = para("It is ", run("$4.00 ", setting), "$5.00.")
    assert lines(body) == ["It is $5.00."]
    assert said in read(body).notes[0]


@pytest.mark.parametrize("unread", [field("AUTONUMLGL", ""), '<w:r><w:sym w:font="Webdings" w:char="F021"/></w:r>'])
def test_what_cannot_be_read_is_doubted(unread):
    assert read(para(unread, " One.")).sources[0].doubts
