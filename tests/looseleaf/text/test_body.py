import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.looseleaf.text.body import Body, normalize_text

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=300)
pieces = st.sampled_from(["[[N]]", "[[M,T]]", "[[|]]", "[[", "]]", "**", "*", " ", "\t", "\n", "(C)", "$1.00", "Rate"])
texts = st.lists(pieces | st.text(max_size=3)).map("".join)


@pytest.mark.parametrize(
    ("text", "plain", "symbols"),
    [
        ("A deposit is due. [[N]]", "A deposit is due.", "N"),
        ("It moved. [[M,T]]", "It moved.", "MT"),
        ("It goes on. [[|]]", "It goes on.", ""),
        ("[[D]]", "", "D"),
        ("Day\t$0.10 [[I]]\t$0.05 [[R]]", "Day\t$0.10\t$0.05", "IR"),
        ("**2.1 Deposits** apply", "2.1 Deposits apply", ""),
        ("(C) A deposit is due. (D)", "(C) A deposit is due. (D)", ""),
        ("Day\t$0.10**\t$0.05**", "Day\t$0.10**\t$0.05**", ""),
        ("** Rates mirror those of **", "** Rates mirror those of **", ""),
        ("Dial [[N]] now", "Dial [[N]] now", ""),
    ],
)
def test_words_and_symbols(text, plain, symbols):
    body = Body.parse(text)
    assert (body.plain, "".join(body.symbols)) == (plain, symbols)


def test_unmarked_drops_symbols_and_lines_that_held_nothing_else():
    assert str(Body.parse("Day\t$1 [[I]]\t$2 [[T]]\n[[D]]\n\nEnd").unmarked()) == "Day\t$1\t$2\n\nEnd"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("One\r\n\r\n\r\n\r\nTwo\r", "One\n\nTwo"),
        ("A\u00a0 de\u00adposit\u200b ", "A deposit"),
        ("Due.[[ m, t ]]", "Due. [[M,T]]"),
        ("Day \t $1\t\t", "Day\t$1"),
    ],
)
def test_tidy(typed, expected):
    assert normalize_text(typed) == expected


@seeded
@given(texts)
def test_any_text_survives_a_round_trip(text):
    assert str(Body.parse(text)) == text


@seeded
@given(texts)
def test_spans_find_each_line(text):
    body = Body.parse(text)
    assert [body.plain[span.start : span.end] for span in body.spans] == [line.plain for line in body.lines]
