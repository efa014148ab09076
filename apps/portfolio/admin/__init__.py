from apps.portfolio.admin.rates import RateAdmin
from apps.portfolio.admin.rollouts import RolloutAdmin

__all__ = [
    "RateAdmin",
    "RolloutAdmin",
]
