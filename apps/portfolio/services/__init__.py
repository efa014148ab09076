"""Services that keep the index, post and mail notifications, and start rollouts."""

from apps.portfolio.services.indexing import reindex, unindexed

__all__ = ["reindex", "unindexed"]
