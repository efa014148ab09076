"""What has changed in a tariff since its text was copied for the tariff that replaces it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from apps.looseleaf.changes import MergeResult, merge, strip_change_marks
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet


class CopyChange(NamedTuple):
    """One sheet as it was copied, and as it would be copied now. Either is empty if there is no such sheet."""

    number: SheetNumber
    then: str
    now: str


@dataclass(frozen=True)
class ReplacedTariff:
    """What the checks need to know of the tariff that an edition replaces."""

    name: str
    changes: tuple[CopyChange, ...] = ()
    in_doubt: tuple[SheetNumber, ...] = ()  # sheets with words of a failed filing, which only a person can take out
    last_change: date | None = None  # when the last of its filings takes effect

    def lacking_in(self, sheets: Mapping[SheetNumber, Sheet]) -> Iterator[tuple[CopyChange, MergeResult]]:
        """Each change that the replacement's sheets do not have, with the text that would have it."""
        for change in self.changes:
            if not change.then:
                # A sheet of that number which has been revised since is taken to be the one.
                is_revised = change.number in sheets and sheets[change.number].revision
                if not is_revised and all(strip_change_marks(sheet.text) != change.now for sheet in sheets.values()):
                    yield change, MergeResult(change.now, ())
            elif sheet := sheets.get(change.number):
                text = strip_change_marks(sheet.text)
                merged = merge(change.then, text, change.now, by_words=True)
                if merged.text != text or (merged.conflicts and not sheet.revision):
                    yield change, merged
