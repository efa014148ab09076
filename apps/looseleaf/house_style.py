"""How one tariff words its headers and numbers its inserted sheets."""

from dataclasses import dataclass
from enum import StrEnum

from apps.looseleaf.numbering.numerals import ordinal, ordinal_words
from apps.looseleaf.numbering.sheet_numbers import SheetNumber


class RevisionStyle(StrEnum):
    FIGURES = "figures"  # 3rd Revised Page 14
    WORDS = "words"  # Third Revised Page 14
    RELEASE = "release"  # Page 14 Release 3


@dataclass(frozen=True, slots=True)
class HouseStyle:
    sheet_word: str = "Page"
    number_word: str = ""  # "No." in "Original Sheet No. 3"
    revision_style: RevisionStyle = RevisionStyle.FIGURES
    cancels_word: str = "Cancels"
    lettered_inserts: bool = False

    def revision(self, revision: int | None) -> str:
        """Original, 3rd Revised."""
        if revision is None:
            return "Revision unknown"
        if self.revision_style is RevisionStyle.RELEASE:
            return f"Release {revision}"
        if revision == 0:
            return "Original"
        spell = ordinal_words if self.revision_style is RevisionStyle.WORDS else ordinal
        return f"{spell(revision)} Revised"

    def name(self, number: SheetNumber) -> str:
        """Page 14, Title Sheet: what a sentence calls the sheet."""
        if number.is_title:
            return str(number).replace("Title", f"Title {self.sheet_word}")
        return f"{self.sheet_word} {number}"

    def label(self, number: SheetNumber, revision: int | None) -> str:
        """3rd Revised Page 14: what the header calls it."""
        name = self.name(number)
        if self.number_word and not number.is_title:
            name = f"{self.sheet_word} {self.number_word} {number}"
        if revision is None:
            return name
        if self.revision_style is RevisionStyle.RELEASE:
            return f"{name} {self.revision(revision)}"
        return f"{self.revision(revision)} {name}"

    def cancels_line(self, number: SheetNumber, cancels: int | None) -> str:
        return "" if cancels is None else f"{self.cancels_word} {self.label(number, cancels)}"
