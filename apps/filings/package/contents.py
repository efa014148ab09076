"""What a package says of its filing: the letter's reasons and the exhibit's rows, as derived and as staff left them."""

from functools import cached_property
from typing import NamedTuple

from apps.filings.composing import Composition
from apps.filings.models import Filing
from apps.filings.package.changes import FilingChanges
from apps.filings.package.exhibit import ExhibitRow, exhibit_rows, with_edits
from apps.filings.package.reasons import reason_for
from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body
from apps.looseleaf.text.word_diff import difference_in_words


class SheetReason(NamedTuple):
    """The reason that the letter gives for one sheet."""

    sheet: Sheet
    text: str
    derived: str
    is_stale: bool  # staff wrote it when the sheet's changes were others


class PackageContents:
    """The reasons and the exhibit of one filing."""

    def __init__(self, filing: Filing, composition: Composition) -> None:
        self.filing, self.composition = filing, composition

    @cached_property
    def reasons(self) -> list[SheetReason]:
        reasons = []
        for sheet in self.composition.sheets:
            derived = self._derived_reason(sheet)
            own = self.filing.reasons.get(str(sheet.number), {"text": derived, "derived": derived})
            reasons.append(SheetReason(sheet, own["text"], derived, own["derived"] != derived))
        return reasons

    @cached_property
    def derived_rows(self) -> list[ExhibitRow]:
        return exhibit_rows(self._changes)

    @property
    def edited_rows(self) -> list[ExhibitRow]:
        """The rows as staff left them, those that they dropped included."""
        return with_edits(self.derived_rows, self.filing.exhibit_edits)

    @property
    def rows(self) -> list[ExhibitRow]:
        """The rows that are printed."""
        return [row for row in self.edited_rows if not row.dropped]

    @cached_property
    def _changes(self) -> FilingChanges:
        return FilingChanges(self.composition)

    def _derived_reason(self, sheet: Sheet) -> str:
        displaced = self.composition.displaced.get(sheet.number)
        if displaced and not sheet.entries:
            was, now = (
                " ".join(Body.parse(strip_change_marks(each.text)).plain.split()) for each in (displaced, sheet)
            )
            if was == now:
                return "Sent again with no change in its words"
            return "In place of “{}”, it now reads “{}”".format(*difference_in_words(was, now))
        if self.filing.whole_tariff:
            return "Replacement tariff" if (self.filing.substitutes or self.filing).ends else "New tariff"
        return reason_for(self._changes, sheet, {entry.sheet for entry in self.composition.edition.check_sheet})
