from dataclasses import replace

import pytest

from apps.intake.reading import read_tariff
from tests.intake.reading.expectations import assert_same_sheets, findings, lines_of, read, sheet_of
from tests.intake.reading.specimen import pages
from tests.intake.reading.writers import as_markdown, as_text


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("#### **3.4 Timing**", "3.4 Timing"),
        ("**3.4 Timing****3.4.1 General**", "3.4 Timing\n3.4.1 General"),
        ("**Holiday** - A day of rest.", "**Holiday** - A day of rest."),
        ("<u>Holiday</u>: A day of rest.", "**Holiday**: A day of rest."),
        ("Calls are *not* timed <i>twice</i>.", "Calls are not timed twice."),
        (r"The charge is \$5.00\* or \$6.00\*\*.", "The charge is $5.00* or $6.00**."),
        ("From $5.00 to $6.00 a month.", "From $5.00 to $6.00 a month."),
        ("- (A) Calls are timed.", "(A) Calls are timed."),
        ("- Calls are timed.", "• Calls are timed."),
        ("On the 1<sup>st</sup> day, $5.00<sup>2</sup>.", "On the 1st day, $5.00²."),
        ("Calls &amp; cards under <5 miles.", "Calls & cards under <5 miles."),
        ("See [our rates](https://example.com/rates).", "See our rates."),
        ("See <https://example.com/rates>.", "See https://example.com/rates."),
        ("| Day | Per<br>Minute |\n|:--|--:|\n| Mon | $0.10 |", "Day\tPer Minute\nMon\t$0.10"),
        ("| Day | Rate |\n|-|-|\n| Mon | $0.10 |", "Day\tRate\nMon\t$0.10"),
        (
            "<table><tr><th>Day</th><th>Rate</th></tr><tr><td>Mon</td><td>$0.10</td></tr></table>",
            "Day\tRate\nMon\t$0.10",
        ),
        ('<table>\n<tr>\n<td colspan="2">Mon</td>\n<td>$0.10</td>\n</tr>\n</table>', "Mon\t\t$0.10"),
        ("```\nCalls are timed.\n```", "Calls are timed."),
        (r"$$\sqrt{\frac{(V_1 - V_2)^2 + (H_1 - H_2)^2}{10}}$$", "√(((V1 - V2)² + (H1 - H2)²) / 10)"),
        (r"Credit is $\frac{A}{720} \times B$ a month.", "Credit is A / 720 × B a month."),
        (r"$$\text{Credit} = \$5.00$$", "Credit = $5.00"),
        ("$$\n\\frac{A}{720}\n$$", "A / 720"),
    ],
)
def test_markup_goes_and_words_stay(written, text):
    printed = [*pages()[:-1], replace(pages()[-1], text="3.3 Credits\n@@\nNothing follows.")]
    sheet = sheet_of(read(as_markdown(printed).replace("@@", written)), "8")
    assert lines_of(sheet.text)[1:-1] == lines_of(text)


def test_plain_text_keeps_what_would_be_markup():
    printed = [*pages()[:-1], replace(pages()[-1], text="Dial *67 or *82* to block <i> calls.")]
    assert sheet_of(read(as_text(printed)), "8").text == printed[-1].text


@pytest.mark.parametrize("write", [as_text, as_markdown])
def test_a_symbol_after_the_footer_makes_no_line_of_its_own(write):
    printed = [replace(page, footer=(*page.footer, ("", "(T)"))) if page.number == "7" else page for page in pages()]
    edition = read(write(printed))
    assert sheet_of(edition, "7").symbols == ("I", "R", "T")
    assert sheet_of(edition, "8").symbols == ()
    assert all("[[T]]" not in lines_of(sheet.text) for sheet in edition.sheets)


def test_a_misread_symbol_after_the_footer_does_not_open_the_next_sheet():
    debris = (("", "(T)"), ("", "(IN)"), ("", "(T)"))
    printed = [replace(page, header=(), footer=page.footer + debris * (page.number == "5")) for page in pages()]
    edition = read(as_markdown(printed))
    assert_same_sheets(edition, printed)
    assert "(IN)" in sheet_of(edition, "5").furniture


def test_a_garbled_contents_sheet_is_noted():
    rows = "\n2.1\t\t5\n2.2\t\t6\n2.3\t\t6\n3.1 Rates Plans\t4"
    printed = [replace(page, text=page.text + rows * (page.number == "2")) for page in pages()]
    reading = read_tariff(as_markdown(printed).encode())
    assert findings(reading.edition) == []
    assert reading.notes == ("The table of contents on Page 2 is garbled: 7 of its lines could not be fully checked.",)
