from apps.portfolio.services.indexing import reindex, unindexed

__all__ = ["reindex", "unindexed"]
