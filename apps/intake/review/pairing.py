"""The pairing of a copy's pages with ours: by number where both are sure, and otherwise by their words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from apps.looseleaf.edition import Edition
from apps.looseleaf.sheets import Sheet

_ALIKE = 0.5  # the share of their phrases that two copies of one page have in common, at the least
_COMMON = 20  # a phrase on more pages than this tells none apart

_Phrases = set[tuple[str, ...]]


def pair_pages(ours: Edition, theirs: Sequence[Sheet]) -> list[Sheet | None]:
    """Our sheet for each of theirs, if there is one."""
    left_in = {sheet.number: sheet for sheet in ours.sheets if sheet.left_in}
    by_number = [
        (left_in.get(each.number) if each.left_in else None) or ours.by_number.get(each.number) for each in theirs
    ]
    partners = {
        index: own for index, own in enumerate(by_number) if own and not (own.inferred or theirs[index].inferred)
    }
    taken = set(map(id, partners.values()))
    loose = {index: sheet for index, sheet in enumerate(theirs) if index not in partners}
    free = [sheet for sheet in ours.sheets if id(sheet) not in taken]
    for *_, index, own in sorted(_likenesses(loose, free), key=lambda likeness: likeness[:2], reverse=True):
        if index not in partners and id(own) not in taken:
            partners[index] = own
            taken.add(id(own))
    return [partners.get(index) or (None if id(own) in taken else own) for index, own in enumerate(by_number)]


def _likenesses(theirs: Mapping[int, Sheet], ours: Sequence[Sheet]) -> Iterator[tuple[float, bool, int, Sheet]]:
    """For each pair that is alike: how much, whether their numbers agree, their page's index, and our sheet."""
    phrases = [_phrases(sheet) for sheet in ours] if theirs else []
    places = defaultdict(list)
    for at, own in enumerate(phrases):
        for phrase in own:
            places[phrase].append(at)
    for index, sheet in theirs.items():
        its = _phrases(sheet)
        shared = Counter(
            at for phrase in its if len(places.get(phrase, ())) <= _COMMON for at in places.get(phrase, ())
        )
        for at, _ in shared.most_common(_COMMON):
            likeness = 2 * len(its & phrases[at]) / (len(its) + len(phrases[at]))
            if likeness >= _ALIKE and (sheet.inferred or ours[at].inferred):
                yield likeness, ours[at].number == sheet.number, index, ours[at]


def _phrases(sheet: Sheet) -> _Phrases:
    words = sheet.body.plain.casefold().split()
    return set(zip(words, words[1:], words[2:], strict=False))
