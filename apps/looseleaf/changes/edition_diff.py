"""Which sheets differ between two editions of one tariff."""

from typing import NamedTuple

from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet


class Difference(NamedTuple):
    number: SheetNumber
    old: Sheet | None
    new: Sheet | None


def differences(old: Edition, new: Edition) -> list[Difference]:
    numbers = sorted(old.by_number.keys() | new.by_number.keys(), key=new.style.binding.place)
    pairs = (Difference(number, old.by_number.get(number), new.by_number.get(number)) for number in numbers)
    return [pair for pair in pairs if pair.old != pair.new]
