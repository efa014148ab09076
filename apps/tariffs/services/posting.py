"""The service that turns a tariff's public page on and off."""

from django.contrib.auth.models import User

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.models import EventKind, Role
from apps.core import history
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff
from apps.tariffs.services.confirming import unconfirmed_revisions
from apps.tariffs.services.versions import lock_tariff


@events.atomic()
def set_posted(tariff: Tariff, posted: bool, *, by: User) -> None:
    stored = lock_tariff(tariff)
    access.require_role(by, Role.ADMINISTRATOR, stored.carrier)
    if posted and (bar := why_not_postable(stored)):
        raise Refused(bar)
    if stored.is_posted != posted:
        stored.is_posted = posted
        history.save(stored, by=by, reason="Posted" if posted else "Taken down")
        summary = "Posted the tariff for the public" if posted else "Took down the tariff's public page"
        events.log(EventKind.EDIT, summary, by=by, about=tariff)
    tariff.is_posted = posted


def why_not_postable(tariff: Tariff) -> str:
    """Empty if it can be shown to the public. One that is posted is withheld while this has a reason."""
    if tariff.archived_on:
        return "An archived tariff cannot be posted. Restore it first."
    if not tariff.sheets.exists():
        return "This tariff has not been filed yet, so there is nothing to post."
    if unconfirmed_revisions(tariff).exists():
        return "A tariff cannot be posted while sheet or revision numbers are unconfirmed. Confirm them first."
    return ""
