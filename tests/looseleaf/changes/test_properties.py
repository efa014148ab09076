"""What holds of any edit, tried on seeded random sheets."""

import random

import pytest

from apps.looseleaf.changes import merge, strip_automatic_marks, strip_change_marks
from apps.looseleaf.changes.marks import symbols_by_line
from apps.looseleaf.text.body import Body
from tests.support.marking import marked

pytestmark = pytest.mark.parametrize("seed", range(8))
ROUNDS = 50


def new_line(dice):
    words = " ".join("".join(dice.choices("bdfgklmz", k=6)) for _ in range(dice.randint(1, 8)))
    return dice.choice([f"{words}\t$10", f"\nThe {words} costs $10."])


def edits(dice, base, places):
    """What each of some lines becomes: dearer, gone, or followed by another."""
    return {at: dice.choice([[base[at].replace("$10", "$12")], [], [base[at], new_line(dice)]]) for at in places}


def sheet(base, changed):
    return "\n".join(line for at, was in enumerate(base) for line in changed.get(at, [was])).strip("\n")


def cases(seed):
    dice = random.Random(seed)
    for _ in range(ROUNDS):
        base = [new_line(dice) for _ in range(10)]
        places = dice.sample(range(10), 6)
        yield base, edits(dice, base, places[:3]), edits(dice, base, places[3:])


def test_a_side_that_changed_nothing_gives_way(seed):
    for base, ours, _ in cases(seed):
        old, new = sheet(base, {}), sheet(base, ours)
        for result in (merge(old, new, old), merge(old, old, new), merge(old, new, new)):
            assert (result.text, result.conflicts) == (new, ())


def test_edits_to_different_lines_are_all_kept(seed):
    clean = 0
    for base, ours, theirs in cases(seed):
        result = merge(sheet(base, {}), sheet(base, ours), sheet(base, theirs))
        if not result.conflicts:
            clean += 1
            assert result.text.split() == sheet(base, ours | theirs).split()
    assert clean > 0.8 * ROUNDS


def test_marking_changes_no_word_and_misses_no_change(seed):
    for base, ours, theirs in cases(seed):
        old, new = sheet(base, {}), sheet(base, ours | theirs)
        printed = marked(old, new).text
        assert (
            strip_change_marks(printed)
            == strip_automatic_marks(printed, cancelled=old, last_source=new, last_printed=printed)
            == new
        )
        body = Body.parse(printed)
        for words, letters in zip(body.texts, symbols_by_line(body), strict=True):
            if words:
                assert bool(letters) == (words not in old.split("\n"))
                assert ("I" in letters) == ("$12" in words)
