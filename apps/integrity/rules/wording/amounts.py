"""Rules on single amounts: words that disagree with their figures, and a rate that changes too much to be meant."""

from collections.abc import Iterator
from decimal import Decimal

from apps.integrity.rules.base import Checked, Finding, Result, Severity, name_sheets, rule
from apps.integrity.rules.wording.places import standing
from apps.looseleaf.changes.proposals import propose
from apps.looseleaf.changes.quantities import QuantityKind, quantities_in
from apps.looseleaf.drafting.amount_words import spelled_amounts
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import memoize_by_text
from apps.looseleaf.text.body import Body, Span

OUTSIZED = 5  # times


@rule("words-figures", Severity.WARNING, "Words and figures disagree", in_draft=Severity.ERROR, on_wording=True)
def words_against_figures(edition: Edition) -> Iterator[Result]:
    """An amount that is given in words and in figures is the same in both."""
    if held := [sheet for sheet in edition.sheets if sheet.on_record]:
        yield Checked(f"The wording of {name_sheets(edition, held)}, for slips that can be told from the text alone.")
    for sheet in standing(edition):
        for span in _disagreements(sheet):
            words = sheet.body.plain[span.start : span.end]
            message = f"{edition.name(sheet)} says “{words}”, whose words and figures disagree. Correct one of them."
            yield Finding(words, sheet, message, doubt="OCR may have misread it." * sheet.scanned).in_sentence(span)


@memoize_by_text
def _disagreements(body: Body) -> tuple[Span, ...]:
    found = (
        (span, each)
        for span, text in zip(body.spans, body.texts, strict=True)
        if "(" in text
        for each in spelled_amounts(text)
    )
    return tuple(Span(span.start + each.start, span.start + each.end) for span, each in found if not each.agrees)


@rule("rate-outsized", Severity.WARNING, "Rate changes fivefold or more", on_wording=True)
def outsized_changes(edition: Edition) -> Iterator[Finding]:
    """A draft multiplies or divides no rate by five or more, as a slipped decimal point would."""
    drafted = {sheet.number: sheet for sheet in standing(edition) if sheet.drafted} if edition.draft else {}
    revised = propose({number: (sheet.cancelled_text, sheet.text) for number, sheet in drafted.items()})
    for number, sheet in drafted.items():
        for rate in (rate for proposal in revised[number].proposals for rate in proposal.rates):
            old, new = _value(rate.old), _value(rate.new)
            if old and new and max(old, new) >= OUTSIZED * min(old, new):
                times = f"{max(old, new) / min(old, new):,.1f}".removesuffix(".0")
                message = (
                    f"{edition.name(sheet)} changes {rate.old} to "
                    f"{rate.new}{f' ({rate.label})' if rate.label else ''}, "
                    f"which {'multiplies' if new > old else 'divides'} it by {times}. Check the decimal point."
                )
                yield Finding(str(rate.new), sheet, message).on_line(rate.line)


def _value(printed: str | None) -> Decimal | None:
    """Of a sum or a percentage. A bare figure in a table is a sum."""
    found = next(quantities_in(printed or ""), None) or next(quantities_in(f"${printed}"), None)
    return found.value if found and found.kind in (QuantityKind.MONEY, QuantityKind.PERCENT) else None
