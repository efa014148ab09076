import pytest

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.text.headings import is_continued, is_reserved
from tests.builders import make_edition, make_sheet


def starts(*texts):
    edition = make_edition(*(make_sheet(str(number), text) for number, text in enumerate(texts, 1)))
    return [" ".join(map(str, edition.outline.starting_on(sheet))) for sheet in edition.sheets]


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("2.5.5(A)", "2.5.5.A"),
        ("2.5.5A.", "2.5.5.A"),
        ("2.0", "2"),
        ("2.10", "2.10"),
        ("2.01", "2.1"),
        ("2.1.1.A.1.(a).I.(i).(1)", "2.1.1.A.1.a.I.i.1"),
    ],
)
def test_paragraph_numbers(printed, expected):
    assert str(ParagraphNumber.parse(printed)) == expected


@pytest.mark.parametrize(("other", "held"), [("2.1", True), ("2.1.A", True), ("2.10", False), ("2", False)])
def test_holds(other, held):
    assert ParagraphNumber.parse("2.1").holds(ParagraphNumber.parse(other)) is held


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("**2.2 Use**", "2.2"),
        ("2.2 Call Forwarding\n2.3 Per Call Blocking", "2.2 2.3"),
        ("A) One is due.\n(B) Two are due.", "2.1.A 2.1.B"),
        ("A. One\n1. Two\n(a) Three\n2. Four\nB. Five", "2.1.A 2.1.A.1 2.1.A.1.a 2.1.A.2 2.1.B"),
        ("(a) One\n(i) Two\n(ii) Three\n(b) Four", "2.1.a 2.1.a.i 2.1.a.ii 2.1.b"),
        ("(H) One\n(I) Two\n(J) Three", "2.1.H 2.1.I 2.1.J"),
        (".1 The first is due.\n.2 A second is due.", "2.1.1 2.1.2"),
        ("SECTION III - RATES\n3.1.1 Usage", "3 3.1 3.1.1"),
        ("1.544 Mbps\t$300.00\n2.4 kbps\t$20.00", ""),
        (".15 Per Minute", ""),
        ("Section 2.7 applies to every Customer.", ""),
        ("Credit is given as set forth in\n2.7.3 Of This Tariff.", ""),
        ("Service may be ended pursuant to\nSection 2.7.", ""),
        ("Charges are in Sections 3.1 and\n3.2. They are billed monthly.", ""),
    ],
)
def test_what_starts_a_paragraph(text, expected):
    assert starts(f"SECTION 2 - RULES\n2.1 General\n{text}") == [f"2 2.1 {expected}".strip()]


@pytest.mark.parametrize("suffix", [" (Cont'd.)", ", (CONT’D)", " (continued)", " - Continued", ""])
def test_a_running_heading_starts_nothing_and_the_list_goes_on(suffix):
    first = "SECTION 2 - RULES\n2.1 Deposits\nA. One is due.\n1. It is held."
    second = f"SECTION 2 - RULES{suffix}\n2.1 Deposits{suffix}\n2. It is returned.\nB. None is due."
    assert starts(first, second)[1] == "2.1.A.2 2.1.B"


@pytest.mark.parametrize(
    ("title", "reserved", "continued"),
    [
        ("[Reserved for Future Use]", True, False),
        ("RESERVED", True, False),
        ("This section is reserved for future use.", True, False),
        ("Reserved Numbers", False, False),
        ("Deposits (Cont.)", False, True),
        ("Continued Service", False, False),
    ],
)
def test_headings(title, reserved, continued):
    assert (is_reserved(title), is_continued(title)) == (reserved, continued)
