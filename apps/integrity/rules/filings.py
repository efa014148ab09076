"""Rules on a draft's notice and timing, and on text that a failed filing left behind."""

import re
from collections import Counter
from collections.abc import Iterator

from apps.integrity.rules.base import Finding, Severity, rule
from apps.looseleaf.changes import ChangeKind
from apps.looseleaf.changes.proposals import propose
from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.effect.failures import carried_by, lost_by
from apps.looseleaf.effect.notice_periods import governing_period
from apps.looseleaf.effect.outcomes import EffectStatus
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.outline.tree import Paragraph
from apps.looseleaf.references import Reference, ReferenceKind, ReferenceStatus
from apps.looseleaf.references.resolve import line_at
from apps.looseleaf.text.headings import same_meaning

_WORD = re.compile(r"[^\W\d]{4,}")
_REMEDIES = {
    False: "carries its changes. Draft a corrective filing.",
    True: "lacks the substitute's changes. File a substitute for it too, or draft a corrective filing.",
}

Meaning = tuple[str, int, str]


@rule("notice-period", Severity.ERROR, "Too little notice")
def short_notice(edition: Edition) -> Iterator[Finding]:
    """A draft's effective date allows the commission's notice period, or the reason for less is recorded."""
    draft = edition.draft
    short = [notice for notice in draft.notices if draft.effective < notice.earliest(draft.filed_on)] if draft else []
    if draft is None or not short or draft.short_notice_reason:
        return
    notice = governing_period([notice for notice in short if notice.confirmed] or short)
    earliest = governing_period(short).earliest(draft.filed_on)
    message = (
        f"Filed on {long_date(draft.filed_on)}, this needs {notice.days} days' notice "
        f"({notice.kind.label.lower()}: {notice.citation}), but takes effect on {long_date(draft.effective)}. "
        f"Move that to {long_date(earliest)} or later, or record the reason for less notice."
    )
    yield Finding("", None, message, doubt="" if notice.confirmed else "This rule has not been confirmed.")


@rule("customer-notice", Severity.WARNING, "Customer notice missing or late")
def customers_not_told(edition: Edition) -> Iterator[Finding]:
    """Where an increase needs notice to customers, its date is recorded and allows the period."""
    draft = edition.draft
    for notice in (notice for notice in draft.notices if notice.customer_notice) if draft else ():
        assert draft is not None
        if draft.customer_notice_on is None:
            yield Finding("", None, f"Customers must be told of this change ({notice.citation}). Give the date.")
        elif draft.effective < notice.earliest(draft.customer_notice_on):
            told = long_date(draft.customer_notice_on)
            yield Finding("", None, f"Customers are told on {told}, less than {notice.days} days before. Move a date.")


@rule("filing-order", Severity.WARNING, "Takes effect before an earlier filing")
def overtaking(edition: Edition) -> Iterator[Finding]:
    """A draft does not take effect before a filing that is already on file."""
    draft = edition.draft
    if (
        draft
        and draft.overtakes
        and any(sheet.drafted and (sheet.entries or sheet.previous) for sheet in edition.sheets)
    ):
        message = (
            f"An earlier filing takes effect on {long_date(draft.overtakes[-1])}, after this one. Any sheet in both "
            "brings that filing's text in early, and a check sheet in both will then need correcting. "
            "If you can, make this one effective on that day or later."
        )
        yield Finding("", None, message)


@rule("pending-text", Severity.ERROR, "Brings in a pending change early")
def early_text(edition: Edition) -> Iterator[Finding]:
    """A draft does not put in effect the changes of a filing that takes effect later."""
    draft = edition.draft
    for number, day in draft.brings_early.items() if draft else ():
        sheet = edition.by_number[number]
        if draft and sheet.previous and not sheet.entries:
            message = (
                f"{edition.label(sheet)} is built on {edition.label(sheet.previous)}, which takes effect on "
                f"{long_date(day)}. It would bring in that revision's changes on {long_date(draft.effective)}, "
                f"with no symbol and no notice. Make this filing effective on {long_date(day)} or later."
            )
            yield Finding(str(number), sheet, message, edition.label(sheet))


@rule("sheet-unchanged", Severity.WARNING, "Revised with no change")
def unchanged_sheets(edition: Edition) -> Iterator[Finding]:
    """A draft does not use up a revision on a sheet whose words stay as they are."""
    for number in edition.draft.unchanged if edition.draft else ():
        sheet = edition.by_number[number]
        message = (
            f"{edition.name(sheet)} has the words that are on file, but would be filed as {edition.label(sheet)}. "
            "Unless you mean to reissue it, take it out of the filing."
        )
        yield Finding(str(number), sheet, message, edition.label(sheet))


