"""The reason that a letter gives for each sheet, in words that a clerk can read."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from apps.filings.package.changes import FilingChanges, Place, ServiceChange, ServiceEvent, TariffSide
from apps.filings.package.exhibit import service_names
from apps.looseleaf.changes import ChangeKind
from apps.looseleaf.changes.proposals import Proposal
from apps.looseleaf.front_matter.contents import read_rows
from apps.looseleaf.numbering.paragraph_numbers import ParagraphNumber
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.rates.labels import is_general
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.headings import in_a_sentence, is_reserved, is_title

_MAX_NAMED = 4
_IS_A_CHARGE = re.compile(r"\b(?:(?:sur)?charges?|fees?|rates?|discounts?|credits?)$", re.IGNORECASE)
_DEFINES = re.compile(r"definitions|terms and abbreviations|glossary", re.IGNORECASE)
_TERM = re.compile(r"([A-Z\d][^:.]{1,50}?)(?: [-–—] |: )")
_SERVICE_VERBS = {
    ServiceEvent.NEW: "Adds {}",
    ServiceEvent.WITHDRAWN: "Discontinues {}",
    ServiceEvent.GRANDFATHERED: "Grandfathers {}",
}


class _Clause(NamedTuple):
    frame: str  # a sentence, with {} where its subjects go
    name: str
    section: ParagraphNumber
    other: str = ""  # for a move, the sheet that the sentence ends with


def reason_for(changes: FilingChanges, sheet: Sheet, listed_elsewhere: set[SheetNumber]) -> str:
    """`listed_elsewhere` has every sheet on the new check sheet, so that one which only changed pages is not named."""
    style = changes.after.edition.style
    if sheet.entries:
        before = sheet.previous.entries if sheet.previous else ()
        gone = [style.name(entry.sheet) for entry in before if entry.sheet not in listed_elsewhere]
        verb = "Updates" if sheet.previous else "Adds a page of"
        return f"{verb} the check sheet" + (f", and takes off {and_list(gone)}" if gone else "")
    if read_rows(sheet.body):
        return "Updates the table of contents"
    grouped: dict[tuple[str, str], list[_Clause]] = defaultdict(list)
    for clause in _clauses(changes, sheet.number):
        grouped[clause.frame, clause.other].append(clause)
    others: dict[str, list[str]] = defaultdict(list)
    for (frame, other), clauses in grouped.items():
        others[frame.format(_subjects(clauses, changes.after.edition.outline.section_word))].append(other)
    sentences = (f"{sentence} {and_list(names)}".strip() for sentence, names in others.items())
    return ". ".join(sentences) or "Reissued with no change in its text"


def and_list(names: Sequence[str], separator: str = ", ") -> str:
    last = " and " if separator == ", " else f"{separator}and "
    return last.join(filter(None, (separator.join(names[:-1]), names[-1])))


def _subjects(clauses: Sequence[_Clause], word: str) -> str:
    """Each name once, with its sections. A section that stands under another that is named is left out."""
    sections: dict[str, list[str]] = {}
    numbers = {clause.section for clause in clauses if len(clause.section) > 1}
    for _, name, section, _ in dict.fromkeys(clauses):
        if numbers.isdisjoint(section.parent.lineage):
            sections.setdefault(name, []).extend([str(section)] if section else [])
    named = [
        ", ".join(filter(None, (name, f"{word}{'s' * (len(cited) > 1)} {and_list(cited)}" if cited else "")))
        for name, cited in sections.items()
    ]
    more = len(named) - _MAX_NAMED
    return and_list([*named[:_MAX_NAMED], f"{more} more"] if more > 1 else named, "; ")


def _clauses(changes: FilingChanges, number: SheetNumber) -> Iterator[_Clause]:
    services = [each for each in changes.services if any(sheet == number for sheet, _ in each.places)]
    yield from map(_of_service, services)
    yield from _departures(changes, number)
    sheet = changes.after.sheets[number]
    if sheet.previous is None and not changes.after.edition.outline.at(sheet, len(sheet.body.lines)):
        yield _about(changes.after, (number, 0), "Adds {}")
        return
    for proposal in changes.revised[number].proposals:
        place = number, proposal.line
        for line in proposal.deleted:
            was_reserved = is_reserved(changes.before.sheets[number].body.texts[line].lstrip("0123456789. "))
            if not (was_reserved or changes.service_at((number, line), ServiceEvent.WITHDRAWN)):
                has_rate = (number, line) in changes.before.rates
                yield _about(changes.before, (number, line), f"Removes {'a rate' if has_rate else 'text'} from {{}}")
        if not (proposal.taken_out or changes.service_at(place, ServiceEvent.NEW)):
            yield from _of_line(changes, place, proposal)


def _of_service(service: ServiceChange) -> _Clause:
    frame = _SERVICE_VERBS[service.event]
    frame = frame if service.is_offering else frame.replace("Discontinues", "Removes")
    return _Clause(frame, in_a_sentence(service.name), service.start.number)


def _departures(changes: FilingChanges, number: SheetNumber) -> Iterator[_Clause]:
    name = changes.after.edition.style.name
    for other, sheet in changes.revised.items():
        for proposal in sheet.proposals:
            if other != number and proposal.origin and proposal.origin[0] == number:
                clause = _whole_move(changes, proposal.origin, (other, proposal.line), "Moves {}, to")
                yield clause._replace(other=name(other))


def _whole_move(changes: FilingChanges, origin: Place, place: Place, frame: str, *, as_it_was: bool = True) -> _Clause:
    """A line of a service that is grandfathered moves as that service, and not by its own heading."""
    clause = _about(changes.before, origin, frame) if as_it_was else _about(changes.after, place, frame)
    if service := changes.service_at(place, ServiceEvent.GRANDFATHERED):
        now = changes.after.subject_at(place)[1]
        levels_down = len(now) - len(service.start.number)
        root = (
            clause.section.lineage[max(len(clause.section) - levels_down, 1) - 1] if clause.section else clause.section
        )
        return _Clause(frame, in_a_sentence(service.name), root)
    return clause


def _of_line(changes: FilingChanges, place: Place, proposal: Proposal) -> Iterator[_Clause]:
    after, kinds, origin = changes.after, changes.kinds_at(place) or proposal.kinds, proposal.origin
    for kind, verb in ((ChangeKind.INCREASE, "Increases"), (ChangeKind.REDUCTION, "Reduces")):
        if kind in kinds:
            yield _of_price(after, place, verb)
    if origin and origin[0] != place[0]:
        clause = _whole_move(changes, origin, place, "Moves {}, from", as_it_was=False)
        yield clause._replace(other=after.edition.style.name(origin[0]))
    elif ChangeKind.MOVED in kinds:
        yield _about(after, place, "Moves text within {}")
    if changes.service_at(place, ServiceEvent.GRANDFATHERED) or kinds & {ChangeKind.INCREASE, ChangeKind.REDUCTION}:
        return
    start = next((each for each in after.edition.outline.on(after.sheets[place[0]]) if each.line == place[1]), None)
    if start and start.reserved:
        withdrawn = (each.start.number for each in changes.services if each.event is ServiceEvent.WITHDRAWN)
        if start.number not in withdrawn:
            yield _Clause("Reserves {}", "", start.number)
    elif origin is None:
        heads_another = start and any(each.start.number.parent == start.number for each in changes.services)
        if not (is_reserved(proposal.new) or heads_another):
            yield _about(after, place, f"Adds {'a rate' if place in after.rates else 'text'} to {{}}")
    elif proposal.rates and (place in after.rates or origin in changes.before.rates):
        yield _of_price(after, place, "Changes")
    elif start and proposal.old.endswith(rest := proposal.new.removeprefix(start.marker)) and rest.strip():
        if proposal.old != proposal.new:
            yield _about(after, place, "Renumbers {}")
    elif proposal.old != proposal.new:
        yield _about(after, place, "Revises the wording of {}")


def _of_price(side: TariffSide, place: Place, verb: str) -> _Clause:
    name, section = side.subject_at(place)
    rates = side.rates.get(place, ())
    name = next(iter(service_names(rates[0]) if rates else ()), in_a_sentence(name))
    if len(rates) == 1 and _IS_A_CHARGE.search(rates[0].row) and not is_general(rates[0].row):
        name = in_a_sentence(rates[0].row)  # the line names its own charge
    on_sheet = (rate for (sheet, _), found in side.rates.items() if sheet == place[0] for rate in found)
    is_alone = len(rates) == 1 and sum(rate.service == rates[0].service for rate in on_sheet) == 1
    if not name:
        return _Clause(f"{verb} {{}}", "a charge", section)
    if _IS_A_CHARGE.search(name) and not is_general(name):
        return _Clause(f"{verb} {{}}", f"the {name}", section)
    return _Clause(f"{verb} {{}}", f"the {name} charge" if is_alone else f"charges for {name}", section)


def _about(side: TariffSide, place: Place, frame: str) -> _Clause:
    (name, section), sheet = side.subject_at(place), side.sheets[place[0]]
    if _DEFINES.search(name) and (term := _TERM.match(sheet.body.texts[place[1]])):
        verb = frame.replace(" the wording of", "").replace(" text to", "").replace(" text from", "")
        return _Clause(verb, f"the definition of “{term[1]}”", section)
    if not section:
        heading = next(filter(None, sheet.body.texts), "")
        is_first = sheet.number == side.edition.sheets[0].number
        word = side.edition.style.sheet_word.lower()
        name = f"the title {word}" if is_first else f"the {heading.lower()}" if is_title(heading) else f"this {word}"
    return _Clause(frame, in_a_sentence(name), section)
