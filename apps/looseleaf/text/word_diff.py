"""The words in which two texts differ."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple

_GAPS = re.compile(r"(\s+)")
_WORDS_KEPT = 5


class Stretch(NamedTuple):
    text: str
    differs: bool = False


class Difference(NamedTuple):
    theirs: list[Stretch]
    ours: list[Stretch]


def difference(theirs: str, ours: str) -> Difference:
    """Each whole text. Words are compared only within the lines that differ, which keeps a long sheet quick."""
    found = Difference([], [])
    left, right = (f"{text}\n".splitlines(keepends=True) for text in (theirs, ours))
    for _, start, end, our_start, our_end in SequenceMatcher(None, left, right).get_opcodes():
        one, other = "".join(left[start:end]), "".join(right[our_start:our_end])
        _add_words(found, *(([one], [other]) if one == other else (_GAPS.split(one), _GAPS.split(other))))
    return found


def _add_words(found: Difference, left: list[str], right: list[str]) -> None:
    for tag, start, end, our_start, our_end in SequenceMatcher(None, left, right).get_opcodes():
        for side, words in ((found.theirs, left[start:end]), (found.ours, right[our_start:our_end])):
            if text := "".join(words):
                side.append(Stretch(text, tag != "equal"))


def in_brief(old: str, new: str) -> Difference:
    """One changed line, before and after, with long runs of words cut down to their ends."""
    found = Difference([], [])
    _add_words(found, _GAPS.split(old), _GAPS.split(new))
    return Difference(*([_shortened(stretch) for stretch in side] for side in found))


def _shortened(stretch: Stretch) -> Stretch:
    words, kept = stretch.text.split(" "), _WORDS_KEPT * (3 if stretch.differs else 1)
    if len(words) <= 3 * kept:
        return stretch
    return stretch._replace(text=" ".join([*words[:kept], "…", *words[-kept:]]))
