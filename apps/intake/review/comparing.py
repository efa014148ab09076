"""The comparison of someone else's copy of a tariff with the record, sheet by sheet."""

from collections.abc import Callable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from apps.intake.reading.formats.text.decoding import normalize
from apps.intake.review.pages import ReviewPage
from apps.intake.review.pairing import pair_pages
from apps.looseleaf.changes.marks import symbols_by_line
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
    elif same_words(ours, theirs) and (moved := _moved_symbols(ours, theirs)):
        yield f"{', '.join(f'({letter})' for letter in moved)} stands beside other words in the file."
    for name, own, other in (("Issued", ours.issued, theirs.issued), ("Effective", ours.effective, theirs.effective)):
        if other and own != other:
            yield f"{name}: ours {long_date(own) if own else 'not on record'}, the file's {long_date(other)}."


def compare_copy(
    ours: Edition, theirs: Sequence[ReviewPage], held: Callable[[SheetNumber, int], Sheet | None]
) -> list[ComparedSheet]:
    """Compare a copy's pages with our edition.

    `held` gives any other revision that we hold. What differs comes first.
    """
    partners = pair_pages(ours, [page.sheet for page in theirs])
    rows = [_compared(ours, page, partner, held) for page, partner in zip(theirs, partners, strict=True)]
    paired = {partner.number for partner in partners if partner}
    rows += [
        ComparedSheet(n, CopyVerdict.ONLY_OURS, ours=sheet) for n, sheet in ours.by_number.items() if n not in paired
    ]
    return sorted(rows, key=lambda row: (list(CopyVerdict).index(row.verdict), row.number))


def _moved_symbols(ours: Sheet, theirs: Sheet) -> list[str]:
    """The letters that mark words in one copy and nowhere near them in the other."""
    one, other = _marked_ranges(ours), _marked_ranges(theirs)
    return sorted(
        {
            letter
            for own, others in ((one, other), (other, one))
            for letter, start, end in own
            if not any(letter == its and start < until and since < end for its, since, until in others)
        }
    )


def _marked_ranges(sheet: Sheet) -> list[tuple[str, float, float]]:
    """Each symbol, with the characters of its line. Spaces are not counted, since copies wrap differently."""
    ranges, start = [], 0
    for text, letters in zip(sheet.body.texts, symbols_by_line(sheet.body), strict=True):
        end = start + len("".join(normalize(text).split()))
        reach = 0.0 if text else 0.5  # a symbol on a line of its own stands by both neighbors
        ranges += [(letter, start - reach, end + reach) for letter in letters]
        start = end
    return ranges


def _compared(
    edition: Edition, page: ReviewPage, ours: Sheet | None, held: Callable[[SheetNumber, int], Sheet | None]
) -> ComparedSheet:
    theirs = page.sheet
    caveats = ["Its number in the file is inferred."] * theirs.inferred + ["It was read by OCR."] * page.source.scanned
    if ours is None or not ours.on_record:
        return ComparedSheet(theirs.number, CopyVerdict.ONLY_THEIRS, page, None, tuple(caveats))
    if ours.number != theirs.number:
        caveats.append(f"It was paired by its words with our {edition.name(ours)}.")
    if (
        theirs.inferred
        or ours.inferred
        or theirs.revision is None
        or ours.revision is None
        or theirs.revision == ours.revision
    ):
        remarks = list(differences_between(ours, theirs))
        verdict = CopyVerdict.DIFFERS if remarks else CopyVerdict.SAME
        told = caveats if remarks or ours.number != theirs.number else ()
        return ComparedSheet(ours.number, verdict, page, ours, (*remarks, *told))
    remarks = [f"Ours in effect is {edition.style.revision(ours.revision)}."]
    if same := held(theirs.number, theirs.revision):
        remarks += list(differences_between(same, theirs)) or [
            "The file's revision is on record too, and it is the same."
        ]
    else:
        remarks.append("The file's revision is not on record.")
    return ComparedSheet(theirs.number, CopyVerdict.OTHER_REVISION, page, same or ours, (*remarks, *caveats))
