"""Logging of downloads, where the auditors of each carrier whose rows they may hold will see them."""

from django.contrib.auth.models import User

from apps.accounts.access import carriers_for
from apps.accounts.eventlog import events
from apps.accounts.models import Carrier, EventKind


@events.atomic()
def log_download(name: str, *, by: User, about: events.EventSubject | Carrier | None, address: str = "") -> None:
    """With no `about`, it was drawn from all the person's carriers."""
    carriers = [] if about else list(carriers_for(by))
    if len(carriers) == 1:
        about = carriers.pop()
    events.log(EventKind.EXPORT, f"Downloaded {name}{f' from {address}' * bool(address)}", by=by, about=about)
    for carrier in carriers:  # without the address, whose search words may concern another
        events.log(EventKind.EXPORT, f"Downloaded {name}, drawn from all their carriers", by=by, about=carrier)
