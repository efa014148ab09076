"""What differs between two revisions of a sheet: margin symbols, moves, rate changes and merges."""

from apps.looseleaf.changes.alignment import Pair, compare
from apps.looseleaf.changes.marking import Change, Marked, mark_filing
from apps.looseleaf.changes.marks import bare
from apps.looseleaf.changes.merging import Conflict, Merged, merge
from apps.looseleaf.changes.overrides import own_marks, with_override
from apps.looseleaf.changes.rates import RateChange
from apps.looseleaf.changes.symbol_lookup import Nature

__all__ = [
    "Change",
    "Conflict",
    "Marked",
    "Merged",
    "Nature",
    "Pair",
    "RateChange",
    "bare",
    "compare",
    "mark_filing",
    "merge",
    "own_marks",
    "with_override",
]
