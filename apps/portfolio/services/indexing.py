"""Services that keep the index up to date with the record. Only what is new or corrected is read again."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from django.db import transaction
from django.db.models import F, Max, Model, Q, QuerySet

from apps.accounts.models import Seal
from apps.core.db import BATCH, in_batches
from apps.looseleaf.edition import Edition
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.sheets import Sheet
from apps.portfolio.index.effective_periods import EffectivePeriod, effective_periods, gap_periods
from apps.portfolio.models import GapPeriod, IndexedRevision, IndexState, Passage, Rate, Tenure
from apps.portfolio.models.passages import read_passages
from apps.portfolio.rates.register import rates_of
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services import lock_tariff

METHOD = 5  # raise this when a reader below changes, and every tariff is indexed anew

# Each gives unsaved rows for one sheet of an edition, with `indexed_id=sheet.key`.
READERS: list[Callable[[Edition, Sheet], Iterable[Model]]] = [read_passages, rates_of]


def unindexed(tariffs: QuerySet[Tariff]) -> QuerySet[Tariff]:
    """The tariffs whose index is behind. A screen says so, and the sweep catches them up."""
    return tariffs.exclude(pk__in=IndexState.objects.filter(version=F("tariff__version"), method=METHOD).values("pk"))


def on_tariff_changed(tariff: Tariff, **signal: object) -> None:
    reindex(tariff)


@gc_paused()
def reindex(tariff: Tariff) -> None:
    """Bring a tariff's index up to date.

    The reading is done before the tariff is locked. If it has changed meanwhile, that change does the indexing.
    """
    tariff = Tariff.objects.select_related("carrier", "commission").get(pk=tariff.pk)
    state = IndexState.objects.filter(pk=tariff.pk).values_list("version", "method").first()
    if state == (tariff.version, METHOD):
        return
    record, indexed = TariffRecord(tariff), IndexedRevision.objects.filter(tariff=tariff)
    spans, seals = set(effective_periods(record)), _seals(tariff)
    gaps = gap_periods(record)
    known = dict(indexed.values_list("pk", "seal")) if state and state[1] == METHOD else {}
    due = {span.key for span in spans if known.get(span.key) != seals.get(span.key, 0)}
    rows: dict[type[Model], list[Model]] = defaultdict(list)
    for edition, sheet in _in_context(record, spans, due):
        for row in (row for read in READERS for row in read(edition, sheet)):
            rows[type(row)].append(row)
    with transaction.atomic():
        stored = IndexState.objects.filter(pk=tariff.pk).values_list("version", "method")
        if lock_tariff(tariff).version != tariff.version or stored.first() == (tariff.version, METHOD):
            return
        for keys in in_batches(sorted(due)) if known else ():
            indexed.filter(pk__in=keys).delete()
        if not known:
            indexed.delete()
        fresh = (IndexedRevision(revision_id=key, tariff=tariff, seal=seals.get(key, 0)) for key in due)
        IndexedRevision.objects.bulk_create(fresh, BATCH)
        for model, its in rows.items():
            model._default_manager.bulk_create(its, BATCH)
        _store_tenures(tariff, spans)
        GapPeriod.objects.filter(tariff=tariff).delete()
        GapPeriod.objects.bulk_create(gaps, BATCH)
        _mark_past(tariff)
        first_day = min((span.since for span in spans), default=None)
        facts = {"version": tariff.version, "method": METHOD, "first_day": first_day}
        IndexState.objects.update_or_create(tariff=tariff, defaults=facts)


def _seals(tariff: Tariff) -> dict[int, int]:
    revisions = SheetRevision.objects.filter(sheet__tariff=tariff).values("pk")
    return dict(
        Seal.objects.filter(kind="revision", key__in=revisions).order_by().values_list("key").annotate(Max("pk"))
    )


def _in_context(
    record: TariffRecord, spans: Iterable[EffectivePeriod], keys: set[int]
) -> Iterator[tuple[Edition, Sheet]]:
    """Each revision in an edition that it stood in, since its section may begin on an earlier sheet."""
    waiting = set(keys)
    # Latest first: one edition then serves for every revision that has not been replaced.
    for span in sorted((span for span in spans if span.key in keys), key=lambda span: span.since, reverse=True):
        if span.key in waiting:
            edition = record.sheets_on(span.since)
            edition = replace(edition, sheets=tuple(sheet for sheet in edition.sheets if not sheet.left_in))
            for sheet in edition.sheets:
                if sheet.key and sheet.key in waiting:
                    waiting.remove(sheet.key)
                    yield edition, sheet


def _store_tenures(tariff: Tariff, spans: set[EffectivePeriod]) -> None:
    rows = Tenure.objects.filter(indexed__tariff=tariff).values_list(
        "pk", "indexed", "since", "until", "may_end_sooner"
    )
    stored = {EffectivePeriod(*row[1:]): row[0] for row in rows}
    for keys in in_batches([stored[span] for span in stored.keys() - spans]):
        Tenure.objects.filter(pk__in=keys).delete()
    fresh = (
        Tenure(indexed_id=key, since=since, until=until, may_end_sooner=unsure)
        for key, since, until, unsure in spans - stored.keys()
    )
    Tenure.objects.bulk_create(fresh, BATCH)


def _mark_past(tariff: Tariff) -> None:
    """Both ways, since a suspension or a rejection brings a cancelled revision back."""
    unended = Tenure.objects.filter(Q(until=None) | Q(until__gt=tariff.commission.today()), indexed__tariff=tariff)
    present = Q(indexed__in=unended.values("indexed"))
    for model in (Passage, Rate):
        rows = model.objects.filter(indexed__tariff=tariff)
        rows.filter(~present, past=False).update(past=True)
        rows.filter(present, past=True).update(past=False)
