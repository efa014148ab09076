"""The writer of a filing's change symbols and moved-material notes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby

from apps.looseleaf.changes.marks import BLANK, is_note, is_symbol_only_line, is_wording, moved_note, symbols_by_line
from apps.looseleaf.changes.proposals import Proposal, RevisedSheet, propose
from apps.looseleaf.changes.symbol_lookup import DIRECTIONS, ChangeKind, SymbolLookup
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.text.body import BAR, Line
from apps.looseleaf.text.moved_notes import read_moves

_SHORTEST_BAR = 3  # paragraphs


@dataclass(frozen=True)
class MarkedChange:
    """One changed line, or one stretch taken out."""

    line: int  # in `MarkedSheet.text`
    old: str
    new: str
    kinds: frozenset[ChangeKind]  # after any override, which never hides a sure increase
    proposed: tuple[str, ...]
    symbols: tuple[str, ...]  # as printed, or as the bar beside it stands for
    overridden: bool
    question: str  # if the direction is unclear, and the drafter has not said


@dataclass(frozen=True)
class MarkedSheet:
    """A sheet's text with its symbols and notes, and the changes that they mark."""

    text: str
    changes: tuple[MarkedChange, ...]


def mark_filing(
    sheets: Mapping[SheetNumber, tuple[str | None, str]], legend: Mapping[str, str], style: HouseStyle
) -> dict[SheetNumber, MarkedSheet]:
    """Each sheet as it is printed, from the text that it cancels (None if it is new) and the drafter's source.

    Marks in the source are the drafter's own. They are kept, and nothing is added to their lines.
    """
    letters, revised = SymbolLookup(legend), propose(sheets)
    return {number: _marked(revised[number], letters, style) for number in sheets}


def gives_direction(kinds: frozenset[ChangeKind]) -> bool:
    """Whether symbols of these natures say how a change bears on the bill."""
    return bool(kinds - {ChangeKind.MOVED})


def _marked(sheet: RevisedSheet, letters: SymbolLookup, style: HouseStyle) -> MarkedSheet:
    own = symbols_by_line(sheet.new)
    # Each line with the change that it shows, so that a change's line number is known once all are in place.
    lines: list[tuple[Line, MarkedChange | None]] = [(line, None) for line in sheet.new.lines]
    markers = []
    for proposal in sheet.proposals:
        at: int | None = proposal.line
        if proposal.taken_out:
            at = next(
                (index for index in proposal.room if is_symbol_only_line(sheet.new.lines[index]) and own[index]), None
            )
        change = _change(proposal, () if at is None else own[at], letters)
        if at is None:
            markers.append((*_place(sheet, proposal, Line("", change.symbols)), change))
        else:
            line = lines[at][0]
            lines[at] = (line if change.overridden else line.marked(change.symbols), change)
    for position, added, change in reversed(markers):
        lines[position:position] = [(line, change if line.margin else None) for line in added]
    printed = [line for line, _ in lines]
    for index in _under_bars(lines):
        printed[index] = printed[index].marked([BAR])
    named = {(note.direction, other) for note in read_moves(sheet.new) for other in note.sheets}
    for direction, other in sorted(sheet.moves - named):
        printed += [BLANK, Line(moved_note(direction, other, style))]
    changes = tuple(replace(change, line=index) for index, (_, change) in enumerate(lines) if change)
    return MarkedSheet("\n".join(map(str, printed)), changes)


def _change(proposal: Proposal, own: tuple[str, ...], letters: SymbolLookup) -> MarkedChange:
    proposed = letters.of(proposal.to_mark, leaving=bool(proposal.taken_out))
    kinds, question = proposal.kinds, proposal.question
    if own:
        said = letters.kinds(own)
        if said >= DIRECTIONS and kinds & DIRECTIONS and not question:
            said -= DIRECTIONS - kinds  # one letter may stand for a change either way
        kinds = said | (kinds & {ChangeKind.INCREASE})
        question = "" if gives_direction(said) else question
    elif question:
        kinds -= {ChangeKind.TEXT}
    return MarkedChange(
        proposal.line, proposal.old, proposal.new, kinds, proposed, own or proposed, bool(own), question
    )


def _place(sheet: RevisedSheet, proposal: Proposal, marker: Line) -> tuple[int, list[Line]]:
    """Where the mark for a stretch taken out goes: within its table, or set apart as its paragraph was."""
    old, new, room = sheet.old.texts, sheet.new.texts, proposal.room
    first, last = proposal.taken_out[0], proposal.taken_out[-1]
    if room.start and first and is_wording(old[first - 1]):
        return room.start, [marker]
    following = next((index for index in range(room.start, len(new)) if is_wording(new[index])), None)
    if following is not None:
        is_tight = any(old[last + 1 : last + 2]) or (following > 0 and sheet.new.lines[following - 1] != BLANK)
        return following, [marker] if is_tight else [marker, BLANK]
    end = max((index + 1 for index, text in enumerate(new) if text and not is_note(text)), default=0)
    return end, [BLANK, marker] if end else [marker]


def _under_bars(lines: list[tuple[Line, MarkedChange | None]]) -> Iterator[int]:
    """The inner lines of each run of paragraphs for which the same symbol is proposed."""

    def shared(index: int) -> tuple[str, ...]:
        line, change = lines[index]
        is_ours = change and not change.overridden and not change.question
        return line.margin if is_ours and line.text and not line.is_row else ()

    for symbols, group in groupby((index for index, (line, _) in enumerate(lines) if line != BLANK), shared):
        run = list(group)
        if symbols and len(run) >= _SHORTEST_BAR:
            yield from run[1:-1]
