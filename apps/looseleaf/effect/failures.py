"""The text that is wrong on a sheet because an earlier filing failed, or was overtaken."""

from collections.abc import Iterator

from apps.looseleaf.changes import MergeResult, merge, strip_change_marks
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.word_diff import keeps_added_words


def carried_by(sheet: Sheet) -> Iterator[Sheet]:
    """The revisions that are not in effect, but whose changes this one was built on and still has."""
    line = [sheet]
    while (earlier := line[-1].previous) and not sheet.entries:
        # Text that was once taken out and then filed anew is that later filing's own.
        if earlier.held_back and all(_carries(later, earlier) for later in line):
            yield earlier
        line.append(earlier)


def lost_by(sheet: Sheet) -> Iterator[Sheet]:
    """The revisions that took effect beneath this one, and whose changes it lacks."""
    for passed in () if sheet.entries else sheet.overtook:
        merged = merge(_before(passed), strip_change_marks(sheet.text), strip_change_marks(passed.text), by_words=True)
        if merged.conflicts or merged.text != strip_change_marks(sheet.text):
            yield passed


def corrected(sheet: Sheet) -> MergeResult | None:
    """The sheet without what it carries and with what it lost; None if it is right as it is."""
    undone = [(strip_change_marks(failed.text), _before(failed)) for failed in carried_by(sheet)]
    redone = [(_before(passed), strip_change_marks(passed.text)) for passed in lost_by(sheet)]
    result = MergeResult(strip_change_marks(sheet.text), ())
    for base, wanted in undone + redone:
        merged = merge(base, result.text, wanted, by_words=True)
        result = MergeResult(merged.text, result.conflicts + merged.conflicts)
    return result if undone or redone else None


def _carries(later: Sheet, failed: Sheet) -> bool:
    undone = merge(strip_change_marks(failed.text), strip_change_marks(later.text), _before(failed), by_words=True)
    # Where the two changed the same words, only a person can tell. A revision after that has settled it, unless some
    # of the failed revision's words are still there.
    return undone.text != strip_change_marks(later.text) or any(
        later.previous is failed or keeps_added_words(conflict.theirs, conflict.base, conflict.ours)
        for conflict in undone.conflicts
    )


def _before(sheet: Sheet) -> str:
    return strip_change_marks(sheet.previous.text) if sheet.previous else ""
