"""Transmittal numbers: a carrier's running count of its filings at one commission."""

import re

from django.db.models import Q, QuerySet

from apps.accounts.models import Carrier
from apps.filings.models import Filing, FilingState
from apps.looseleaf.refusal import Refused

_YEAR = re.compile(r"(?<!\d)(?:19|2[01])\d\d(?!\d)")
_COUNT_LAST = re.compile(r"(.*?)(?<!\d)(\d+)")
_YEAR_LAST = re.compile(rf"(.*?)(?<!\d)(?!{_YEAR.pattern})(\d+)([-/]{_YEAR.pattern})")


def next_transmittal(filing: Filing) -> str:
    """The next transmittal number.

    Goes on from the carrier's last number at this commission, in its form. A year in it starts the count again.
    """
    year = str(filing.issued.year)
    latest_first = _sharing_the_count(filing).alias(is_past=Q(state=FilingState.IMPORTED)).order_by("is_past", "-pk")
    used = latest_first.values_list("transmittal", "issued")
    numbers = [parts for number, issued in used if (parts := _parts(number, issued.year))]
    lead, figures, tail = numbers[0] if numbers else (f"{year}-", "00", "")
    lead, tail = _YEAR.sub(year, lead), _YEAR.sub(year, tail)
    last = max((int(count) for before, count, after in numbers if (before, after) == (lead, tail)), default=0)
    return f"{lead}{last + 1:0{len(figures)}}{tail}"


def refuse_if_used(filing: Filing) -> None:
    """Refuse a number that another filing has. One that was withdrawn before it was filed gives its number up."""
    if filing.substitutes_id:  # they go under their filing's number
        return
    others = _sharing_the_count(filing).exclude(pk=filing.pk).exclude(state=FilingState.WITHDRAWN, issuance=None)
    if other := others.filter(transmittal__iexact=filing.transmittal).first():
        raise Refused(
            f"The filing “{other}” already has the transmittal number {other.transmittal}. "
            "Under “Details and dates”, give this one another, or leave it empty for the next."
        )


def _sharing_the_count(filing: Filing) -> QuerySet[Filing]:
    """The carrier's numbered filings at this commission. None is added until the transaction ends."""
    tariff = filing.tariff
    Carrier.objects.select_for_update(no_key=True).get(pk=tariff.carrier_id)
    filings = Filing.objects.filter(tariff__carrier=tariff.carrier, tariff__commission=tariff.commission)
    return filings.filter(substitutes=None).exclude(transmittal="")


def _parts(number: str, year: int) -> tuple[str, str, str] | None:
    """The count, with what stands before and after it. The end of 7-2027 is a year only on a filing of about then."""
    if (found := _YEAR_LAST.fullmatch(number)) and abs(int(number[-4:]) - year) <= 1:
        return found[1], found[2], found[3]
    found = _COUNT_LAST.fullmatch(number)
    return (found[1], found[2], "") if found else None
