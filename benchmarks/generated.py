"""Sound tariffs of any size, and an empty installation to put them in."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from itertools import count
from math import ceil
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, TypeVar

import django

from apps.looseleaf.dates import long_date
from apps.looseleaf.edition import Edition
from apps.looseleaf.front_matter.legend import STANDARD_LEGEND
from apps.looseleaf.numbering.sheet_numbers import TITLE, SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, Sheet
from benchmarks import wording

if TYPE_CHECKING:
    from apps.tariffs.models import Tariff

T = TypeVar("T")

ISSUED, EFFECTIVE = date(2020, 1, 6), date(2020, 2, 20)
ISSUER = "Issued by: Manager, Regulatory Affairs\n1 Harbor Street, Providence, RI 02903"
FEWEST = 6  # sheets: the front matter, and two that cite each other
_ROWS, _COLUMNS = 26, 3  # of a page of the check sheet or the contents


def edition(
    sheets: int, *, commission: str = "RI", carrier: str = "Example Telephone Company", seed: int = 0
) -> Edition:
    """Exactly this many sheets, all Original, in which the checks find nothing. A seed always gives the same words."""
    if sheets < FEWEST:
        raise ValueError(f"A generated tariff has at least {FEWEST} sheets.")
    chance = Random(seed)
    numbers = [TITLE, *(SheetNumber.parse(str(number)) for number in range(1, sheets))]
    listed = _in_runs([CheckSheetEntry(number, 0) for number in numbers], _ROWS * _COLUMNS)
    sections = min(ceil(sheets / 25), 90)
    front = 2 + len(listed) + ceil(sections / _ROWS)
    body = _in_runs(numbers[front:], ceil((sheets - front) / sections))
    titles = [wording.section_title(section) for section in range(1, len(body) + 1)]
    contents = [f"{title}\t{its[0]}" for title, its in zip(titles, body, strict=True)]
    places = [(section, part) for section, its in enumerate(body, 1) for part in range(1, len(its) + 1)]
    texts = [
        f"{carrier.upper()}\n\nRULES AND RATES FOR TELEPHONE SERVICE\n\nAnyone may read this tariff on request.",
        *(_headed("CHECK SHEET", page, _listing(entries)) for page, entries in enumerate(listed)),
        *(_headed("TABLE OF CONTENTS", page, rows) for page, rows in enumerate(_in_runs(contents, _ROWS))),
        _headed("EXPLANATION OF SYMBOLS", 0, [f"({letter}) {meaning}" for letter, meaning in STANDARD_LEGEND.items()]),
        *(wording.sheet_text(section, part, places, chance) for section, part in places),
    ]
    entries = dict(zip(count(1), map(tuple, listed)))
    pages = (
        Sheet(number, 0, text, issued=ISSUED, effective=EFFECTIVE, issuer=ISSUER, entries=entries.get(index, ()))
        for index, (number, text) in enumerate(zip(numbers, texts, strict=True))
    )
    return Edition(tuple(pages), commission, carrier, designation=f"Tariff No. {seed + 1}", legend=STANDARD_LEGEND)


def as_text(edition: Edition) -> bytes:
    """The tariff as a text file, with a header and a footer on each page."""
    return "\f".join(_page(edition, sheet) for sheet in edition.sheets).encode()


@contextmanager
def installation(database_url: str | None = None, redis_url: str | None = None) -> Iterator[Path]:
    """Django, migrated, on a data directory that is then deleted. Import models only inside, and use it once."""
    with TemporaryDirectory() as directory:
        for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL"):
            os.environ.pop(name, None)
        os.environ.update(TARIFFSITE_DATA_DIR=directory, DJANGO_SETTINGS_MODULE="tariffsite.settings")
        servers = {"DATABASE_URL": database_url, "REDIS_URL": redis_url}
        os.environ.update({name: url for name, url in servers.items() if url})
        django.setup()
        from django.core.management import call_command

        call_command("migrate", verbosity=0)
        yield Path(directory)


def record(edition: Edition) -> "Tariff":
    """Put an edition on record in the installation, which indexes it and queues a check."""
    from apps.accounts.services import find_or_add_carrier, system_user
    from apps.commissions.services import find_commission
    from apps.tariffs.services import record_edition

    by = system_user()
    carrier, commission = find_or_add_carrier(edition.carrier, by=by), find_commission(edition.commission or "")
    return record_edition(edition, by=by, commission=commission, carrier=carrier)


def _in_runs(items: list[T], length: int) -> list[list[T]]:
    return [items[start : start + length] for start in range(0, len(items), length)]


def _headed(heading: str, page: int, lines: list[str]) -> str:
    return "\n".join([f"{heading} (Cont'd.)" if page else heading, "", *lines])


def _listing(entries: list[CheckSheetEntry]) -> list[str]:
    cells = [f"{entry.sheet}\tOriginal" for entry in entries]
    rows = ceil(len(cells) / _COLUMNS)
    return [
        "\t".join(["Page\tRevision"] * ceil(len(cells) / rows)),
        *("\t".join(cells[row::rows]) for row in range(rows)),
    ]


def _page(edition: Edition, sheet: Sheet) -> str:
    header = [edition.carrier, edition.designation, edition.label(sheet)]
    if sheet.cancels is not None:
        header.append(edition.style.cancels_line(sheet.number, sheet.cancels))
    dates = f"Issued: {long_date(sheet.issued or ISSUED)}\tEffective: {long_date(sheet.effective or EFFECTIVE)}"
    return "\n".join([*header, "", sheet.text, "", dates, sheet.issuer, ""])
