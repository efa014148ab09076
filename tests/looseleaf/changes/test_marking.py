import pytest

from apps.looseleaf.changes import ChangeKind, strip_change_marks
from apps.looseleaf.changes.marks import is_note, symbols_by_line
from apps.looseleaf.changes.symbol_lookup import SymbolLookup
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.moved_notes import read_moves
from tests.support.marking import DEPOSITS, NOTICE, OUTAGES, PARAGRAPHS, TAXES, marked, marked_sheets, symbols, text

REWORDED = NOTICE.replace("end", "cancel")
TABLE = "Plan\tRate\nGold\t$1.00\nSilver\t$2.00\nBronze\t$3.00"


@pytest.mark.parametrize(
    ("old", "new", "printed"),
    [
        (DEPOSITS, DEPOSITS, DEPOSITS),
        (None, DEPOSITS, f"{DEPOSITS} [[N]]"),
        (DEPOSITS, text(DEPOSITS, NOTICE), text(DEPOSITS, f"{NOTICE} [[N]]")),
        (text(DEPOSITS, NOTICE, TAXES), text(DEPOSITS, TAXES), text(DEPOSITS, "[[D]]", TAXES)),
        (text(*PARAGRAPHS), DEPOSITS, text(DEPOSITS, "[[D]]")),
        (text(DEPOSITS, NOTICE), NOTICE, text("[[D]]", NOTICE)),
        (NOTICE, REWORDED, f"{REWORDED} [[T]]"),
        (NOTICE, TAXES, text("[[D]]", f"{TAXES} [[N]]")),
        (text(f"{DEPOSITS} [[N]]", "[[D]]", NOTICE), text(DEPOSITS, REWORDED), text(DEPOSITS, f"{REWORDED} [[T]]")),
        (text(*PARAGRAPHS), "Reserved for Future Use", text("[[D]]", "Reserved for Future Use [[T]]")),
        ("Reserved for Future Use", DEPOSITS, f"{DEPOSITS} [[N]]"),
        ("2.4 Reserved for Future Use", text("2.4 Taxes", TAXES), text("2.4 Taxes [[N]]", f"{TAXES} [[N]]")),
        ("2.4 Taxes", "**2.4 Taxes**", "**2.4 Taxes**"),
        (DEPOSITS, text("2.4 Deposits (Cont'd.)", DEPOSITS), text("2.4 Deposits (Cont'd.)", DEPOSITS)),
        (
            text(f"A. {DEPOSITS}", f"B. {NOTICE}"),
            text(f"A. {DEPOSITS}", f"B. {TAXES}", f"C. {NOTICE}"),
            text(f"A. {DEPOSITS}", f"B. {TAXES} [[N]]", f"C. {NOTICE} [[T]]"),
        ),
        (None, text(*PARAGRAPHS), text(f"{DEPOSITS} [[N]]", f"{NOTICE} [[|]]", f"{TAXES} [[|]]", f"{OUTAGES} [[N]]")),
        (TABLE, TABLE.replace(".00", ".50"), TABLE.replace(".00", ".50 [[I]]")),
        (TABLE, TABLE.replace("Silver\t$2.00\n", ""), TABLE.replace("Silver\t$2.00", "[[D]]")),
        (TABLE, TABLE.replace("Silver", "Tin\t$2.00\nSilver"), TABLE.replace("Silver", "Tin\t$2.00 [[N]]\nSilver")),
        (
            TABLE,
            "Plan\tRate\nSilver\t$1.00\nBronze\t$4.00",
            "Plan\tRate\n[[D]]\nSilver\t$1.00 [[R]]\nBronze\t$4.00 [[I]]",
        ),
        (
            "Fee\t$1\n\nFee\t$2\n\nFee\t$3",
            "Fee\t$2\n\nFee\t$3\n\nFee\t$4",
            "Fee\t$2 [[I]]\n\nFee\t$3 [[I]]\n\nFee\t$4 [[I]]",
        ),
    ],
)
def test_printed_marks(old, new, printed):
    sheet = marked(old, new)
    assert sheet.text == printed
    assert strip_change_marks(sheet.text) == new
    in_force = symbols_by_line(Body.parse(printed))
    assert {each.line: each.symbols for each in sheet.changes} == {at: own for at, own in enumerate(in_force) if own}


def test_rows_that_change_places_are_no_rate_changes():
    assert symbols(TABLE, "Plan\tRate\nSilver\t$2.00\nGold\t$1.00\nBronze\t$3.00") == "M M"


