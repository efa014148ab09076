"""Rules that keep a replacement in line with the tariff that it replaces."""

from collections.abc import Iterator

from apps.integrity.rules.base import Finding, Severity, rule
from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.text.word_diff import difference_in_words


@rule("replacement-order", Severity.ERROR, "Out of order with a replacement")
def out_of_order(edition: Edition) -> Iterator[Finding]:
    """A replacement in entirety comes after the last filing on the tariff that it replaces."""
    draft, old = edition.draft, edition.replaced
    if draft and draft.replaced_on and any(sheet.drafted for sheet in edition.sheets):
        message = (
            f"This tariff is replaced on {long_date(draft.replaced_on)} by one that is already on file, and that "
            "would undo this change. If it is wanted until then, waive this, and make it in the new tariff too."
        )
        yield Finding("", None, message)
    if draft and old and old.last_change and draft.effective < old.last_change:
        message = (
            f"This has the text of a filing on {old.name} that takes effect on {long_date(old.last_change)}, "
            "and would bring it in early. Make this one effective on that day or later."
        )
        yield Finding("", None, message)


@rule("replacement-outdated", Severity.ERROR, "Replacement differs from the tariff that it replaced")
def outdated_copy(edition: Edition) -> Iterator[Finding]:
    """A replacement in entirety has every change that stood in the old tariff, and none that failed."""
    if (old := edition.replaced) is None:
        return
    for change, _ in old.lacking_in(edition.by_number):
        name = edition.style.name(change.number)
        if change.then and change.now:
            was, now = difference_in_words(change.then, change.now)
            what = f"{name} of {old.name} read “{was}” when it was copied, and now reads “{now}”"
        else:
            what = f"{old.name} has {'gained' if change.now else 'lost'} {name} since it was copied"
        message = f"{what}. This tariff does not have that change. Draft a corrective filing."
        yield Finding(str(change.number), edition.by_number.get(change.number), message)
    for sheet in filter(None, map(edition.by_number.get, old.in_doubt)):
        if not sheet.revision:
            message = (
                f"{edition.name(sheet)} was copied from a sheet of {old.name} that may still have words of a filing "
                "that failed. Compare it with that filing, and correct it or waive this."
            )
            yield Finding(str(sheet.number), sheet, message)
