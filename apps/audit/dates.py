from datetime import date

from apps.looseleaf.dates import iso_day
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff


def as_of_date(typed: str | None, tariff: Tariff) -> date:
    """The date asked for or, if none was, today at the tariff's commission."""
    if typed is None:
        return tariff.commission.today()
    if day := iso_day(typed):
        return day
    raise Refused("The as-of date must be a real date, written like 2024-06-30.")
