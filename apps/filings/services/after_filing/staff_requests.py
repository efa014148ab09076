"""Services that log the requests of a commission's staff, and the replies."""

from datetime import date

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.accounts.models import EventKind
from apps.core import history
from apps.filings.models import Filing, StaffRequest
from apps.filings.services.access import require_staff
from apps.looseleaf.dates import long_date, refuse_unless_days
from apps.looseleaf.refusal import Refused


def log_staff_request(
    filing: Filing,
    text: str,
    *,
    by: User,
    received_on: date | None = None,
    due_on: date | None = None,
    sender: str = "",
) -> StaffRequest:
    """Log a request on a filing that is with the commission. One about substitute sheets goes on their filing."""
    if filing.issuance_id is None:
        raise Refused("The commission does not have this filing, so its staff cannot have asked about it.")
    received_on = received_on or filing.tariff.commission.today()
    request = StaffRequest(
        filing=filing.substitutes or filing, text=text, received_on=received_on, due_on=due_on, sender=sender
    )
    request.logged_by = by
    return save_staff_request(request, by=by)


def reply_to_staff(request: StaffRequest, reply: str, *, by: User, on: date | None = None) -> StaffRequest:
    """Record the reply that was sent, which takes the request off the desk and the calendar."""
    request.reply, request.replied_on = reply, on or request.filing.tariff.commission.today()
    return save_staff_request(request, by=by)


@events.atomic()
def save_staff_request(request: StaffRequest, *, by: User) -> StaffRequest:
    """Store a request as it is, so that any mistake in it can be corrected."""
    require_staff(by, request.filing.tariff.carrier)
    refuse_unless_days(request.received_on, request.due_on, request.replied_on)
    request.text, request.reply = (text.replace("\0", "").strip() for text in (request.text, request.reply))
    if bool(request.reply) != bool(request.replied_on):
        raise Refused("Give both the reply and the day on which it was sent, or neither.")
    if any(day and day < request.received_on for day in (request.due_on, request.replied_on)):
        raise Refused(f"The request came on {long_date(request.received_on)}. Give no earlier day for its reply.")
    history.validate(request)
    if summary := history.describe_save(request, f"the staff's request of {long_date(request.received_on)}"):
        history.save(request, by=by)
        events.log(EventKind.OUTCOME, summary, by=by, about=request.filing)
    return request
