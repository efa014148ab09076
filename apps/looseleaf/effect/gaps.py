"""`RecordGaps`, the count of what an answer about one day lacks."""

from datetime import date
from typing import NamedTuple

from apps.looseleaf.dates import long_date


class RecordGaps(NamedTuple):
    """How many sheets' text on one day is not held, and how many are given by the last text known."""

    not_on_record: int = 0
    last_known: int = 0

    def sentences(self, on: date | None) -> list[str]:
        day, told = long_date(on) if on else "today", []
        if self.not_on_record:
            told.append(f"{_sheets(self.not_on_record)} not on record for {day}, so that text is missing here.")
        if self.last_known:
            told.append(
                f"{_sheets(self.last_known)} given by the last text known. "
                f"A revision that is not held, or has no date, may have been in effect {'on ' * bool(on)}{day}."
            )
        return told

    def as_json(self) -> dict[str, int]:
        return {"sheets_not_on_record": self.not_on_record, "sheets_last_known": self.last_known}


def _sheets(count: int) -> str:
    return "1 sheet is" if count == 1 else f"{count:,} sheets are"
