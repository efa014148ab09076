"""The map from old section numbers to new ones."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from apps.looseleaf.numbering.numerals import to_roman
from apps.looseleaf.numbering.paragraph_numbers import PARAGRAPH_NUMBER, ParagraphNumber
from apps.looseleaf.outline.item_levels import readings
from apps.looseleaf.outline.tree import Outline
from apps.looseleaf.refusal import Refused

_TYPED = re.compile(rf"(?i:section|§)?({PARAGRAPH_NUMBER})\.?")


@dataclass(frozen=True)
class NewNumbers:
    """The numbers that a renumbering changes, including those of siblings that shift."""

    old: ParagraphNumber
    new: ParagraphNumber
    roots: Mapping[ParagraphNumber, ParagraphNumber]  # the section itself, and each neighbor that shifts

    def of(self, number: ParagraphNumber) -> ParagraphNumber:
        root = next((root for root in reversed(number.lineage) if root in self.roots), None)
        return number if root is None else ParagraphNumber(self.roots[root] + number[len(root) :])


def new_numbers(outline: Outline, old_typed: str, new_typed: str, *, make_room: bool, close_gap: bool) -> NewNumbers:
    old, new = _parsed(outline, old_typed), _parsed(outline, new_typed)
    if old not in outline.starts:
        raise Refused(f"The tariff has no section {old}.")
    if old.holds(new):
        raise Refused(f"{old} has that number already." if old == new else f"{old} cannot be put under itself.")
    if (len(old) == 1) != (len(new) == 1):
        raise Refused("A whole section cannot become a paragraph, nor a paragraph a whole section.")
    if new.parent and new.parent not in outline.starts:
        raise Refused(f"The tariff has no section {new.parent} for {new} to stand under. Add its heading first.")
    if new in outline.starts and not (make_room or close_gap):
        raise _taken(new)
    numbers = {number: number for number in outline.starts if number.parent in (old.parent, new.parent)}
    del numbers[old]
    if close_gap:
        later = [
            number for number in numbers if number.parent == old.parent and rank(outline, number) > rank(outline, old)
        ]
        if parent := next((number for number in later if number.holds(new.parent)), None):
            raise Refused(
                f"Closing the gap would renumber {parent} as well. Move {old} first, and close the gap after."
            )
        numbers |= {number: _stepped(outline, number, -1) for number in later}
    holders, place = {now: was for was, now in numbers.items()}, new
    while place in holders:
        if not make_room:
            raise _taken(new)
        holder, place = holders[place], _stepped(outline, place, 1)
        numbers[holder] = place
    return NewNumbers(old, new, {was: now for was, now in numbers.items() if was != now} | {old: new})


def rank(outline: Outline, number: ParagraphNumber) -> int:
    """Its place in the count of its siblings: 3 for (C), and for (iii)."""
    ways = readings(number[-1])
    return ways[-1 if _counts_in_numerals(outline, number) else 0].value if ways else 0


def _counts_in_numerals(outline: Outline, number: ParagraphNumber) -> bool:
    """(i) is the ninth letter only in a list that has an (a) or an (h)."""
    letters = "AH" if number[-1].isupper() else "ah"
    is_lettered = any(number.parent.child(letter) in outline.starts for letter in letters)
    return not is_lettered and set(number[-1].lower()) <= set("ivx")


def _stepped(outline: Outline, number: ParagraphNumber, step: int) -> ParagraphNumber:
    label, value = number[-1], rank(outline, number) + step
    if label.isdigit():
        return number.parent.child(str(value))
    if not 0 < value <= 26:
        raise Refused(f"There is no letter for {number} to shift to.")
    letters = to_roman(value) if _counts_in_numerals(outline, number) else chr(ord("A") + value - 1)
    return number.parent.child(letters.upper() if label.isupper() else letters.lower())


def _parsed(outline: Outline, typed: str) -> ParagraphNumber:
    """2.5(b) means 2.5.B where only that exists, as it does in a reference."""
    match = _TYPED.fullmatch("".join(typed.split()))
    if match is None or "0" in (number := ParagraphNumber.parse(match[1])):
        raise Refused(f'"{typed[:40]}" is not a section number. Write it in full, like 2.5 or 2.5.3(B).')
    found = outline.find(number)
    return ParagraphNumber(found.number[: len(number)]) if found else number


def _taken(number: ParagraphNumber) -> Refused:
    return Refused(f"There is a section {number} already. Choose a free number, or make room for it.")
