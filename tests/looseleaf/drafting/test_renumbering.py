import random
import re
from collections import Counter
from dataclasses import replace

import pytest

from apps.intake.reading import read_tariff
from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.drafting.renumbering import renumber
from apps.looseleaf.refusal import Refused
from tests.builders import make_edition, make_sheet, sample
from tests.support.shared import shared

RULES = """SECTION 2 - RULES
2.1 Deposits
2.1.1 Amount
(A) One is due.
(B) It is held.
(C) It is returned.
2.1.2 Interest
It is paid yearly.
2.2 Bills
2.2.1 Due Date
They are due on receipt."""
REAL = ["fl-us-lec", "id-bt-communications", "mo-buyers-united", "ri-business-telecom"]


def tariff(*texts):
    return make_edition(*(make_sheet(str(number), text) for number, text in enumerate(texts, 1)))


def citing(words):
    return tariff(RULES, f"SECTION 3 - RATES\n3.1 General\n{words}")


def applied(edition, done):
    return replace(edition, sheets=tuple(replace(s, text=done.texts.get(s.number, s.text)) for s in edition.sheets))


def lines(edition, old, new, **options):
    after = applied(edition, renumber(edition, old, new, **options))
    return [[line for line in sheet.text.split("\n") if line] for sheet in after.sheets]


@pytest.mark.parametrize(
    ("old", "new", "was", "now"),
    [
        ("2.1", "2.7", "See Section 2.1.1(A) and 2.1.1.B.", "See Section 2.7.1(A) and 2.7.1.B."),
        ("2.1", "2.10", "See **Section 2.1** or § 2.1.2. [[C]]", "See **Section 2.10** or § 2.10.2. [[C]]"),
        ("2.1", "2.3", "See Sections 2.1.1 through 2.1.2.", "See Sections 2.3.1 through 2.3.2."),
        ("2.1.1(B)", "2.1.1(D)", "See Section 2.1.1(A) and (B).", "See Section 2.1.1(A) and (D)."),
        ("2.1.1(b)", "2.1.1.D", "See Section 2.1.1(b).", "See Section 2.1.1(d)."),
        ("2.1.1.B", "2.1.1.D", "See paragraph (B) of Section 2.1.1.", "See paragraph (D) of Section 2.1.1."),
        ("2.1.1", "2.3", "See Section 2.1.1(A).", "See Section 2.3(A)."),
        ("2.1.1.B", "2.2.2", "See Section 2.1.1(B).", "See Section 2.2.2."),
        ("2", "1", "See Section II and Section 2.0.", "See Section I and Section 1.0."),
    ],
)
def test_a_reference_keeps_its_form(old, new, was, now):
    assert lines(citing(was), old, new)[1][2] == now


def test_what_only_looks_alike_stays_and_is_listed():
    done = renumber(
        citing("Section 2.2 of the FCC tariff sets $2.2 for 2.2 Mbps, as does Section 2.2.9."), "2.2", "2.3"
    )
    assert [str(number) for number in done.texts] == ["1"]
    broken, external = done.cautions
    assert "leads nowhere now" in broken
    assert "not read as a reference to this tariff" in external


def test_items_shift_and_relative_references_follow():
    text = "2.1 Deposits\n(a) One is due.\n(b) It is held.\n(c) Except under (a) above, it is paid."
    assert lines(tariff(text), "2.1(b)", "2.1(a)", make_room=True) == [
        ["2.1 Deposits", "(a) It is held.", "(b) One is due.", "(c) Except under (b) above, it is paid."]
    ]


