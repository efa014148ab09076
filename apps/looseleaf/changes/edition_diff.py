"""The diff of two editions of one tariff, sheet by sheet."""

from typing import NamedTuple

from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet


class SheetDifference(NamedTuple):
    """A sheet number at which two editions differ, with the sheet of each, if any."""

    number: SheetNumber
    old: Sheet | None
    new: Sheet | None


def diff_editions(old: Edition, new: Edition) -> list[SheetDifference]:
    numbers = sorted(old.by_number.keys() | new.by_number.keys(), key=new.style.binding.place)
    pairs = (SheetDifference(number, old.by_number.get(number), new.by_number.get(number)) for number in numbers)
    return [pair for pair in pairs if pair.old != pair.new]