@rule("substitute-increase", Severity.WARNING, "Substitute raises a rate")
def higher_than_noticed(edition: Edition) -> Iterator[Finding]:
    """A substitute sheet does not raise a rate above the one of which notice was given."""
    displaced = edition.draft.displaced if edition.draft else {}
    texts = {number: (was.text, edition.by_number[number].text) for number, was in displaced.items() if not was.entries}
    for number, revised in propose(texts).items():
        if any(ChangeKind.INCREASE in proposal.kinds for proposal in revised.proposals):
            sheet = edition.by_number[number]
            message = (
                f"{edition.name(sheet)} has a higher rate than the one that was filed, so notice of it may run only "
                "from the substitute. Ask the commission's staff, and defer the filing if it does."
            )
            yield Finding(str(number), sheet, message, edition.label(sheet))


@rule("reference-retargeted", Severity.WARNING, "Reference changes meaning")
def retargeted_references(edition: Edition) -> Iterator[Finding]:
    """A draft does not change what a cited number means."""
    if edition.draft is None:
        return
    before = edition.draft.before
    for reference in edition.references:
        new = reference.paragraph
        if not (
            new
            and new.sheet.drafted
            and reference.status is ReferenceStatus.RESOLVED
            and reference.kind is not ReferenceKind.SHEET
        ):
            continue
        old = before.outline.starts.get(new.number)
        if not (old and old.number == new.number and _means_another(edition, old, new)):
            continue
        if before.once(_cited).get((reference.sheet.number, reference.target)) is old:
            if reference.sheet.drafted and edition.once(_meanings)[reference] in before.once(_all_meant):
                continue  # it has followed its paragraph to a number that the sheet cited for another
            message = (
                f'{edition.name(reference.sheet)} cites {reference.target}, which was "{old.title}" and would now be '
                f'"{new.title}". Check that the reference still means what it did.'
            )
            yield Finding(reference.target, reference.sheet, message).in_sentence(reference.span)


def _cited(edition: Edition) -> dict[tuple[SheetNumber, str], Paragraph | None]:
    return {(reference.sheet.number, reference.target): reference.paragraph for reference in edition.references}


def _all_meant(edition: Edition) -> set[Meaning]:
    return set(_meanings(edition).values())


def _meanings(edition: Edition) -> dict[Reference, Meaning]:
    """Each reference with the words of its line, its place among that line's references, and the title it leads to."""
    on_line: Counter[tuple[int, int]] = Counter()
    meanings = {}
    for reference in edition.references:
        sheet, line = reference.sheet, line_at(reference.sheet, reference.span.start)
        on_line[id(sheet), line] += 1
        if reference.paragraph:
            words = " ".join(_WORD.findall(sheet.body.texts[line]))
            meanings[reference] = words, on_line[id(sheet), line], reference.paragraph.title
    return meanings


@rule("failed-text", Severity.ERROR, "Text from a filing that is not in effect")
def carried_failures(edition: Edition) -> Iterator[Finding]:
    """No sheet carries the text of a revision that is suspended, rejected, withdrawn or not yet in effect."""
    for sheet in edition.by_number.values():
        for failed in carried_by(sheet):
            message = (
                f"{edition.label(sheet)} was built on {edition.label(failed)}, which is {failed.held_back}, "
                f"and {_REMEDIES[failed.held_back is EffectStatus.DISPLACED]}"
            )
            yield Finding(str(sheet.number), sheet, message, edition.label(sheet))


@rule("overtaken-revision", Severity.WARNING, "Revision overtaken by a later one")
def lost_changes(edition: Edition) -> Iterator[Finding]:
    """A revision that takes effect late is not hidden by a later one that lacks its changes."""
    for sheet in edition.by_number.values():
        for passed in lost_by(sheet):
            message = (
                f"{edition.label(passed)} took effect after {edition.label(sheet)} was drafted without it, "
                "so its changes are not in effect. Draft a corrective filing to bring them in."
            )
            yield Finding(str(sheet.number), sheet, message, edition.label(sheet))


def _means_another(edition: Edition, old: Paragraph, new: Paragraph) -> bool:
    """It has a title of different meaning, or its old title has gone to a neighbor."""
    if old.title == new.title:
        return False
    outline = edition.outline
    has_moved = any(outline.starts[number].title == old.title for number in outline.children.get(old.number.parent, ()))
    return has_moved or not same_meaning(old.title, new.title)
