"""The models of carriers, people, roles, tokens and the event log."""

from apps.accounts.models.carriers import Carrier
from apps.accounts.models.events import ChainHead, Event, EventKind, Seal, Verification
from apps.accounts.models.grants import Grant, Role
from apps.accounts.models.people import Identity, Origin, Person
from apps.accounts.models.submissions import Submission
from apps.accounts.models.tokens import Token

__all__ = [
    "Carrier",
    "ChainHead",
    "Event",
    "EventKind",
    "Grant",
    "Identity",
    "Origin",
    "Person",
    "Role",
    "Seal",
    "Submission",
    "Token",
    "Verification",
]
