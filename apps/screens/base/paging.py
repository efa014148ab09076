"""Pagination of long lists without counting or joining all their rows."""

from collections.abc import Sequence
from typing import Any, TypeVar

from django.core.paginator import Page, Paginator
from django.db.models import Model, QuerySet

Row = TypeVar("Row", bound=Model)

PAGES_AHEAD = 4


def page_by_keys(rows: QuerySet[Row], size: int, number: str | None) -> "Page[Row]":
    """One page of rows. The database sorts only keys, and joins only the rows that are shown."""
    page: Page[Any] = Paginator(rows.values_list("pk", flat=True), size).get_page(number)
    page.object_list = list(rows.filter(pk__in=list(page)))
    return page


def lookahead_rows(size: int, number: str | None) -> int:
    """How many rows to look for, where finding all would take far longer than showing a page."""
    wanted = int(number) if number and number.isdecimal() and len(number) < 9 else 1
    return (max(wanted, 1) + PAGES_AHEAD - 1) * size


class UncountedPaginator(Paginator[Any]):
    """A paginator over the first rows of a list whose length is not known."""

    def __init__(self, rows: Sequence[Any], size: int, *, complete: bool) -> None:
        super().__init__(rows, size)
        self.total = f"{self.count:,}" if complete else f"over {self.count:,}"


def page_without_count(rows: QuerySet[Row], size: int, number: str | None, *, whole: bool = False) -> "Page[Any]":
    """A page of keys, from a list that is read only a few pages further, unless it is known to be short."""
    keys, most = rows.values_list("pk", flat=True), lookahead_rows(size, number)
    found = list(keys if whole else keys[: most + 1])
    complete = whole or len(found) <= most
    return UncountedPaginator(found if complete else found[:most], size, complete=complete).get_page(number)
