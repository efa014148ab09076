"""The value types of the desk's cards."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.utils import timezone

from apps.looseleaf.dates import long_date
from apps.tariffs.models import Tariff


@dataclass(frozen=True, slots=True)
class CardItem:
    """One row of a card."""

    title: str
    url: str
    about: object = ""
    detail: str = ""
    tag: str = ""
    tone: str = ""  # the class of its tag
    action: str = ""  # the label of a button that leads to `url`, or to `post` if that is given
    post: str = ""


@dataclass(frozen=True, slots=True)
class Card:
    """One list on the desk. Only the rows that are shown are made into items."""

    name: str
    title: str
    rows: Sequence[Any] | QuerySet[Any]
    item: Callable[[Any], object]
    lead: str = ""

    def page(self, size: int, number: str | None = None) -> "Page[Any]":
        page = Paginator(self.rows, size).get_page(number)
        page.object_list = [self.item(row) for row in page.object_list]
        return page


def relative_day(day: date, tariff: Tariff) -> str:
    today = tariff.commission.today()
    if today != timezone.localdate():  # "tomorrow" would be counted from the date at the head of the desk
        return long_date(day)
    return {0: "today", 1: "tomorrow"}.get((day - today).days, long_date(day))
