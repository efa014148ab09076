import pytest

from tests.builders import make_sheet
from tests.pricing.tariffs import RATES, RULES


@pytest.fixture
def toll(record):
    return record(make_sheet("1", RULES), make_sheet("2", RATES), slug="toll")
