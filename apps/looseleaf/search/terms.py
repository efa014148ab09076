"""The search tokenizer. Its terms are small ASCII letters and digits, which no database's full-text search alters.

A word's term is all letters. Any other has a digit, after a letter for its kind: n20 is the number, d20 the dollars,
p20 the percentage, s2x5 a mention of Section 2.5, and h2x5 its heading.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from apps.looseleaf.numbering.paragraph_numbers import LOWER_LEVEL, ParagraphNumber
from apps.looseleaf.text.body import LINE_CACHE_SIZE

BREAK = "0"  # no phrase runs across this
_MAX_LENGTH = 60
_FIGURE = r"(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+)(?:\.\d+)?|(?<![\w.)])\.\d+"
_TOKEN = re.compile(
    rf"""\$\ ?(?P<dollars>{_FIGURE})
        |(?P<percent>{_FIGURE})\ ?(?:%|(?i:per\ ?cent\b))
        |(?P<cents>{_FIGURE})\ ?(?:¢|(?i:cents?\b))
        |(?P<section>[1-9]\d{{0,2}}\.\d{{1,3}}(?!\d){LOWER_LEVEL}{{1,10}})
        |(?P<figure>{_FIGURE})
        |(?P<word>[^\W\d_]+)(?:['’][sS]\b)?""",
    re.VERBOSE,
)


class SearchToken(NamedTuple):
    """A word or number in a text, with its search term and any others that it also matches."""

    start: int
    end: int
    kind: str  # the group of _TOKEN
    printed: str
    term: str  # what a phrase is matched on
    senses: tuple[str, ...] = ()  # what else it is found as


def tokens(text: str, *, in_table: bool = False) -> Iterator[SearchToken]:
    for match in _TOKEN.finditer(text):
        kind = match.lastgroup or ""
        yield SearchToken(*match.span(), kind, match[kind], *_read(kind, match[kind], in_table and match.start() > 0))


def indexed(in_order: Iterable[str], senses: Iterable[str]) -> str:
    """What an index keeps of a text: its terms, then their other senses, with a space on each side of each."""
    return " ".join(["", *in_order, BREAK, *sorted(senses), ""])


@lru_cache(LINE_CACHE_SIZE)
def _read(kind: str, printed: str, in_table: bool) -> tuple[str, tuple[str, ...]]:
    if kind == "word":
        return stem(printed), ()
    printed = re.sub(r"\d", lambda digit: str(int(digit[0])), printed)  # of any script
    if kind == "section":
        mentions = section_terms(ParagraphNumber.parse(printed))
        return mentions[-1], mentions
    figure = _value(printed, places=2 if kind == "cents" else 0)
    senses = [] if kind == "figure" else [f"p{figure}" if kind == "percent" else f"d{figure}"]
    whole, _, fraction = printed.partition(".")
    if kind == "figure" and fraction:
        if len(fraction) > 1 and (in_table or not whole.strip("0")):  # tables print few dollar signs
            senses.append(f"d{figure}")
        if whole.strip("0"):
            senses.append(section_term(ParagraphNumber.parse(printed)))
    return f"n{figure}", tuple(senses)


def _value(printed: str, places: int) -> str:
    """The same for 20 and 20.00, with the point moved left by so many places."""
    whole, _, fraction = printed.replace(",", "").partition(".")
    if places:
        whole, fraction = whole[:-places], whole[-places:].zfill(places) + fraction
    return f"{whole.lstrip('0') or '0'}x{fraction.rstrip('0')}".rstrip("x")[:_MAX_LENGTH]


def section_term(number: ParagraphNumber, kind: str = "s") -> str:
    return kind + re.sub("[^a-z0-9]", "", "x".join(number).lower())[:_MAX_LENGTH]


def section_terms(number: ParagraphNumber) -> tuple[str, ...]:
    """The search terms of a cited section. To cite 2.5.5(A) is to cite 2.5.5, but not 2.5."""
    return tuple(map(section_term, number.lineage[max(len(numbered_part(number)), 1) - 1 :]))


def numbered_part(number: ParagraphNumber) -> ParagraphNumber:
    """A paragraph number without its lettered items: 2.5.5 for 2.5.5.A.1."""
    return ParagraphNumber(number[: next((at for at, part in enumerate(number) if not part.isdigit()), len(number))])


@lru_cache(LINE_CACHE_SIZE)
def stem(word: str) -> str:
    """A word's stem. Only inflections go: "charges" is "charged", but a "terminal" is no "termination"."""
    letters = (char for char in unicodedata.normalize("NFKD", word).casefold() if char.isalpha())
    word = "".join(char if char.isascii() else _spelt(char) for char in letters)[:_MAX_LENGTH] or "q"
    if len(word) > 3 and word.endswith("s") and not word.endswith(("ss", "us", "is")):
        word = word[:-1]
    root = re.sub("(?:(?<!e)ed|ing)$", "", word)
    if len(root) > 1 and root != word and re.search("[aeiouy]", root):
        word = root + "e" * (len(root) == 2)  # used, using
    if len(word) > 3:
        word = re.sub("y$", "i", word.removesuffix("e"))
    return word[:-1] if len(word) > 4 and word[-1] == word[-2] and word[-1] != "s" else word  # cancelled, canceled


def _spelt(char: str) -> str:
    return "q" + "".join(chr(ord("a") + int(digit, 16)) for digit in f"{ord(char):x}") + "q"
