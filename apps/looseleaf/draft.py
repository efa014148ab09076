"""What the checks need to know of a filing that is not yet filed."""

from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING

from apps.looseleaf.notice import Notice

if TYPE_CHECKING:
    from apps.looseleaf.edition import Edition


@dataclass(frozen=True)
class Draft:
    before: "Edition"  # the tariff on the effective date, were this never filed
    filed_on: date  # the day that notice counts from
    effective: date
    notices: tuple[Notice, ...] = ()  # one for each kind of change
    whole_tariff: bool = False  # a new or replacement tariff, which takes no change symbols
    short_notice_reason: str = ""
    customer_notice_on: date | None = None
    overtakes: tuple[date, ...] = ()  # when each earlier filing takes effect that this one would come before