def test_a_section_that_spans_sheets_moves_whole():
    edition = tariff(
        "SECTION 2 - RULES\n2.1 Deposits\nOne is due.",
        "SECTION 2 - RULES (Cont'd.)\n2.1 Deposits (Cont'd.)\nIt is held.",
        "SECTION 2 - RULES (Cont'd.)\n2.2 Bills\nThey are due as in Section 2.1 above.",
        "SECTION 2 - RULES (Cont'd.)\n2.2 Bills (Cont'd.)\nPay them.",
    )
    assert [sheet[1:] for sheet in lines(edition, "2.1", "2.2", close_gap=True)] == [
        [],
        ["Reserved for Future Use"],
        ["2.1 Bills", "They are due as in Section 2.2 above."],
        ["2.1 Bills (Cont'd.)", "Pay them.", "2.2 Deposits", "One is due.", "It is held."],
    ]
    [caution] = renumber(edition, "2.1", "2.2", close_gap=True).cautions
    assert 'says "above"' in caution


def test_a_newcomer_is_numbered_like_its_siblings():
    edition = tariff("2.1 Plans\n(1) Basic Plan\n(2) Full Plan\n2.2 Bills\n2.2.1 Due Date\n2.2.2 Disputes")
    assert lines(edition, "2.1.2", "2.2.3")[0][-1] == "2.2.3 Full Plan"
    assert lines(edition, "2.2.2", "2.1.3")[0][3] == "(3) Disputes"


@pytest.mark.parametrize(
    ("old", "new", "why"),
    [
        ("2.9", "2.8", "no section 2.9"),
        ("two", "2.8", "not a section number"),
        ("2.1", "2.2", "2.2 already"),
        ("2.1", "2.1.3", "under itself"),
        ("2.1", "4.1", "no section 4 for"),
        ("2.1", "4", "whole section"),
        ("2.1.2", "3.2", 'range "Sections 2.1 through 2.2"'),
    ],
)
def test_refusals(old, new, why):
    with pytest.raises(Refused, match=why):
        renumber(citing("See Sections 2.1 through 2.2."), old, new)


def test_a_relative_reference_that_would_not_reach_is_refused():
    edition = tariff("2.1 Deposits\n(a) One is due.\n(b) It is held under (a) above.\n2.2 Bills\n(a) Pay them.")
    with pytest.raises(Refused, match=r"\(a\) above.*no longer reach"):
        renumber(edition, "2.1(b)", "2.2(b)")


def words(text):
    return tuple(re.findall(r"[A-Za-z]{4,}|\$[\d.]+", text))


def leads(edition):
    """The title that each reference leads to, and the words that follow that title."""
    paragraphs = (reference.paragraph for reference in edition.references if reference.paragraph)
    return Counter(words(paragraph.sheet.body.texts[paragraph.line]) for paragraph in paragraphs)


def moves(edition, count, seed=1):
    """Mostly of sections that are cited: among their siblings, and to elsewhere."""
    dice, numbers = random.Random(seed), list(edition.outline.starts)
    cited = [step for found in edition.references if found.paragraph for step in found.paragraph.number.lineage[1:]]
    for turn in range(count):
        old = dice.choice(cited if cited and turn % 3 else numbers)
        alike = [n for n in numbers if n != old and len(n) == len(old) and n[-1].isdigit() == old[-1].isdigit()]
        if places := [number for number in alike if turn % 2 or number.parent == old.parent]:
            yield str(old), str(dice.choice(places))


@pytest.mark.parametrize("name", ["ri", "id", "mo", "fl", *REAL])
def test_every_reference_leads_where_it_did(name):
    path = shared(f"tariffs/real/{name}.md") if name in REAL else sample(name)
    read = read_tariff(path.read_bytes()).edition
    edition = replace(
        read, sheets=tuple(replace(s, text=strip_change_marks(s.text)) for s in read.sheets if not s.left_in)
    )
    amounts = Counter(word for sheet in edition.sheets for word in words(sheet.text) if word[0] == "$")
    tried, made = list(moves(edition, 20)), 0
    for old, new in tried:
        try:
            done = renumber(edition, old, new, make_room=True, close_gap=True)
        except Refused:
            continue
        after, made = applied(edition, done), made + 1
        assert not leads(edition) - leads(after), (old, new)
        assert Counter(word for sheet in after.sheets for word in words(sheet.text) if word[0] == "$") == amounts
    assert made > len(tried) / 2
