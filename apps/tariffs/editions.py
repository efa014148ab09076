"""The record as an Edition, on any date."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from django.db.models import Max
from django.db.models.expressions import RawSQL
from django.db.models.functions import Coalesce

from apps.looseleaf.edition import Edition
from apps.looseleaf.effect import Held, Standing, standing_on
from apps.looseleaf.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import CheckSheetEntry, NumberSource, Sheet
from apps.tariffs import models
from apps.tariffs.models import SheetRevision, Tariff


def edition_on(tariff: Tariff, on: date) -> Edition:
    """The tariff as in effect on a date, in the same few queries whatever its size."""
    places = {number: place for number, held in _held(tariff).items() if (place := standing_on(held, on))}
    needed = {held.key for place in places.values() for held in (place.current, place.previous, *place.left_in) if held}
    stored = load_sheets(needed)
    return Edition(
        sheets=tuple(sheet for number in sorted(places) for sheet in _pages(number, places[number], stored)),
        commission=tariff.commission.code,
        carrier=tariff.carrier.name,
        dba=tariff.carrier.dba,
        designation=tariff.designation,
        style=tariff.style,
        legend=dict(tariff.legend.values_list("letter", "meaning")),
        as_of=on,
    )


def latest_edition(tariff: Tariff) -> Edition:
    """The tariff once everything on file has taken effect. This is what the checks look at."""
    today = tariff.commission.today()
    revisions = SheetRevision.objects.filter(sheet__tariff=tariff)
    last = revisions.aggregate(day=Max(Coalesce("effective", "recorded_on")))["day"]
    return edition_on(tariff, max(today, last or today))


def load_sheets(keys: set[int]) -> dict[int, Sheet]:
    """Stored revisions as values, by key."""
    # Written out, because SQLite takes fewer parameters than a large tariff has revisions.
    wanted = RawSQL(",".join(f"{key:d}" for key in keys) or "NULL", ())
    entries = defaultdict(list)
    for entry in models.CheckSheetEntry.objects.filter(revision__in=wanted):
        listed = CheckSheetEntry(SheetNumber.parse(entry.sheet_number), entry.listed_revision, entry.in_filing)
        entries[entry.revision_id].append(listed)
    return {
        row.pk: Sheet(
            number=row.sheet.sheet_number,
            revision=row.revision,
            text=row.text,
            cancels=row.cancels,
            number_source=NumberSource(row.number_source),
            issued=row.issued,
            effective=row.effective,
            issuer=row.issuer,
            entries=tuple(entries[row.pk]),
            stamps=tuple(row.stamps),
            furniture=tuple(row.furniture),
            left_in=row.left_in,
            key=row.pk,
        )
        for row in SheetRevision.objects.filter(pk__in=wanted).select_related("sheet")
    }


def _held(tariff: Tariff) -> dict[SheetNumber, list[Held]]:
    rows = SheetRevision.objects.filter(sheet__tariff=tariff).values_list(
        "sheet__number", "pk", "revision", "recorded_on", "cancels", "effective", "left_in", "cancelled_on"
    )
    held = defaultdict(list)
    for row in rows:
        held[row[0]].append(Held(*row[1:]))
    return {SheetNumber.parse(number): revisions for number, revisions in held.items()}


def _pages(number: SheetNumber, place: Standing, stored: Mapping[int, Sheet]) -> Iterator[Sheet]:
    if place.current is None:
        yield Sheet(number, revision=None, on_record=False)
    else:
        previous = stored[place.previous.key] if place.previous else None
        yield replace(stored[place.current.key], left_in=False, previous=previous)
    yield from (stored[page.key] for page in place.left_in)
