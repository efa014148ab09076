"""The rule that finds misspelt words."""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from string import ascii_lowercase

from apps.integrity.rules.base import Finding, Fix, NotChecked, Result, Severity, name_sheets, rule
from apps.integrity.rules.wording.dictionary import is_word, one_slip_from
from apps.integrity.rules.wording.places import standing
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.text.body import Body, Span

_SHORTEST, _LONGEST = 5, 24  # letters. A shorter one is as likely an abbreviation.
_LONG = 9  # so long a word is seldom one letter from another by chance
_LETTERS_ONLY = bytes(code if chr(code) in ascii_lowercase else ord(" ") for code in range(256))
_MOST_SHEETS = 2  # a word that is on more is a name or a term, unless its right spelling is on more still


@rule("spelling", Severity.NOTE, "Misspelled word", in_draft=Severity.WARNING, on_wording=True)
def misspellings(edition: Edition) -> Iterator[Result]:
    """Words are spelled as the dictionary has them. Names, abbreviations and terms of the trade are left alone."""
    sheets = [sheet for sheet in standing(edition) if not sheet.scanned]
    if scanned := [sheet for sheet in edition.sheets if sheet.scanned]:
        yield NotChecked(f"Spelling was not checked on {name_sheets(edition, scanned)}, since a slip may be OCR's.")
    used = Counter(chain.from_iterable(map(_vocabulary, sheets)))
    names = set(_words(f"{edition.carrier} {edition.dba}".casefold()))
    meant = {
        word: _meant(word, used)
        for word in used
        if _SHORTEST <= len(word) <= _LONGEST and not (is_word(word) or word in names)
    }
    suspects = {word for word, candidates in meant.items() if candidates}
    for sheet in sheets:
        for word in sorted(suspects.intersection(_vocabulary(sheet))):
            found = list(re.finditer(rf"(?<![\w@/.'’-]){word}(?![\w@/-]|\.\w)", sheet.body.plain, re.IGNORECASE))
            best, *others = meant[word]
            if not found or not all(_is_a_slip(each, best, used[best]) for each in found):
                continue
            spans = [Span(*each.span()) for each in found]
            fix = Fix.replacing(sheet, spans, best)
            message = f"{edition.name(sheet)} has “{found[0][0]}”. Perhaps “{fix.changes[0][1]}” is meant."
            yield Finding(
                word, sheet, message, fix=None if others and used[others[0]] >= used[best] > 0 else fix
            ).in_sentence(spans[0])


@memoize_by_text
def _vocabulary(body: Body) -> tuple[str, ...]:
    return tuple(map(sys.intern, set(_words(body.folded))))


def _words(folded: str) -> list[str]:
    return folded.encode(errors="replace").translate(_LETTERS_ONLY).decode().split()


def _meant(word: str, used: Counter[str]) -> list[str]:
    """The words that it may be a slip for, with those that the tariff uses first."""
    near = sorted(one_slip_from(word), key=lambda each: -used[each])
    return near if near and (used[word] <= _MOST_SHEETS or used[near[0]] > used[word]) else []


def _is_a_slip(found: re.Match[str], meant: str, sheets_with_it: int) -> bool:
    """Whether it is surely no name or rare word: two letters changed places, or the tariff has it right elsewhere."""
    printed = found[0]
    if not (printed.islower() or printed.isupper() or printed.istitle()):
        return False
    before = found.string[max(found.start() - 12, 0) : found.start()].split()[-1:]
    if any(word.isalpha() and is_word(f"{word}{printed}".lower()) for word in before):
        return False  # the second half of a word that was broken
    is_among_names = printed.istitle() and not sheets_with_it
    if (
        not is_among_names
        and sorted(printed.lower()) == sorted(meant)
        and len(meant) > _SHORTEST
        and not printed.lower().endswith("re")
    ):
        return True
    if printed.islower():
        return len(printed) >= _LONG or (sheets_with_it > 0 and max(len(printed), len(meant)) > _SHORTEST)
    return sheets_with_it > 0 and len(printed) >= _LONG - 2
