"""House style: how one tariff words its sheet labels, numbers its sheets and orders them."""

import json
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from functools import cached_property
from string import Template
from typing import Any, Protocol, Self, TypeVar

from apps.looseleaf.numbering.numerals import ordinal, ordinal_words
from apps.looseleaf.numbering.sheet_numbers import SheetNumber

RENUMBERS = (
    "This tariff gives each revision of a sheet a new sheet number. It can be read, checked and stored, "
    "but its sheets cannot be revised here."
)


class _HasNumber(Protocol):
    @property
    def number(self) -> SheetNumber: ...


Numbered = TypeVar("Numbered", bound=_HasNumber)


class RevisionStyle(StrEnum):
    """The way that a label writes its revision."""

    FIGURES = "figures"  # 3rd Revised Page 14
    WORDS = "words"  # Third Revised Page 14
    RELEASE = "release"  # Page 14 Release 3


@dataclass(frozen=True, slots=True)
class LabelForm:
    """Templates for a tariff whose labels are not worded in the usual way. An empty one stands for the usual."""

    revision: str = ""  # "$count Revision", "Revision: $count"
    original: str = ""  # "Original", "Revision 0"
    label: str = ""  # "$revision of $sheet"
    original_label: str = ""  # "$revision $sheet"
    cancels: str = ""  # "$verb $revision", "$verb $label"


@dataclass(frozen=True)
class Binding:
    """How the sheets make up the binder, where their numbers alone do not say."""

    parts: tuple[tuple[str, str], ...] = ()  # in which numbering restarts, each with its caption if one is printed
    order: tuple[str, ...] = ()  # the sheets as first read, if that is not the order of their numbers
    renumbers: bool = False  # each revision takes a new sheet number, as in California

    @cached_property
    def captions(self) -> Mapping[str, str]:
        return dict(self.parts)

    @cached_property
    def place(self) -> Callable[[SheetNumber], Any]:
        """A sort key. A sheet that was added later follows the one with the next lower number."""
        if not self.order:
            return _by_number
        places = {SheetNumber.parse(number): place for place, number in enumerate(self.order)}
        known = sorted(places)

        def place(number: SheetNumber) -> tuple[int, SheetNumber]:
            below = bisect_right(known, number)
            return places[known[below - 1]] if below else -1, number

        return place

    def in_order(self, sheets: Iterable[Numbered]) -> tuple[Numbered, ...]:
        return tuple(sorted(sheets, key=lambda sheet: self.place(sheet.number)))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "place"}


@dataclass(frozen=True, slots=True)
class HouseStyle:
    """One tariff's conventions for sheet labels. It prints a label, and a cancels line, in them."""

    sheet_word: str = "Page"
    number_word: str = ""  # "No." in "Original Sheet No. 3"
    revision_style: RevisionStyle = RevisionStyle.FIGURES
    cancels_word: str = "Cancels"
    lettered_inserts: bool = False
    label_form: LabelForm = field(default_factory=LabelForm)
    binding: Binding = field(default_factory=Binding)

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        """The inverse of `as_json`. What is absent takes its default."""
        binding = stored.get("binding", {})
        parts = tuple((part, caption) for part, caption in binding.get("parts", ()))
        typed = {
            "revision_style": RevisionStyle(stored.get("revision_style", RevisionStyle.FIGURES)),
            "label_form": LabelForm(**stored.get("label_form", {})),
            "binding": Binding(parts, tuple(binding.get("order", ())), binding.get("renumbers", False)),
        }
        return cls(**{**stored, **typed})

    def as_json(self) -> dict[str, Any]:
        """The style as JSON.

        With lists for tuples, so that it equals what is stored. The nested parts leave out what is as usual.
        """
        stored: dict[str, Any] = json.loads(json.dumps(asdict(self)))
        for name in ("label_form", "binding"):
            stored[name] = {key: value for key, value in stored[name].items() if value}
        return stored

    def revision(self, revision: int | None) -> str:
        """A revision in words: Original, 3rd Revised."""
        is_release = self.revision_style is RevisionStyle.RELEASE
        if revision is None:
            return "Revision unknown"
        if revision == 0 and (self.label_form.original or not is_release):
            return self.label_form.original or "Original"
        spell = str if is_release else ordinal_words if self.revision_style is RevisionStyle.WORDS else ordinal
        usual = "Release $count" if is_release else "$count Revised"
        return _fill(self.label_form.revision or usual, count=spell(revision))

    def name(self, number: SheetNumber) -> str:
        """Page 14, Title Sheet: what a sentence calls the sheet."""
        if number.is_title:
            return str(number).replace("Title", f"Title {self.sheet_word}")
        return f"{self.sheet_word} {number}"

    def label(self, number: SheetNumber, revision: int | None) -> str:
        """3rd Revised Page 14: a name for one revision of the sheet that is unique in the tariff."""
        return self._label(number, str(number), revision)

    def printed_label(self, number: SheetNumber, revision: int | None) -> str:
        """What the header calls it. Sheet 5-12 is "Original Page 12" under the caption "Section 5"."""
        return self._label(number, self.printed_number(number), revision)

    def cancels_line(self, number: SheetNumber, cancels: int | None) -> str:
        if cancels is None:
            return ""
        label, revision = self.printed_label(number, cancels), self.revision(cancels)
        return _fill(self.label_form.cancels or "$verb $label", verb=self.cancels_word, label=label, revision=revision)

    def printed_number(self, number: SheetNumber) -> str:
        return self._apart(number)[1]

    def part(self, number: SheetNumber) -> str | None:
        """The part that the sheet is numbered within, if the tariff prints a name for it."""
        return self._apart(number)[0] if self.caption(number) else None

    def caption(self, number: SheetNumber) -> str:
        """Section 5: the words that name the sheet's part in its header."""
        return self.binding.captions.get(self._apart(number)[0], "")

    def run_of(self, number: SheetNumber) -> str:
        """The part that the sheet is numbered within, named or only counted; "" if numbering does not restart."""
        return self._apart(number)[0]

    def _apart(self, number: SheetNumber) -> tuple[str, str]:
        whole = str(number)
        cut = whole.rfind("-") if self.binding.parts else -1
        while cut > 0 and whole[:cut] not in self.binding.captions:
            cut = whole.rfind("-", 0, cut)
        return (whole[:cut], whole[cut + 1 :]) if cut > 0 else ("", whole)

    def _label(self, number: SheetNumber, shown: str, revision: int | None) -> str:
        sheet = (
            self.name(number) if number.is_title else " ".join(filter(None, (self.sheet_word, self.number_word, shown)))
        )
        if revision is None:
            return sheet
        form = self.label_form
        usual = "$sheet $revision" if self.revision_style is RevisionStyle.RELEASE else "$revision $sheet"
        template = (form.original_label if revision == 0 else "") or form.label or usual
        return _fill(template, sheet=sheet, revision=self.revision(revision))


def _by_number(number: SheetNumber) -> SheetNumber:
    return number


def _fill(template: str, **values: str) -> str:
    return Template(template).safe_substitute(values)
