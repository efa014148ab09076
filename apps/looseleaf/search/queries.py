"""The parser of search queries. Only quotation marks mean anything; all other syntax is text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.refusal import Refused
from apps.looseleaf.search.passages import IN_TITLE
from apps.looseleaf.search.terms import SearchToken, section_term, tokens

MAX_TERMS = 100
_NAMES_A_SECTION = re.compile(r"(?:\b(?:sections?|sec\.?|paragraphs?)|§) ?$", re.IGNORECASE)
_SPACED_ITEM = re.compile(r"(?<=[\d)]) (?=\(\w{1,4}\))")

Choice = tuple[str, ...]  # any one of these terms


@dataclass(frozen=True, slots=True)
class SearchQuery:
    """A parsed search: its loose words and its quoted phrases."""

    loose: tuple[Choice, ...]
    phrases: tuple[tuple[SearchToken, ...], ...]

    @classmethod
    def parse(cls, typed: str) -> Self:
        loose: list[Choice] = []
        phrases = []
        for index, part in enumerate(re.split('["“”]', " ".join(typed.split()))):
            if index % 2 and len(found := tuple(tokens(part))) > 1:
                phrases.append(found)
            else:
                loose.extend(_choices(_SPACED_ITEM.sub("", part)))
        query = cls(tuple(dict.fromkeys(loose)), tuple(dict.fromkeys(phrases)))
        if len(query.loose) + sum(map(len, query.phrases)) > MAX_TERMS:
            raise Refused(f"That is more than {MAX_TERMS} words. Search for a part of it.")
        if not query.needs:
            raise Refused("Type a word, a section number or an amount. Punctuation is not searched.")
        return query

    @property
    def needs(self) -> list[Choice]:
        """Groups of terms. A passage matches if it has one term of each group."""
        quoted = [_in_phrase(token) for phrase in self.phrases for token in phrase]
        return list(dict.fromkeys([*self.loose, *quoted]))

    @property
    def headings(self) -> list[str]:
        """The terms that only the sections asked for have."""
        return [choice[0] for choice in self.loose if len(choice) > 1 and choice[0].startswith("h")]

    @property
    def title_terms(self) -> list[str]:
        return [IN_TITLE + choice[0] for choice in self.needs if choice[0].isalpha()]

    def meets(self, found: Sequence[SearchToken]) -> Iterator[tuple[int, int, object]]:
        """The first and last token of each match, and the part of the query that it answers."""
        wanted = {term: choice for choice in self.loose for term in choice}
        for at, token in enumerate(found):
            yield from ((at, at, wanted[term]) for term in (token.term, *token.senses) if term in wanted)
            for phrase in self.phrases:
                if [other.term for other in found[at : at + len(phrase)]] == [other.term for other in phrase]:
                    yield at, at + len(phrase) - 1, phrase


def _in_phrase(token: SearchToken) -> Choice:
    return token.senses if token.kind in ("dollars", "cents", "percent") else (token.term,)


def _choices(text: str) -> list[Choice]:
    choices: list[Choice] = []
    for token in tokens(text):
        named = _NAMES_A_SECTION.search(text, max(0, token.start - 12), token.start)
        if token.kind == "section" or (token.kind == "figure" and named):
            if named and named[0][0] != "§":
                choices.pop()  # a heading does not say "Section"
            choices.append(_section(token))
        elif token.kind == "figure" and "." in token.printed:
            # 2.10 is a section or $2.10, but 2.1 is neither of those.
            whole, _, fraction = token.printed.partition(".")
            value = token.term[1:]
            amounts = (f"p{value}", f"d{value}") if len(fraction) > 1 else (f"p{value}",)
            choices.append((*_section(token), *amounts) if whole.strip("0") else (token.term,))
        else:
            choices.append(_in_phrase(token))
    return choices


def _section(token: SearchToken) -> Choice:
    number = ParagraphNumber.parse(token.printed)
    return section_term(number, "h"), section_term(number)
