"""The matching of one tariff's sections to another's: TF-IDF over words and pairs of words, best pairs first."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import pairwise
from math import hypot, log

from apps.looseleaf.compare.sections import ComparedSection, ComparedWord
from apps.looseleaf.search.terms import stem, tokens

WEAKEST = 0.2  # below this likeness, two sections are no pair
_TELLING = 30  # of a section's features, the rarest are used to find candidates
_COMMON = 40  # a feature that more sections have finds none, which keeps the work linear
_CANDIDATES = 8
_AMOUNTS_WEIGH = 2  # in words
_FIGURE = re.compile(r"[0-9]*\.[0-9]+")

Vector = dict[str, float]
ChosenPairs = Sequence[tuple[ComparedSection | None, ComparedSection | None]]  # by a person; None for no counterpart


def match(
    here: Sequence[ComparedSection], there: Sequence[ComparedSection], chosen: ChosenPairs = ()
) -> dict[ComparedSection, tuple[ComparedSection, float]]:
    """Each section here that has a counterpart, with their likeness from 0 to 1. No section is used twice."""
    ours, theirs = _weighted(list(_features(here)), list(_features(there)))
    pairs = {one: (other, 1.0) for one, other in chosen if one and other}
    taken = {section for pair in chosen for section in pair if section}  # of both sides
    scored = [(-round(_likeness(ours[i], theirs[j]), 6), abs(i - j), i, j) for i, j in _candidates(ours, theirs)]
    for score, _, i, j in sorted(scored):
        if -score >= WEAKEST and here[i] not in taken and there[j] not in taken:
            pairs[here[i]] = there[j], -score
            taken |= {here[i], there[j]}
    # Boilerplate that is repeated many times has no telling feature.
    left: dict[tuple[str, ...], deque[ComparedSection]] = defaultdict(deque)
    for section in (section for section in there if section not in taken):
        left[_wording(section)].append(section)
    for section in here:
        if section not in taken and (same := left[_wording(section)]):
            pairs[section] = same.popleft(), 1.0
    return pairs


def _wording(section: ComparedSection) -> tuple[str, ...]:
    return tuple(word.key for word in section.words if word.key)


def _is_figure(word: ComparedWord) -> bool:
    return word.is_amount or _FIGURE.fullmatch(word.key) is not None


def _features(sections: Sequence[ComparedSection]) -> Iterator[Vector]:
    """The titles above and below count a little: they tell one "General" from another."""
    titles = {section.number: [token.term for token in tokens(section.title)] for section in sections}
    below: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for section in sections:
        below[section.number.parent] += titles[section.number]
    for section in sections:
        plain = (word.key for word in section.words if not _is_figure(word))
        words = [stem(key) if key.isalpha() else key for key in plain if len(key) > 1 or key.isalnum()]
        counts = Counter([*words, *map(" ".join, pairwise(words))])
        features = {feature: (0.5 if " " in feature else 1) * (1 + log(count)) for feature, count in counts.items()}
        # A table's amounts differ from state to state, so however many there are, they weigh as a few words do.
        amounts = {word.key for word in section.words if _is_figure(word)}
        features |= dict.fromkeys(amounts, min(1, (_AMOUNTS_WEIGH / max(len(amounts), 1)) ** 0.5))
        features |= {f"^{term}": 0.6 for term in titles.get(section.number.parent, ())}
        features |= {f"_{term}": 0.4 for term in (below[section.number] if section.number else ())}
        yield features | {f"#{term}": 1 + len(counts) ** 0.5 / 6 for term in titles[section.number]}


def _weighted(*sides: list[Vector]) -> list[list[Vector]]:
    spread = Counter(feature for side in sides for features in side for feature in features)
    total = sum(map(len, sides))

    def unit(features: Vector) -> Vector:
        # A feature of one section alone, like a differing rate, weighs no more than one that a pair shares.
        weights = {name: weight * log(1 + total / max(spread[name], 2)) for name, weight in features.items()}
        length = hypot(*weights.values())
        return {name: weight / length for name, weight in weights.items()}

    return [list(map(unit, side)) for side in sides]


def _candidates(ours: list[Vector], theirs: list[Vector]) -> Iterator[tuple[int, int]]:
    holders = defaultdict(list)
    for j, vector in enumerate(theirs):
        for feature in vector:
            holders[feature].append(j)
    for i, vector in enumerate(ours):
        shared = (feature for feature in vector if 0 < len(holders.get(feature, ())) <= _COMMON)
        votes: dict[int, float] = defaultdict(float)
        for feature in nsmallest(_TELLING, shared, key=lambda feature: len(holders[feature])):
            for j in holders[feature]:
                votes[j] += vector[feature] * theirs[j][feature]
        yield from ((i, j) for _, _, j in nsmallest(_CANDIDATES, ((-vote, abs(i - j), j) for j, vote in votes.items())))


def _likeness(one: Vector, other: Vector) -> float:
    return sum(one[feature] * other[feature] for feature in one.keys() & other.keys())
