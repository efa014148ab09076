import pytest

from apps.looseleaf.changes import ChangeKind, strip_automatic_marks, strip_change_marks, with_override
from apps.looseleaf.refusal import Refused
from tests.support.marking import DEPOSITS, NOTICE, OUTAGES, PARAGRAPHS, TAXES, marked, text

NOTE = "Certain material now appearing on this page previously appeared on Page 6."


@pytest.mark.parametrize(
    ("typed", "earlier", "source"),
    [
        ("Fee\t$25 [[I]]", {"cancelled": "Fee\t$20 [[I]]"}, "Fee\t$25"),
        ("Fee\t$25 [[C]]", {"cancelled": "Fee\t$20 [[I]]"}, "Fee\t$25 [[C]]"),
        ("Fee\t$25 [[R]]\t$3 [[C]]", {"cancelled": "Fee\t$20 [[R]]\t$3"}, "Fee\t$25\t$3 [[C]]"),
        (text(TAXES, "[[D]]", NOTE), {"cancelled": text(TAXES, "[[D]]", NOTE)}, TAXES),
        (text(TAXES, NOTE), {"cancelled": TAXES}, text(TAXES, NOTE)),
        ("Fee\t$15 [[I]]", {"cancelled": "Fee\t$20", "last_printed": "Fee\t$25 [[I]]"}, "Fee\t$15"),
        ("Fee\t$26 [[C]]", {"cancelled": "Fee\t$20 [[C]]", "last_source": "Fee\t$25 [[C]]"}, "Fee\t$26 [[C]]"),
        (f"{TAXES} [[C]]", {"cancelled": None}, f"{TAXES} [[C]]"),
    ],
)
def test_only_the_drafters_own_marks_are_kept(typed, earlier, source):
    assert strip_automatic_marks(typed, **earlier) == source


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (NOTICE, NOTICE.replace("end", "cancel")),
        (None, text(*PARAGRAPHS)),
        (text(DEPOSITS, NOTICE, TAXES), text(DEPOSITS, TAXES)),
        (text(DEPOSITS, NOTICE), NOTICE),
        (text(DEPOSITS, NOTICE), DEPOSITS),
        (text(DEPOSITS, NOTICE, TAXES), text(DEPOSITS, OUTAGES, TAXES)),
        ("Gold\t$1\nSilver\t$2\nTin\t$3", "Gold\t$2\nTin\t$3"),
        ("Gold\t$1\nSilver\t$2\n\nTaxes", "Gold\t$1\n\nTaxes"),
    ],
)
def test_each_change_can_be_overridden_alone_and_put_back(old, new):
    proposed = marked(old, new)
    assert proposed.changes
    for change in proposed.changes:
        source = with_override(new, proposed, change.line, ["c"])
        sheet = marked(old, source)
        assert [(each.line, each.symbols, each.proposed, each.overridden) for each in sheet.changes] == [
            (each.line, ("C",) if each is change else each.symbols, each.proposed, each is change)
            for each in proposed.changes
        ]
        assert strip_change_marks(source) == new
        assert strip_automatic_marks(sheet.text, cancelled=old, last_source=source, last_printed=sheet.text) == source
        assert with_override(source, sheet, change.line, []) == new


def test_an_override_answers_the_question():
    [change] = marked("Installation\t$50.00", "Installation\tICB [[I]]").changes
    assert (change.question, change.kinds) == ("", {ChangeKind.INCREASE})


def test_a_letter_for_either_direction_does_not_make_a_reduction_an_increase():
    [change] = marked("Fee\t$20", "Fee\t$15 [[CR]]", {"CR": "Change in rate"}).changes
    assert change.kinds == {ChangeKind.REDUCTION}


def test_an_override_does_not_hide_an_increase():
    [change] = marked("Fee\t$20", "Fee\t$25 [[T]]").changes
    assert (change.symbols, change.proposed) == (("T",), ("I",))
    assert ChangeKind.INCREASE in change.kinds


@pytest.mark.parametrize(
    ("line", "letters", "cause"),
    [(0, ["]]"], "is a letter"), (0, ["ABC"], "is a letter"), *((at, ["C"], "takes no symbol") for at in (-1, 1, 9))],
)
def test_refusals(line, letters, cause):
    source = text(DEPOSITS, NOTICE)
    with pytest.raises(Refused, match=cause):
        with_override(source, marked(None, source), line, letters)
