from apps.portfolio.admin.rollouts import RolloutAdmin

__all__ = [
    "RolloutAdmin",
]
