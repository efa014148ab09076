"""A new reading of a tariff's source file, set against the sheets that were stored from the old one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from apps.intake.review.pages import ReviewPage, in_file_order
from apps.intake.review.realigning import rebound
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.sheets import Sheet

CHANGED = "Read again: "


def read_over(
    stored: Sequence[ReviewPage], read: Sequence[ReviewPage], upload: int, style: HouseStyle
) -> tuple[list[ReviewPage], list[str]]:
    """The pages to review, and notes on them. Those from other files, and those that a filing is built on, stay."""
    own = [page for page in stored if page.upload == upload]
    staying = [page for page in stored if page.upload != upload or page.locked]
    settled = {page.sheet.number for page in staying if page.locked}
    pages, unpaired = list(staying), list(own)
    for new in read:
        old = _counterpart(new, unpaired)
        if old:
            unpaired.remove(old)
        if old and not old.locked and new.sheet.number in settled:
            pages.append(old)
        elif not ((old and old.locked) or new.sheet.number in settled):
            pages.append(_over(old, replace(new, upload=upload), style))
    changed = sum(any(doubt.startswith(CHANGED) for doubt in page.source.doubts) for page in pages)
    notes = [f"The new reading differs from the record on {changed or 'none'} of the pages."]
    if gone := [style.name(page.sheet.number) for page in unpaired if not page.locked]:
        notes.append(f"The new reading has no page like {', '.join(gone)}. Confirming it takes them off the record.")
    if settled:
        notes.append(f"A filing is built on {len(settled):,} of the sheets, which stay as they are.")
    return rebound(stored, in_file_order(pages)), notes


def without_changes_noted(page: ReviewPage) -> ReviewPage:
    doubts = tuple(doubt for doubt in page.source.doubts if not doubt.startswith(CHANGED))
    return replace(page, source=replace(page.source, doubts=doubts))


def _counterpart(new: ReviewPage, stored: Sequence[ReviewPage]) -> ReviewPage | None:
    """The stored page that stood at the same place in the file, or else has the same label."""
    first, last = new.source.first, new.source.last
    overlapping = (old for old in stored if first and old.source.first <= last and first <= old.source.last)
    alike = (old for old in stored if (old.sheet.number, old.sheet.revision) == (new.sheet.number, new.sheet.revision))
    return next(overlapping, None) or next(alike, None)


def _over(old: ReviewPage | None, new: ReviewPage, style: HouseStyle) -> ReviewPage:
    """What staff supplied is kept wherever the new reading still has nothing."""
    if old is None:
        differences = ["this page was not on record"]
    else:
        was = old.sheet
        new = new.changed(
            key=was.key, issued=new.sheet.issued or was.issued, effective=new.sheet.effective or was.effective
        )
        if new.sheet.is_guess and not was.is_guess:
            new = new.changed(number=was.number, revision=was.revision, number_source=was.number_source)
        differences = list(_differences(was, new.sheet, style))
        if not differences:
            return old
        differences += ["someone had already compared this page with its source"] * old.checked
    doubt = f"{CHANGED}{'; '.join(differences)}."
    return replace(new, source=replace(new.source, doubts=(doubt, *new.source.doubts)))


def _differences(was: Sheet, now: Sheet, style: HouseStyle) -> Iterator[str]:
    if (was.number, was.revision, was.inferred) != (now.number, now.revision, now.inferred):
        yield f"it is on record as {style.label(was.number, was.revision)}{', by inference' * was.inferred}"
    for name, words in (
        ("cancels", "cancels line"),
        ("issued", "issued date"),
        ("effective", "effective date"),
        ("issuer", "issuer"),
        ("text", "text"),
    ):
        if getattr(was, name) != getattr(now, name):
            yield f"its {words} differs from the record"
