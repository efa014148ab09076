"""The questions to ask about a step's dates that are allowed, but are more likely a slip of the pen."""

from collections.abc import Iterator
from datetime import date, timedelta

from apps.filings.models import Action, Filing
from apps.looseleaf.dates import long_date

_MONTH = timedelta(31)
_LONGEST_DELAY = timedelta(364)  # so that a wrong year is always asked about


def date_questions(filing: Filing, action: Action, on: date, until: date | None) -> Iterator[str]:
    """A sentence for each date to check. `until` is the end of a suspension, or a new effective date."""
    today = filing.tariff.commission.today()
    due = filing.issuance.timeline.due if filing.issuance else filing.effective
    if action == Action.FILE and on < filing.issued - _MONTH:
        yield f"{long_date(on)} is {_span(filing.issued - on)} before its issue date, {long_date(filing.issued)}."
    latest = max(today, filing.issued if action == Action.FILE else due)
    if on > latest + _MONTH:
        yield f"{long_date(on)} is {_span(on - today)} from today."
    if until and until > max(on, due) + _LONGEST_DELAY:
        yield f"{long_date(until)} is {_span(until - due)} after it was to take effect, on {long_date(due)}."


def _span(time: timedelta) -> str:
    return f"{round(time.days / 365.25)} years" if time.days >= 2 * 365 else f"{time.days} days"
