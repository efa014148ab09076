"""The package of a filing: printed afresh while it is open, and the same bytes for ever once it is filed."""

import re
from collections.abc import Callable
from hashlib import sha256

from django.contrib.auth.models import User
from django.core.files.base import ContentFile

from apps.accounts import events, history
from apps.accounts.models import Carrier, EventKind
from apps.filings.composing import Composition, composition_of
from apps.filings.models import Filing, Package, State, Stationery
from apps.filings.package import CUSTOMER_NOTICE, LETTER, Built, build_package
from apps.filings.services.access import require_preparer
from apps.filings.services.stored import stored_bytes
from apps.filings.services.upkeep import editing
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff
from apps.tariffs.services import lock

LONGEST_WORDING = 20_000

_RUNNING_NUMBER = re.compile(r"(?P<lead>.*?)(?<!\d)(?P<count>\d+)")
_YEAR = re.compile(r"(?<!\d)(?:19|2[01])\d\d(?!\d)")


def package_of(filing: Filing, progress: Callable[[str], None] = lambda stage: None) -> Built:
    frozen = Package.objects.filter(filing=filing).first()
    if frozen is None:
        return build_package(filing, composition_of(filing), draft=filing.state != State.APPROVED, progress=progress)
    return Built(frozen.name, stored_bytes(frozen), tuple(frozen.problems))


def freeze(filing: Filing, composition: Composition) -> Package:
    """Part of filing: if the package cannot be kept, nothing is filed."""
    built = build_package(filing, composition, draft=False)
    package = Package(filing=filing, name=built.name, sha256=sha256(built.data).hexdigest(), problems=built.problems)
    try:
        package.file.save(built.name, ContentFile(built.data), save=False)
    except OSError as error:
        raise Refused(f"The package could not be kept, so nothing was filed: {error.strerror}.") from error
    package.save()
    return package


def next_transmittal(filing: Filing) -> str:
    """Goes on from the carrier's last number at this commission, in its form. A year in it starts the count again."""
    tariff, year = filing.tariff, str(filing.issued.year)
    Carrier.objects.select_for_update(no_key=True).get(pk=tariff.carrier_id)  # its other tariffs share the count
    others = Filing.objects.filter(tariff__carrier=tariff.carrier, tariff__commission=tariff.commission)
    used = list(others.exclude(transmittal="").values_list("transmittal", flat=True))
    numbers = [found for number in used if (found := _RUNNING_NUMBER.fullmatch(number))]
    lead, width = (_YEAR.sub(year, numbers[0]["lead"]), len(numbers[0]["count"])) if numbers else (f"{year}-", 2)
    last = max((int(number["count"]) for number in numbers if number["lead"] == lead), default=0)
    return f"{lead}{last + 1:0{width}}"


@events.atomic()
def save_stationery(tariff: Tariff, *, by: User, letter: str, customer_notice: str) -> None:
    """Reword a tariff's letters. Empty goes back to the standard wording. Filings under review are reviewed again."""
    require_preparer(by, tariff.carrier)
    lock(tariff)
    if max(len(letter), len(customer_notice)) > LONGEST_WORDING:
        raise Refused(f"A letter's wording can be at most {LONGEST_WORDING:,} characters long.")
    stored = Stationery.objects.filter(tariff=tariff).first() or Stationery(tariff=tariff)
    wording = _own(letter, LETTER), _own(customer_notice, CUSTOMER_NOTICE)
    if wording != (stored.letter, stored.customer_notice):
        stored.letter, stored.customer_notice = wording
        history.save(stored, by=by)
        events.log(EventKind.EDIT, "Reworded the tariff's letters", by=by, about=tariff)
        for filing in tariff.filings.filter(state__in=[State.IN_REVIEW, State.APPROVED]):
            with editing(filing, by=by):
                pass


def _own(typed: str, standard: str) -> str:
    typed = typed.replace("\r\n", "\n").replace("\0", "").strip()
    return "" if typed == standard.strip() else typed
