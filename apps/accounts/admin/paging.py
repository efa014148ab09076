"""Pages of long lists."""

from functools import cached_property
from typing import Any, TypeVar

from django.core.paginator import Page, Paginator
from django.db.models import Model, QuerySet

Row = TypeVar("Row", bound=Model)

PAGES_AHEAD = 10


def page_by_keys(rows: QuerySet[Row], size: int, number: str | None) -> "Page[Row]":
    """The database sorts only keys, and joins only the rows that are shown."""
    page: Page[Any] = Paginator(rows.values_list("pk", flat=True), size).get_page(number)
    page.object_list = list(rows.filter(pk__in=list(page)))
    return page


class ShortSighted(Paginator[Any]):
    """Counts only a few pages past the one asked for, where counting all would take far longer than showing it."""

    def __init__(self, rows: QuerySet[Any], size: int, number: str | None) -> None:
        super().__init__(rows, size)
        wanted = int(number) if number and number.isdecimal() and len(number) < 9 else 1
        self.rows, self.most = rows, (wanted + PAGES_AHEAD - 1) * size

    @cached_property
    def count(self) -> int:
        return self.rows.order_by()[: self.most + 1].count()

    @property
    def total(self) -> str:
        return f"over {self.most:,}" if self.count > self.most else str(self.count)
