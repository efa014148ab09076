"""A fast substring search, so that a slow pattern is tried only where it might match."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache


def word_offsets(text: str, *words: str) -> list[int]:
    """Where each of these lower-case words stands, in any letter case."""
    folded, places = _folded(text), []
    for word in words:
        at = -1
        while (at := folded.find(word, at + 1)) >= 0:
            places.append(at)
    return sorted(places)


def matches_at(pattern: re.Pattern[str], text: str, places: Iterable[int]) -> Iterator[re.Match[str]]:
    """Like `finditer`, but only for matches that begin at these places, which are in order."""
    end = 0
    for place in places:
        if place >= end and (match := pattern.match(text, place)):
            end = match.end()
            yield match


@lru_cache(maxsize=1)
def _folded(text: str) -> str:
    return text.replace("İ", "I").lower()  # the one letter whose lower case is longer
