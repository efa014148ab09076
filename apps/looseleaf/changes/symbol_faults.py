"""A check of the symbols on a sheet against what changed on it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from apps.looseleaf.changes.marking import gives_direction
from apps.looseleaf.changes.marks import is_note, is_symbol_only_line, is_wording, symbols_by_line
from apps.looseleaf.changes.proposals import Proposal, RevisedSheet, propose
from apps.looseleaf.changes.symbol_lookup import DIRECTIONS, ChangeKind, SymbolLookup
from apps.looseleaf.memo import MEMO_SIZE
from apps.looseleaf.numbering.sheet_numbers import SheetNumber


class SymbolFaultKind(Enum):
    MISSING = auto()
    WRONG = auto()
    STALE = auto()


@dataclass(frozen=True)
class SymbolFault:
    """A symbol that is missing, wrong, or beside text that did not change."""

    flaw: SymbolFaultKind
    line: int
    printed: tuple[str, ...] = ()
    wanted: tuple[str, ...] = ()
    question: str = ""
    is_sure: bool = True  # otherwise it is a matter of judgment


Texts = tuple[SheetNumber, str | None, str]  # a sheet, the text that it cancels, and its own


@lru_cache(MEMO_SIZE)
def symbol_faults(
    sheets: tuple[Texts, ...], legend: tuple[tuple[str, str], ...]
) -> Mapping[SheetNumber, tuple[SymbolFault, ...]]:
    """The symbol faults of each sheet.

    The sheets of one filing are judged together, as they were marked, since text moves between them.
    """
    letters, revised = SymbolLookup(dict(legend)), propose({number: (old, new) for number, old, new in sheets})
    return {number: tuple(_faults(sheet, letters)) for number, sheet in revised.items()}


def _faults(sheet: RevisedSheet, letters: SymbolLookup) -> Iterator[SymbolFault]:
    symbols, lines = symbols_by_line(sheet.new), sheet.new.lines
    has_note = any(map(is_note, sheet.new.texts))
    explained: set[int] = set()
    for proposal in sheet.proposals:
        places = _places(sheet, proposal)
        explained.update(places)
        printed = tuple(dict.fromkeys(letter for line in places for letter in symbols[line]))
        if fault := _judge(proposal, printed, letters, has_note):
            yield fault
    for index, line in enumerate(lines):
        is_stale = line.symbols and index not in explained and not all(map(letters.reissues, line.symbols))
        # The other end of a move may have been revised since, and then only the note shows it.
        if is_stale and not (
            has_note and (is_symbol_only_line(line) or ChangeKind.MOVED in letters.kinds(line.symbols))
        ):
            yield SymbolFault(
                SymbolFaultKind.STALE, index, line.symbols, is_sure=is_wording(line.plain) or is_symbol_only_line(line)
            )


def _places(sheet: RevisedSheet, proposal: Proposal) -> list[int]:
    """Where its symbol may stand. For text taken out, that is in the gap or, failing that, on either side."""
    if not proposal.taken_out:
        return [proposal.line]
    lines, room = sheet.new.lines, proposal.room
    beside = [line for line in range(room.start - 1, room.stop + 1) if 0 <= line < len(lines)]
    return [line for line in room if is_symbol_only_line(lines[line])] or beside


def _judge(proposal: Proposal, printed: tuple[str, ...], letters: SymbolLookup, has_note: bool) -> SymbolFault | None:
    line, wanted, said = max(proposal.line, 0), letters.of(proposal.kinds), letters.kinds(printed)
    if proposal.question and not gives_direction(said):
        return SymbolFault(SymbolFaultKind.MISSING, line, question=proposal.question)
    if not printed:
        return SymbolFault(SymbolFaultKind.MISSING, line, wanted=wanted, is_sure=proposal.kinds != {ChangeKind.TEXT})
    if proposal.question or (has_note and ChangeKind.MOVED in said):
        return None
    if bill := proposal.kinds & DIRECTIONS:
        # The old rate may be on another sheet now.
        may_have_moved = has_note and not said & {*DIRECTIONS, ChangeKind.TEXT}
        return (
            None
            if bill == said & DIRECTIONS
            else SymbolFault(SymbolFaultKind.WRONG, line, printed, wanted, "", not may_have_moved)
        )
    fits = proposal.kinds & said and not said & DIRECTIONS
    return None if fits else SymbolFault(SymbolFaultKind.WRONG, line, printed, wanted, is_sure=False)
