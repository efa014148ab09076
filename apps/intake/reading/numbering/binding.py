"""The ordering of a file's pages as the sheets of one tariff."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby, pairwise

from apps.looseleaf.front_matter.legend import read_legend
from apps.looseleaf.house_style import Binding
from apps.looseleaf.numbering.sheet_numbers import Series
from apps.looseleaf.sheets import Sheet


def binding_order(sheets: Sequence[Sheet]) -> tuple[str, ...]:
    """The numbers in the order of the file, if sorting them would not give the binder's order; otherwise none.

    Plain numbers sort, and a page that is out of place is put right. But Rate RS may come before Rate GS,
    and 27AA follows 27Z.
    """
    numbers = list(dict.fromkeys(sheet.number for sheet in sheets))
    steps_back = [(earlier, later) for earlier, later in pairwise(numbers) if later < earlier]
    inferred = {sheet.number for sheet in sheets if sheet.inferred}
    has_letters = any(number.series is Series.PREFIXED or len(number.letter) > 1 for number in numbers)
    is_mixed = {Series.PLAIN, Series.BY_SECTION} <= {number.series for number in numbers}
    keeps_order = has_letters or (is_mixed and len(steps_back) > 1) or any(last in inferred for last, _ in steps_back)
    return tuple(map(str, numbers)) if steps_back and keeps_order else ()


def in_binding_order(sheets: Sequence[Sheet], binding: Binding | None = None) -> Iterator[tuple[int, Sheet]]:
    """Each sheet with its index. Of those that share a number, the latest stands and the others are left in."""
    first_issued = min((sheet.issued for sheet in sheets if sheet.issued), default=date.min)

    def recency(item: tuple[int, Sheet]) -> tuple[bool, int, bool, date, bool]:
        sheet = item[1]
        revision = -1 if sheet.revision is None else sheet.revision
        return not sheet.left_in, revision, sheet.issued != first_issued, sheet.issued or date.min, bool(sheet.symbols)

    place = (binding or Binding()).place
    ordered = sorted(enumerate(sheets), key=lambda item: place(item[1].number))
    for _, group in groupby(ordered, lambda item: item[1].number):
        (index, standing), *others = sorted(group, key=recency, reverse=True)
        yield index, replace(standing, left_in=False) if standing.left_in else standing
        for index, sheet in others:
            # The check sheet gave the standing page's revision; only before a 1st is there no doubt of the other's.
            guessed = sheet.inferred and not sheet.left_in
            revision = (0 if standing.revision == 1 else None) if guessed else sheet.revision
            yield index, replace(sheet, revision=revision, left_in=True)


def legend_of(sheets: Sequence[Sheet]) -> dict[str, str]:
    legends = (read_legend(sheet.body) for sheet in sheets if not sheet.left_in)
    return {definition.letter: definition.meaning for definition in next(filter(None, legends), [])}
