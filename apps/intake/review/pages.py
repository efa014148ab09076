"""`ReviewPage`, a page under review, and its stored JSON form."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import date
from typing import Any, Self

from apps.intake.reading import Reading, SheetSource
from apps.looseleaf.front_matter.check_sheet_text import read_entries
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import NumberSource, Sheet


@dataclass(frozen=True, slots=True)
class ReviewPage:
    """One page in a review: the sheet as read, where it stands in its file, and what staff have done with it."""

    sheet: Sheet  # with a `key` if it is on record
    source: SheetSource = field(default_factory=SheetSource)
    upload: int | None = None  # the file that it came from
    checked: bool = False  # someone has compared it with the source
    left_out: bool = False
    locked: bool = False  # a filing is built on it

    def changed(self, **changes: Any) -> Self:
        sheet = replace(self.sheet, **changes)
        return replace(self, sheet=with_entries(sheet) if "text" in changes else sheet)

    def as_json(self) -> dict[str, Any]:
        sheet = self.sheet
        written = {name: getattr(sheet, name) for name in _AS_THEY_ARE}
        written |= {
            name: day and day.isoformat() for name, day in (("issued", sheet.issued), ("effective", sheet.effective))
        }
        written |= {"number": str(sheet.number), "number_source": sheet.number_source.value}
        return {"sheet": written, "source": asdict(self.source)} | {name: getattr(self, name) for name in _OWN}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        written, source = dict(stored["sheet"]), stored["source"]
        written |= {name: written[name] and date.fromisoformat(written[name]) for name in ("issued", "effective")}
        written |= {name: tuple(written[name]) for name in ("stamps", "furniture")}
        written |= {
            "number": SheetNumber.parse(written["number"]),
            "number_source": NumberSource(written["number_source"]),
        }
        place = SheetSource(**source | {"doubts": tuple(source["doubts"])})
        return cls(with_entries(Sheet(**written)), place, **{name: stored[name] for name in _OWN})


_AS_THEY_ARE = ("revision", "cancels", "text", "issuer", "stamps", "furniture", "left_in", "key")
_OWN = ("upload", "checked", "left_out", "locked")


def with_entries(sheet: Sheet) -> Sheet:
    return replace(sheet, entries=read_entries(sheet.body))


def pages_for_review(reading: Reading, upload: int) -> list[ReviewPage]:
    pairs = zip(reading.edition.sheets, reading.sources, strict=True)
    return in_file_order([ReviewPage(sheet, source, upload) for sheet, source in pairs])


def in_file_order(pages: Sequence[ReviewPage]) -> list[ReviewPage]:
    """The pages in the order of their files, if that is known of them all. Numbers are inferred from this order."""
    if all(page.source.first for page in pages):
        return sorted(pages, key=lambda page: (page.upload or 0, page.source.first))
    return list(pages)


def included_pages(pages: Sequence[ReviewPage]) -> list[ReviewPage]:
    return [page for page in pages if not page.left_out]
