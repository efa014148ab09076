"""What counts as a word: the dictionary's, the trade's, and those built from either."""

import re
from collections.abc import Mapping
from functools import cache, lru_cache
from string import ascii_lowercase

_TRADE = """analog backbill backhaul centrex cramming demarc designee dialup ethernet forma gapping gbps gigabit
    interlata intralata kbps kilobit lata luminaire mbps megabit payphone postalized prorata ratably telco trunking
    unbundled voicemail wireline"""
_OF_THE_TRADE = frozenset(_TRADE.split())
_PREFIX = re.compile(r"^(?:non|re|un|pre|inter|intra|multi|sub|co|de|mis|over|under|tele|anti|semi|post|bi|micro|auto)")
_ENDING = re.compile(r"(?:ies|e?s|ed|ing|ly|[eo]rs?|ees?|able|ment|ation|ized?|al|less)$")


@cache
def _frequencies() -> Mapping[str, int]:
    from apps.integrity.rules.wording.word_list import CHECKER

    return CHECKER.word_frequency.dictionary


def _is_listed(word: str) -> bool:
    return word in _frequencies() or word in _OF_THE_TRADE


def is_word(word: str) -> bool:
    """`word` is in lower case."""
    return word in _frequencies() or _is_built(word)


@lru_cache(8192)
def _is_built(word: str) -> bool:
    forms = {word, _PREFIX.sub("", word)}
    for form in list(forms):
        if ending := _ENDING.search(form):
            stem = form[: ending.start()]
            forms |= (
                {f"{stem}y"}
                if ending[0] == "ies"
                else {stem, form.removesuffix("s"), stem + "e" * (ending[0][0] in "eioa")}
            )
    return any(len(form) > 3 and _is_listed(form) for form in forms)


@lru_cache(4096)
def one_slip_from(word: str) -> list[str]:
    """The words that differ from it by one letter, or by two that change places, the commonest first.

    The first letter is taken to be right: a word that lacks it was more likely cut by the edge of a column.
    """
    cuts = [(word[:at], word[at:]) for at in range(1, len(word) + 1)]
    near = {head + tail[1:] for head, tail in cuts} | {head + tail[1::-1] + tail[2:] for head, tail in cuts}
    near |= {head + letter + tail[skip:] for head, tail in cuts for letter in ascii_lowercase for skip in (0, 1)}
    return sorted(filter(_frequencies().__contains__, near - {word}), key=lambda each: (-_frequencies()[each], each))
