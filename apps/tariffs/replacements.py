"""The copy of a tariff's text for its replacement, and what has changed since it was made. Nothing here writes."""

from collections.abc import Mapping
from functools import cached_property

from apps.looseleaf.changes import strip_change_marks
from apps.looseleaf.drafting import blank_check_sheet, is_check_sheet, replacement_sheets
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.failures import corrected
from apps.looseleaf.effect.replacements import CopyChange, ReplacedTariff
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import Tariff


class TariffCopy:
    """An old tariff, once everything on file has taken effect, as its replacement would take it over."""

    def __init__(self, old: Tariff, new: Tariff) -> None:
        self.old, self.new, self.record = old, new, TariffRecord(old)
        sheets = self.record.sheets_on(self.record.last_day).by_number
        self.sheets, self.corrections = sheets, {number: corrected(sheet) for number, sheet in sheets.items()}

    @cached_property
    def words(self) -> dict[SheetNumber, str]:
        """Each sheet under its old names, without symbols, and without the text of any filing that failed."""
        words = {}
        for number, sheet in self.sheets.items():
            correction = self.corrections[number]
            text = correction.text if correction else strip_change_marks(sheet.text)
            words[number] = blank_check_sheet(self.old.style) if is_check_sheet(sheet) else text
        return {number: text for number, text in words.items() if text}

    def renamed(self, words: Mapping[SheetNumber, str]) -> dict[SheetNumber, str]:
        old, new = self.old, self.new
        sheets = tuple(Sheet(number, text=text) for number, text in words.items())
        was = {"carrier": old.carrier.name, "dba": old.carrier.dba} | new.renaming
        edition = Edition(sheets, None, was["carrier"], was["dba"], old.designation, old.style)
        names = {"carrier": new.carrier.name, "dba": new.carrier.dba, "designation": new.designation}
        return replacement_sheets(edition, **names, style=old.style, forms=new.renaming.get("forms"))

    def changes(self) -> tuple[CopyChange, ...]:
        copied = {SheetNumber.parse(row.number): row.text for row in self.new.copied_sheets.all()}
        if copied == self.words:
            return ()
        then, now = self.renamed(copied), self.renamed(self.words)
        changes = (CopyChange(number, then.get(number, ""), now.get(number, "")) for number in sorted(then | now))
        return tuple(change for change in changes if change.then != change.now)

    def for_checks(self) -> ReplacedTariff:
        in_doubt = tuple(number for number, merged in self.corrections.items() if merged and merged.conflicts)
        return ReplacedTariff(str(self.old), self.changes(), in_doubt, self.record.last_filing_effective)
