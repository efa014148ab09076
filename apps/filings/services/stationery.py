"""The service that stores a tariff's own wording of its letters."""

from django.contrib.auth.models import User
from django.db.models import QuerySet

from apps.accounts.eventlog import events
from apps.accounts.models import EventKind
from apps.core import history
from apps.filings.models import Filing, FilingState, Stationery
from apps.filings.package import CUSTOMER_NOTICE, LETTER
from apps.filings.services.access import require_preparer
from apps.filings.services.recompute import editing
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff
from apps.tariffs.services import lock_tariff

MAX_WORDING_LENGTH = 20_000


@events.atomic()
def save_stationery(tariff: Tariff, *, by: User, letter: str, customer_notice: str) -> None:
    """Reword a tariff's letters. Empty goes back to the standard wording. Filings under review are reviewed again."""
    require_preparer(by, tariff.carrier)
    lock_tariff(tariff)
    if max(len(letter), len(customer_notice)) > MAX_WORDING_LENGTH:
        raise Refused(f"A letter's wording can be at most {MAX_WORDING_LENGTH:,} characters long.")
    stored = Stationery.objects.filter(tariff=tariff).first() or Stationery(tariff=tariff)
    wording = _own(letter, LETTER), _own(customer_notice, CUSTOMER_NOTICE)
    if wording != (stored.letter, stored.customer_notice):
        stored.letter, stored.customer_notice = wording
        history.save(stored, by=by)
        events.log(EventKind.EDIT, "Reworded the tariff's letters", by=by, about=tariff)
        for filing in filings_under_review(tariff):
            with editing(filing, by=by, reason="The wording of the tariff's letters was changed."):
                pass


def filings_under_review(tariff: Tariff) -> QuerySet[Filing]:
    """The filings that new wording would send back to draft."""
    return tariff.filings.filter(state__in=[FilingState.IN_REVIEW, FilingState.APPROVED])


def _own(typed: str, standard: str) -> str:
    typed = typed.replace("\r\n", "\n").replace("\0", "").strip()
    return "" if typed == standard.strip() else typed
