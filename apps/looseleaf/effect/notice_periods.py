"""Notice periods: how long a commission must have a filing before it takes effect."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum


class FilingKind(StrEnum):
    NEW_TARIFF = "new-tariff"
    INCREASE = "increase"
    REDUCTION = "reduction"
    NEW_SERVICE = "new-service"
    TEXT = "text"
    PROMOTION = "promotion"
    GRANDFATHERING = "grandfathering"
    DISCONTINUANCE = "discontinuance"

    @property
    def label(self) -> str:
        return "Text change" if self is FilingKind.TEXT else self.replace("-", " ").capitalize()


@dataclass(frozen=True, slots=True)
class NoticePeriod:
    """The days of notice for one kind of filing, and the rule that requires them."""

    kind: FilingKind
    days: int  # calendar days
    citation: str = ""
    confirmed: bool = False  # the text of the rule was read
    customer_notice: bool = False

    def earliest(self, filed_on: date) -> date:
        return filed_on + timedelta(days=self.days)


def governing_period(notices: Iterable[NoticePeriod]) -> NoticePeriod:
    """The longest period; of equals, one that is confirmed."""
    return max(notices, key=lambda notice: (notice.days, notice.confirmed, notice.customer_notice))
