import pytest

from apps.accounts.models import Carrier
from apps.screens.base.paging import page_by_keys, page_without_count


@pytest.fixture
def carriers(db):
    Carrier.objects.bulk_create(Carrier(name=f"{number:02}") for number in range(25, 0, -1))
    return Carrier.objects.all()


def test_a_page_by_keys_keeps_the_order_of_its_list(carriers):
    page = page_by_keys(carriers, 3, "2")
    assert ([row.name for row in page], page.paginator.count) == (["04", "05", "06"], 25)


@pytest.mark.parametrize(
    ("number", "first", "total"),
    [(None, "01", "over 8"), ("x", "01", "over 8"), ("3", "05", "over 12"), ("11", "21", "25"), ("99", "25", "25")],
)
def test_a_count_that_stops_short_says_so_and_every_page_can_be_reached(carriers, number, first, total):
    page = page_without_count(carriers, 2, number)
    assert (carriers.get(pk=page[0]).name, page.paginator.total) == (first, total)
