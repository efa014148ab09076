"""Logging of what happens to an account, where the auditors of each carrier that the person serves will see it."""

from collections.abc import Collection

from django.contrib.auth.models import User

from apps.accounts.eventlog import events
from apps.accounts.models import Carrier, EventKind


def log_account(summary: str, *, by: User, of: User | None = None, reason: str = "") -> None:
    """`of` is whose account it is, if not the doer's."""
    log_for_carriers(summary, by=by, carriers=set(Carrier.objects.filter(grants__user=of or by)), reason=reason)


def log_for_carriers(summary: str, *, by: User, carriers: Collection[Carrier], reason: str = "") -> None:
    # A reason is the person's own words, which may name another of their carriers.
    shared = len(carriers) > 1
    with events.atomic():
        if not carriers or (shared and reason):
            events.log(EventKind.ACCOUNT, summary, by=by, reason=reason)
        for carrier in sorted(carriers, key=str):
            events.log(EventKind.ACCOUNT, summary, by=by, about=carrier, reason="" if shared else reason)
