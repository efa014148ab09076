"""Multiplying rows inside SQLite, which is a hundred times as fast as storing each through the services."""

from collections.abc import Mapping

from django.apps import apps
from django.db import connection
from django.db.models import Max, Model

from apps.accounts.models import Carrier, ChainHead, Event, Seal
from apps.filings.models import Filing
from apps.portfolio.models import IndexedRevision, IndexState, KnownFaults, Notice
from apps.tariffs.models import SheetRevision, Tariff

Marks = dict[type[Model], int]

_KEYED_BY = {IndexedRevision: SheetRevision, IndexState: Tariff, KnownFaults: Tariff}
_UNIQUE = {Tariff: "slug", Carrier: "name", Event: "hash", Notice: "key"}


def marks() -> Marks:
    """The last key in each of the product's tables."""
    ours = (model for model in apps.get_models(True) if model._meta.app_config.name.startswith("apps."))
    return {model: last_key(model) for model in ours if not model._meta.proxy}


def last_key(model: type[Model]) -> int:
    return model._base_manager.aggregate(last=Max("pk"))["last"] or 0


def copy(model: type[Model], where: str, times: int, changes: Mapping[str, str]) -> None:
    """Insert these rows again, with some columns changed. In a change, `turn` counts the copies from 1."""
    table, columns = model._meta.db_table, [str(field.column) for field in model._meta.concrete_fields]
    quoted = [f'"{column}"' for column in columns]
    values = ", ".join(changes.get(column, name) for column, name in zip(columns, quoted, strict=True))
    turns = f"turns(turn) AS (SELECT 1 UNION ALL SELECT turn + 1 FROM turns WHERE turn < {times})"
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH RECURSIVE {turns} INSERT INTO {table} ({', '.join(quoted)})"  # no user's text
            f" SELECT {values} FROM turns CROSS JOIN {table} WHERE {where}"
        )


def repeat_since(before: Marks, times: int) -> None:
    """Copy all that was stored since the marks. The copied events are numbered in turn, but are no true chain."""
    after = marks()

    def moved(column: str, model: type[Model]) -> str:
        model = _KEYED_BY.get(model, model)
        if model not in before:
            return f'"{column}"'
        return f'"{column}" + ("{column}" > {before[model]}) * turn * {after[model] - before[model]}'

    sealed = " ".join(
        f"WHEN '{kind}' THEN {moved('key', model)}" for model in before if (kind := getattr(model, "seal_kind", ""))
    )
    plain_keys: dict[type[Model], dict[str, str]] = {
        Event: {"number": moved("number", Event)}
        | {"tariff_id": moved("tariff_id", Tariff), "filing_id": moved("filing_id", Filing)},
        Seal: {"key": f'CASE kind {sealed} ELSE "key" END'},
    }
    for model in (model for model in before if after[model] > before[model]):
        key = str(model._meta.pk.column)
        changes = {key: moved(key, model)} | plain_keys.get(model, {})
        for field in model._meta.concrete_fields:
            if isinstance(field.related_model, type):
                changes[str(field.column)] = moved(str(field.column), field.related_model)
        if tracked := getattr(model, "instance_type", None):
            changes["id"] = moved("id", tracked)
        if name := _UNIQUE.get(model):
            changes[name] = f"""substr("{name}", 1, 58) || '-' || turn"""
        copy(model, f'"{key}" > {before[model]}', times, changes)
    ChainHead.objects.update(number=last_key(Event))
