"""The comparison of someone else's copy of a tariff with the record, sheet by sheet."""

from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from apps.intake.reading.formats.text.decoding import normalize
from apps.intake.review.pages import ReviewPage
from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet


class CopyVerdict(StrEnum):
    DIFFERS = "Differs"
    OTHER_REVISION = "Another revision"
    ONLY_THEIRS = "Only in the file"
    ONLY_OURS = "Only in our record"
    SAME = "Same"


class ComparedSheet(NamedTuple):
    """One sheet number in both copies, and how they differ."""

    number: SheetNumber
    verdict: CopyVerdict
    theirs: ReviewPage | None = None
    ours: Sheet | None = None
    remarks: tuple[str, ...] = ()


def wording(sheet: Sheet) -> str:
    """Its words and figures alone: how they were wrapped, spaced, quoted or set in bold is no difference."""
    return " ".join(normalize(sheet.body.plain).split())


def same_words(ours: Sheet, theirs: Sheet) -> bool:
    return wording(ours).replace(" ", "") == wording(theirs).replace(" ", "")


def differences_between(ours: Sheet, theirs: Sheet) -> Iterator[str]:
    """The differences between two copies of a sheet, as sentences.

    What the file does not show, such as a lost date, is no difference.
    """
    if not same_words(ours, theirs):
        yield "The words differ."
    if set(ours.symbols) != set(theirs.symbols):
        yield f"Symbols: ours {', '.join(ours.symbols) or 'none'}, the file's {', '.join(theirs.symbols) or 'none'}."
    for name, own, other in (("Issued", ours.issued, theirs.issued), ("Effective", ours.effective, theirs.effective)):
        if other and own != other:
            yield f"{name}: ours {long_date(own) if own else 'not on record'}, the file's {long_date(other)}."


def compare_copy(
    ours: Edition, theirs: Sequence[ReviewPage], held: Callable[[SheetNumber, int], Sheet | None]
) -> list[ComparedSheet]:
    """Compare a copy's pages with our edition.

    `held` gives any other revision that we hold. What differs comes first.
    """
    rows = [_compared(ours, page, held) for page in theirs]
    theirs_numbers = {page.sheet.number for page in theirs}
    rows += [
        ComparedSheet(n, CopyVerdict.ONLY_OURS, ours=sheet)
        for n, sheet in ours.by_number.items()
        if n not in theirs_numbers
    ]
    return sorted(rows, key=lambda row: (list(CopyVerdict).index(row.verdict), row.number))


def _compared(edition: Edition, page: ReviewPage, held: Callable[[SheetNumber, int], Sheet | None]) -> ComparedSheet:
    theirs = page.sheet
    twins = (sheet for sheet in edition.sheets if theirs.left_in and sheet.left_in and sheet.number == theirs.number)
    ours = next(twins, None) or edition.by_number.get(theirs.number)
    caveats = ["Its number in the file is inferred."] * theirs.inferred + ["It was read by OCR."] * page.source.scanned
    if ours is None or not ours.on_record:
        return ComparedSheet(theirs.number, CopyVerdict.ONLY_THEIRS, page, None, tuple(caveats))
    if theirs.revision is None or ours.revision is None or theirs.revision == ours.revision:
        remarks = list(differences_between(ours, theirs))
        verdict = CopyVerdict.DIFFERS if remarks else CopyVerdict.SAME
        return ComparedSheet(theirs.number, verdict, page, ours, (*remarks, *(caveats if remarks else ())))
    remarks = [f"Ours in effect is {edition.style.revision(ours.revision)}."]
    if same := held(theirs.number, theirs.revision):
        remarks += list(differences_between(same, theirs)) or [
            "The file's revision is on record too, and it is the same."
        ]
    else:
        remarks.append("The file's revision is not on record.")
    return ComparedSheet(theirs.number, CopyVerdict.OTHER_REVISION, page, same or ours, (*remarks, *caveats))
