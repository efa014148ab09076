from apps.portfolio.models.index import IndexedRevision, IndexState, Tenure
from apps.portfolio.models.rollouts import Rollout

__all__ = ["IndexState", "IndexedRevision", "Rollout", "Tenure"]
