"""The text that is wrong on a sheet because an earlier filing failed, or was overtaken."""

from collections.abc import Iterator

from apps.looseleaf.changes import MergeResult, merge, strip_change_marks
from apps.looseleaf.sheets import Sheet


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
        merged = merge(_before(passed), strip_change_marks(sheet.text), strip_change_marks(passed.text))
        if merged.conflicts or merged.text != strip_change_marks(sheet.text):
            yield passed


def corrected(sheet: Sheet) -> MergeResult | None:
    """The sheet without what it carries and with what it lost; None if it is right as it is."""
    undone = [(strip_change_marks(failed.text), _before(failed)) for failed in carried_by(sheet)]
    redone = [(_before(passed), strip_change_marks(passed.text)) for passed in lost_by(sheet)]
    result = MergeResult(strip_change_marks(sheet.text), ())
    for base, wanted in undone + redone:
        merged = merge(base, result.text, wanted)
        result = MergeResult(merged.text, result.conflicts + merged.conflicts)
    return result if undone or redone else None


def _carries(later: Sheet, failed: Sheet) -> bool:
    undone = merge(strip_change_marks(failed.text), strip_change_marks(later.text), _before(failed))
    # Where the two touched one line, only a person can tell; a revision after that is taken to have settled it.
    return undone.text != strip_change_marks(later.text) or (bool(undone.conflicts) and later.previous is failed)


def _before(sheet: Sheet) -> str:
    return strip_change_marks(sheet.previous.text) if sheet.previous else ""
