"""The models of the search index, rates, notifications and rollouts."""

from apps.portfolio.models.counterparts import Counterpart
from apps.portfolio.models.index import GapPeriod, IndexedRevision, IndexState, Tenure
from apps.portfolio.models.notices import KnownFaults, Notice, NoticeKind, Subscription
from apps.portfolio.models.passages import Passage
from apps.portfolio.models.rates import Rate
from apps.portfolio.models.rollouts import Rollout

__all__ = [
    "Counterpart",
    "GapPeriod",
    "IndexState",
    "IndexedRevision",
    "KnownFaults",
    "Notice",
    "NoticeKind",
    "Passage",
    "Rate",
    "Rollout",
    "Subscription",
    "Tenure",
]
