"""Headings that OCR fused, and the markup that it leaves half open."""

import pytest

from apps.intake.reading.formats.text.text_lines import text_lines


def read(written):
    return [line.text for line in text_lines(f"# Heading\n{written}")][1:]


@pytest.mark.parametrize(
    ("written", "lines"),
    [
        ("SECTION 6 - TRUNKS**6.1 Ordering**", ["SECTION 6 - TRUNKS", "6.1 Ordering"]),
        (
            "SECTION 6 - TRUNKS (Cont'd)**6.4 Moves****6.4.1 Fees**",
            ["SECTION 6 - TRUNKS (Cont'd)", "6.4 Moves", "6.4.1 Fees"],
        ),
        ("6.4 Moves**(A) Within a Building**", ["6.4 Moves", "(A) Within a Building"]),
        ("SECTION 6 - TRUNKS6.1 Ordering", ["SECTION 6 - TRUNKS", "6.1 Ordering"]),
        (
            "SECTION 6 - TRUNKS (Cont'd.) 6.4 Moves 6.4.1 Fees",
            ["SECTION 6 - TRUNKS (Cont'd.)", "6.4 Moves", "6.4.1 Fees"],
        ),
    ],
)
def test_fused_headings_are_split(written, lines):
    assert read(written) == lines


@pytest.mark.parametrize(
    "written",
    [
        "6.4 Exceptions to Section 6.4.1 Fees",
        "6.4 Fees in 6.4.1 Moves",
        "SECTION 6 - TRUNKS AT 1.5 Mbps",
        "6.4 The Company waives the fee of paragraph 6.4.1 When asked.",
        "Plan B**\t$4.00",
        "** Not offered in every exchange.",
        "It costs $5 for one and $8 for two.",
    ],
)
def test_look_alikes_stay_as_they_are(written):
    assert read(written) == [written]


@pytest.mark.parametrize(
    ("written", "lines"),
    [
        ("- 6.4.1** A move is billed once.", ["6.4.1 A move is billed once."]),
        ("(2)** a second line;", ["(2) a second line;"]),
        ("**6.4 Moves", ["6.4 Moves"]),
        ("***Moves and Changes***", ["Moves and Changes"]),
        ("**MOVES AND\nCHANGES**", ["MOVES AND", "CHANGES"]),
        (r"It is $1/30^{\text{th}}$ of the rate.", ["It is 1/30th of the rate."]),
        (r"It is $2 \times R$ a day.", ["It is 2 × R a day."]),
        (r"It is \(\frac{D}{30}\) of the rate.", ["It is D / 30 of the rate."]),
        (r"\textbf{Moves} cost \$4 and \$6.", ["Moves cost $4 and $6."]),
        (r"It is $4 \text{each} or $6.", ["It is $4 each or $6."]),
    ],
)
def test_no_stray_markup_is_left(written, lines):
    assert read(written) == lines
