import pytest

from apps.looseleaf.drafting.replacing import find_occurrences, replaced, replacement
from apps.looseleaf.text.body import Body


@pytest.mark.parametrize(
    ("text", "old", "new", "expected"),
    [
        ("$20.00, $20, $200, $20.50, 20 days, 2.20", "$20", "$25.00", "$25.00, $25.00, $200, $20.50, 20 days, 2.20"),
        ("Day\t$.10\t0.10\t10%\t0.105", "$0.10", "$0.12", "Day\t$0.12\t0.12\t10%\t0.105"),
        ("1.5% a month, 11.5%, $1.50, Section 1.5", "1.5%", "2", "2% a month, 11.5%, $1.50, Section 1.5"),
        ("A fee of $1,000.", "$1000", "$1,250", "A fee of $1,250."),
        (
            "LATE FEE\nLate fee or late fees; a late fee.",
            "late fee",
            "late charge",
            "LATE CHARGE\nLate charge or late fees; a late charge.",
        ),
        ("The **Late Fee** is due.", "late fee is", "charge falls", "The **Charge falls** due."),
        ("**A**\t$1.00 [[I]]\t**$2.00** [[R]]", "$2", "$3.00", "**A**\t$1.00 [[I]]\t**$3.00** [[R]]"),
        ("The Company’s rules (a+b)", "Company's rules (a+b)", r"\1 {x}", r"The \1 {x}"),
        (
            "See Section 2.1, not Section 2.10 or Section 2.1.1.",
            "Section 2.1",
            "Section 3",
            "See Section 3, not Section 2.10 or Section 2.1.1.",
        ),
    ],
)
def test_what_is_found_and_what_takes_its_place(text, old, new, expected):
    body = Body.parse(text)
    olds = ((place, body.texts[place.line][place.start : place.end]) for place in find_occurrences(body, [old]))
    assert replaced(text, [(place, replacement(found, new, [old])) for place, found in olds]) == expected


def test_overlapping_wordings_are_one_hit():
    assert find_occurrences(Body.parse("a returned check charge"), ["check", "returned check charge"]) == [(0, 2, 23)]
