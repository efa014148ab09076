"""Rules on the dates of promotions."""

from collections.abc import Iterator

from apps.integrity.rules.base import Finding, Severity, rule
from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.promotions import Promotion, PromotionStatus, promotions_in


@rule("promotion-ended", Severity.WARNING, "Promotion has ended")
def ended_promotions(edition: Edition) -> Iterator[Finding]:
    """No promotion stays on file after its last day. A file that is checked alone is judged on its latest effective
    date."""
    day = edition.as_of or max((sheet.effective for sheet in edition.sheets if sheet.effective), default=None)
    for promotion in edition.once(promotions_in):
        if day and promotion.ends and promotion.status_on(day) is PromotionStatus.ENDED:
            advice = "Withdraw it, extend it, or keep it for the customers who still have it."
            yield _finding(edition, promotion, f"ended on {long_date(promotion.ends)}, but is still on file. {advice}")


@rule("promotion-undated", Severity.WARNING, "Promotion's end date missing or wrong")
def undated_promotions(edition: Edition) -> Iterator[Finding]:
    """A promotion that a draft adds or changes gives an end date, which is not before its start."""
    for promotion in edition.once(promotions_in) if edition.draft else ():
        starts, ends = promotion.starts, promotion.ends
        if promotion.drafted and ends is None:
            yield _finding(
                edition, promotion, "gives no end date that could be read. Give its last day, with the year."
            )
        elif promotion.drafted and starts and ends and ends < starts:
            fault = f"ends on {long_date(ends)}, before it starts on {long_date(starts)}. Correct its dates."
            yield _finding(edition, promotion, fault)


def _finding(edition: Edition, promotion: Promotion, fault: str) -> Finding:
    message = f"The promotion in {promotion.section} on {edition.name(promotion.sheet)} {fault}"
    return Finding(str(promotion.section), promotion.sheet, message).on_line(promotion.line)
