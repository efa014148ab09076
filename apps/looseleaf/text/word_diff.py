"""The word diff of two texts, and the word merge of three."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

_GAPS = re.compile(r"(\s+)")
_WORDS_KEPT = 5
_EXACT_IN_A_SHEET = 199  # tokens. Whole sheets are compared by the hundred, so they take the quick way sooner.


class DiffBlock(NamedTuple):
    """A run of tokens that is the same in both texts, or that one replaces with another. Either may be empty."""

    same: bool
    old: slice
    new: slice


def diff_tokens(old: Sequence[str], new: Sequence[str], exact_up_to: int = 2000) -> list[DiffBlock]:
    """The diff that redlines, comparisons and previews all use. Each caller chooses what a token is.

    Past `exact_up_to` tokens, the commonest anchor no match, since that would take quadratic time.
    """
    opcodes = SequenceMatcher(None, old, new, autojunk=len(new) > exact_up_to).get_opcodes()
    return [DiffBlock(tag == "equal", slice(*ends[:2]), slice(*ends[2:])) for tag, *ends in opcodes]


class DiffText(NamedTuple):
    """A piece of one text, and whether the other differs there."""

    text: str
    differs: bool = False


class WordDiff(NamedTuple):
    """Two texts, each in pieces that are marked where they differ."""

    theirs: list[DiffText]
    ours: list[DiffText]


def diff_words(theirs: str, ours: str) -> WordDiff:
    """The word diff of two texts. Only the lines that differ are compared, which keeps a long sheet quick."""
    found = WordDiff([], [])
    left, right = (f"{text}\n".splitlines(keepends=True) for text in (theirs, ours))
    for block in diff_tokens(left, right, _EXACT_IN_A_SHEET):
        one, other = "".join(left[block.old]), "".join(right[block.new])
        _add_words(found, *(([one], [other]) if one == other else (_GAPS.split(one), _GAPS.split(other))))
    return found


def _add_words(found: WordDiff, left: list[str], right: list[str]) -> None:
    for block in diff_tokens(left, right, _EXACT_IN_A_SHEET):
        for side, words in ((found.theirs, left[block.old]), (found.ours, right[block.new])):
            if text := "".join(words):
                side.append(DiffText(text, not block.same))


def diff_in_brief(old: str, new: str) -> WordDiff:
    """One changed line, before and after, with long runs of words cut down to their ends."""
    found = WordDiff([], [])
    _add_words(found, _GAPS.split(old), _GAPS.split(new))
    return WordDiff(*([_shortened(stretch) for stretch in side] for side in found))


def difference_in_words(old: str, new: str) -> tuple[str, str]:
    """`diff_in_brief` as plain text on one line, to be quoted in a sentence."""
    before, after = (" ".join("".join(piece.text for piece in side).split()) for side in diff_in_brief(old, new))
    return before, after


def _shortened(stretch: DiffText) -> DiffText:
    words, kept = stretch.text.split(" "), _WORDS_KEPT * (3 if stretch.differs else 1)
    if len(words) <= 3 * kept:
        return stretch
    return stretch._replace(text=" ".join([*words[:kept], "…", *words[-kept:]]))


def merge_words(base: str, ours: str, theirs: str) -> str | None:
    """One line with both sides' edits, or None if they changed the same words."""
    start, edits = _GAPS.split(base), set()
    for side in map(_GAPS.split, (ours, theirs)):
        blocks = (block for block in diff_tokens(start, side) if not block.same)
        edits |= {(block.old.start, block.old.stop, "".join(side[block.new])) for block in blocks}
    merged, done = "", -1
    for first, last, words in sorted(edits):
        if first <= done:
            return None
        merged, done = merged + "".join(start[max(done, 0) : first]) + words, last
    return merged + "".join(start[max(done, 0) :])


def keeps_added_words(before: str, added: str, later: str) -> bool:
    """Whether `later` still has any word that `added` brought to `before`."""
    words = added.split()

    def shared(other: str) -> set[int]:
        blocks = (block for block in diff_tokens(words, other.split()) if block.same)
        return {index for block in blocks for index in range(block.old.start, block.old.stop)}

    return bool(shared(later) - shared(before))
