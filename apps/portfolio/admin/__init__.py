from apps.portfolio.admin.notices import NoticeAdmin
from apps.portfolio.admin.rates import RateAdmin
from apps.portfolio.admin.rollouts import RolloutAdmin
from apps.portfolio.admin.searching import PassageAdmin

__all__ = [
    "NoticeAdmin",
    "PassageAdmin",
    "RateAdmin",
    "RolloutAdmin",
]
