"""Tests on headings: whether one continues, whether a section is reserved, and whether two titles agree."""

import re
from functools import lru_cache

from apps.looseleaf.text.body import LINE_CACHE_SIZE

_CONTINUED = re.compile(
    r"""[,.]?\ ?(?:[-–—]\ ?)?
        (?:[(\[]\ ?(?:con['’]?t(?:['’.]?d|inued)?|concluded)\.?\ ?[)\]]
          |\bcont['’]d\b\.?
          |[-–—,]\ ?(?:continued|cont\.)$)""",
    re.VERBOSE | re.IGNORECASE,
)
_RESERVED = re.compile(
    r"\W{0,3}(?:this section (?:is )?)?(?:reserved|held) ?(?:for future(?: use)?\b|\W*$)", re.IGNORECASE
)
_WORD = re.compile(r"[^\W_]+")
_FILLER = {"a", "an", "and", "by", "for", "in", "of", "on", "or", "the", "to", "with", "section", "sheet", "page", "s"}
_SENTENCE_WORDS = frozenset(["is", "are", "will", "shall", "may", "must", "applies", "apply", "has", "have", "does"])


def is_continued(text: str) -> bool:
    return without_continued(text) != text.strip(" ,")


@lru_cache(LINE_CACHE_SIZE)
def without_continued(text: str) -> str:
    at = text.lower().find("con")
    start = max(at - 8, 0) if text.isascii() or at < 0 else 0  # the pattern is slow, so it begins just before the word
    return (text if at < 0 else text[:start] + _CONTINUED.sub("", text[start:])).strip(" ,")


def is_reserved(title: str) -> bool:
    return _RESERVED.match(title) is not None


@lru_cache(LINE_CACHE_SIZE)
def is_title(text: str) -> bool:
    """Whether the words name something, rather than say something."""
    if len(text) > 130 or "\t" in text:
        return False
    words = without_continued(text).split()
    if not words:
        return True
    if len(words) > 12 or words[-1][-1] in ",;" or "$" in text:
        return False
    long_words = [word for word in words if len(word) > 3 and word[0].isalpha()]
    if all(word[0].isupper() for word in long_words) and not text.isupper():
        return True
    ends_sentence = words[-1].endswith(".") and len(words) > 5
    return not ends_sentence and _SENTENCE_WORDS.isdisjoint(word.casefold() for word in words)


def stems(title: str) -> set[str]:
    """The significant words of a title, cut short so that plurals and typos still match."""
    words = _WORD.findall(without_continued(title).casefold())
    return {word.rstrip("s")[:5] for word in words if word not in _FILLER}


def same_meaning(one: str, other: str) -> bool:
    if one == other:
        return True
    first, second = stems(one), stems(other)
    return 2 * len(first & second) > min(len(first), len(second)) or not (first and second)


def in_a_sentence(title: str) -> str:
    """A title that is all in capitals, with only its initials left so. A word with no vowel is an abbreviation."""

    def lowered(word: re.Match[str]) -> str:
        if word[0].lower() in _FILLER - {"section", "sheet", "page"} and word.start():
            return word[0].lower()
        return word[0].capitalize() if re.search("[AEIOUY]", word[0]) and len(word[0]) > 2 else word[0]

    return re.sub("[A-Z]+", lowered, title) if title.isupper() and (" " in title or len(title) > 5) else title
