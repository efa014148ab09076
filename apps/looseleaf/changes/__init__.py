"""The diff of two revisions of a sheet, and what follows from it: change symbols, moves, rate changes, merges."""

from apps.looseleaf.changes.alignment import LinePair, diff_lines
from apps.looseleaf.changes.marking import MarkedChange, MarkedSheet, mark_filing
from apps.looseleaf.changes.marks import strip_change_marks
from apps.looseleaf.changes.merging import MergeConflict, MergeResult, merge
from apps.looseleaf.changes.overrides import strip_automatic_marks, with_override
from apps.looseleaf.changes.rates import RateChange
from apps.looseleaf.changes.symbol_lookup import ChangeKind

__all__ = [
    "ChangeKind",
    "LinePair",
    "MarkedChange",
    "MarkedSheet",
    "MergeConflict",
    "MergeResult",
    "RateChange",
    "diff_lines",
    "mark_filing",
    "merge",
    "strip_automatic_marks",
    "strip_change_marks",
    "with_override",
]