@pytest.mark.parametrize(
    ("legend", "nature", "letter"),
    [
        ({}, ChangeKind.INCREASE, "I"),
        ({"A": "To signify an increase", "B": "To signify a decrease"}, ChangeKind.REDUCTION, "B"),
        ({"D": "Decrease in rate", "O": "Omitted matter"}, ChangeKind.DELETED, "O"),
        ({"D": "Decrease in rate", "O": "Omitted matter"}, ChangeKind.REDUCTION, "D"),
        ({"L": "Material relocated without change"}, ChangeKind.MOVED, "L"),
        ({"X": "Change in text, but no increase or reduction"}, ChangeKind.TEXT, "X"),
        ({"C": "Changed regulation", "T": "Change in text"}, ChangeKind.TEXT, "T"),
        ({"C": "Changed regulation", "N": "New"}, ChangeKind.TEXT, "C"),
        ({"CR": "Change in rate", "CT": "Change in text"}, ChangeKind.INCREASE, "CR"),
        ({"CR": "Change in rate", "CT": "Change in text"}, ChangeKind.REDUCTION, "CR"),
        ({"AT": "Addition to text", "RT": "Removal of text", "CT": "Change in text"}, ChangeKind.NEW, "AT"),
        ({"C": "Changed listing, rule or condition which may affect rates", "I": "Increase"}, ChangeKind.INCREASE, "I"),
    ],
)
def test_letters_come_from_the_legend(legend, nature, letter):
    assert SymbolLookup(legend).of({nature}) == (letter,)


def test_each_end_of_a_move_may_have_its_own_letter():
    legend = {"K": "Material transferred to another sheet", "M": "Material transferred from another sheet"}
    sheets = marked_sheets({"7": (text(DEPOSITS, NOTICE), DEPOSITS), "8": (None, NOTICE)}, legend)
    assert [each.symbols for sheet in sheets.values() for each in sheet.changes] == [("K",), ("M",)]


@pytest.mark.parametrize("word", ["Page", "Sheet"])
@pytest.mark.parametrize(("source", "target"), [("14", "14.1"), ("12", "12A"), ("2-14", "2-14.1")])
def test_a_move_writes_a_note_on_both_sheets(word, source, target):
    filing = {source: (text(DEPOSITS, NOTICE), DEPOSITS), target: (None, NOTICE)}
    sheets = marked_sheets(filing, style=HouseStyle(sheet_word=word))
    notes = {
        number: [(note.direction, *map(str, note.sheets)) for note in read_moves(Body.parse(sheet.text))]
        for number, sheet in sheets.items()
    }
    assert notes == {source: [("to", target)], target: [("from", source)]}
    assert [strip_change_marks(sheets[number].text) for number in filing] == [DEPOSITS, NOTICE]


@pytest.mark.parametrize(
    ("left", "arrived", "expected"),
    [
        (text("2.4 Taxes", TAXES), text("2.4 Taxes", TAXES), ["M", "M M"]),
        (f"B. {TAXES}", f"A. {TAXES}", ["M", "MT"]),
        (OUTAGES, OUTAGES.replace("works", "operates"), ["M", "MT"]),
        (TABLE, TABLE.replace("$2.00", "$2.50"), ["M", "M M MI M"]),
        ("A returned check costs $20.00.", "A returned check costs $25.00.", ["M", "MI"]),
        (text(TAXES, NOTICE), TAXES, ["MD", "M"]),
        ("Per minute\t$0.10", "Per minute\t$0.20", ["D", "N"]),
        (TAXES, NOTICE, ["D", "N"]),
        ("General", "General", ["D", "N"]),
    ],
)
def test_moves_between_sheets(left, arrived, expected):
    sheets = marked_sheets({"7": (text(DEPOSITS, left), DEPOSITS), "8": (None, arrived)})
    assert [" ".join("".join(each.symbols) for each in sheet.changes) for sheet in sheets.values()] == expected


def test_the_drafters_own_note_is_not_doubled():
    own = text(NOTICE, "Material on this page formerly appeared on Page 7.")
    sheets = marked_sheets({"7": (text(DEPOSITS, NOTICE), DEPOSITS), "8": (None, own)})
    assert sheets["8"].text == own.replace(NOTICE, f"{NOTICE} [[M]]")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("Material on this page was originally found on Page 13.3", True),
        ("(M) Text moved to Pages 11 and 12.", True),
        ("* Certain material previously on this sheet now appears on 2nd Revised Sheet No. 14.", True),
        ("Rates previously in effect apply to Customers listed on Page 9.", False),
        ("Information on deposits is on Page 9.", False),
    ],
)
def test_only_a_note_is_dropped_from_the_next_revision(line, expected):
    assert is_note(line) is expected
