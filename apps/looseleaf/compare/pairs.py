"""Pairs of matched sections, and the words in which they differ."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import groupby

from apps.looseleaf.compare.matching import ChosenPairs, match
from apps.looseleaf.compare.sections import ComparedSection, ComparedWord
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.search.terms import numbered_part
from apps.looseleaf.text.word_diff import diff_tokens

FIRM = 0.4  # below this likeness, a match is doubtful
_LONG = 1500  # words in a section that is still compared exactly

MarkedWords = list[tuple[str, str]]  # words, and "", "words", "amount" or "citation" for how they differ


class PairVerdict(StrEnum):
    DIFFERS = "differing"
    DOUBTFUL = "doubtful"
    ONLY_HERE = "only here"
    ONLY_THERE = "only there"
    SAME = "the same"


@dataclass(frozen=True)
class SectionPair:
    """A section and its counterpart in the other tariff. Either is None if only one tariff has it."""

    here: ComparedSection | None
    there: ComparedSection | None
    likeness: float
    wording: tuple[list[ComparedWord], list[ComparedWord]]  # with each citation keyed by the pair that it leads to

    @cached_property
    def _keys(self) -> list[list[str]]:
        return [[word.key for word in words if word.key] for words in self.wording]

    @cached_property
    def verdict(self) -> PairVerdict:
        if not (self.here and self.there):
            return PairVerdict.ONLY_HERE if self.here else PairVerdict.ONLY_THERE
        if self._keys[0] == self._keys[1]:
            return PairVerdict.SAME
        return PairVerdict.DIFFERS if self.likeness >= FIRM else PairVerdict.DOUBTFUL

    @cached_property
    def amounts_differ(self) -> bool:
        ours, theirs = ([word.key for word in words if word.is_amount] for words in self.wording)
        return bool(self.here and self.there) and ours != theirs

    @cached_property
    def marked(self) -> list[MarkedWords]:
        ours, theirs = self._keys
        changed: tuple[set[int], set[int]] = set(), set()
        if self.verdict in (PairVerdict.DIFFERS, PairVerdict.DOUBTFUL):
            for block in diff_tokens(ours, theirs, _LONG):
                if not block.same:
                    changed[0].update(range(len(ours))[block.old])
                    changed[1].update(range(len(theirs))[block.new])
        return list(map(_marked, self.wording, changed))


def compare_sections(
    here: Sequence[ComparedSection], there: Sequence[ComparedSection], chosen: ChosenPairs = ()
) -> list[SectionPair]:
    """Pair the sections of two tariffs.

    In the order of `here`. A section that is only there follows the one that it follows there.
    """
    matched = match(here, there, chosen)
    taken = {other for other, _ in matched.values()}
    ours = {one.number: f"<pair {at}>" for at, one in enumerate(matched)}
    theirs = {other.number: f"<pair {at}>" for at, (other, _) in enumerate(matched.values())}
    after: dict[ComparedSection | None, list[SectionPair]] = defaultdict(list)
    last = None
    for section in there:
        if section in taken:
            last = section
        else:
            after[last].append(SectionPair(None, section, 0, ([], _keyed(section, theirs))))
    pairs = after.pop(None, [])
    for section in here:
        other, likeness = matched.get(section, (None, 0))
        pairs.append(
            SectionPair(section, other, likeness, (_keyed(section, ours), _keyed(other, theirs) if other else []))
        )
        pairs += after.get(other, [])
    return pairs


def pairs_within(pairs: Sequence[SectionPair], number: ParagraphNumber) -> list[SectionPair]:
    """A section here and all under it, with what stands only there under their counterparts."""
    number = numbered_part(number)
    own = [pair for pair in pairs if pair.here and number and number.holds(pair.here.number)]
    roots = {pair.there.number for pair in own if pair.there}
    extra = [pair for pair in pairs if not pair.here and pair.there and roots.intersection(pair.there.number.lineage)]
    chosen = set(map(id, own + extra))
    return [pair for pair in pairs if id(pair) in chosen]


def _keyed(section: ComparedSection, paired: Mapping[ParagraphNumber, str]) -> list[ComparedWord]:
    def key(cited: ParagraphNumber) -> str:
        whole = numbered_part(cited)
        return paired.get(whole, str(whole)) + ".".join(cited[len(whole) :]).casefold()

    return [word._replace(key=key(word.cites)) if word.cites else word for word in section.words]


def _marked(words: list[ComparedWord], changed: set[int]) -> MarkedWords:
    pieces: MarkedWords = []
    at = 0
    for word in words:
        how = "amount" if word.is_amount else "citation" if word.cites else "words"
        pieces.append((word.printed, how if word.key and at in changed else ""))
        at += bool(word.key)
    runs: MarkedWords = []
    for how, run in groupby(pieces, lambda piece: piece[1]):
        text = "".join(text for text, _ in run)
        lead = len(text) - len(text.lstrip(" ·")) if how else 0
        runs += [(text[:lead], ""), (text[lead:] if runs else text.lstrip(), how)]
    return [run for run in runs if run[0]]
