from apps.portfolio.models.index import IndexedRevision, IndexState, Tenure
from apps.portfolio.models.rates import Rate
from apps.portfolio.models.rollouts import Rollout

__all__ = ["IndexState", "IndexedRevision", "Rate", "Rollout", "Tenure"]
