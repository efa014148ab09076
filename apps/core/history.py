"""Helpers that validate and save rows with the acting user in their edit history, with or without a request."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import TypeVar

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import models
from simple_history.utils import bulk_create_with_history, bulk_update_with_history

from apps.core.db import BATCH
from apps.looseleaf.refusal import Refused

Row = TypeVar("Row", bound=models.Model)


def validate(row: models.Model) -> None:
    try:
        row.full_clean()
    except ValidationError as error:
        labels = {field.name: f"{str(field.verbose_name).capitalize()}: " for field in row._meta.fields}
        problems = (labels.get(name, "") + " ".join(messages) for name, messages in error.message_dict.items())
        raise Refused(" ".join(problems)) from error


def describe_save(row: models.Model, name: str, fields: Iterable[str] | None = None) -> str:
    """What saving this row would do, for the event log; empty if nothing."""
    stored = type(row)._default_manager.filter(pk=row.pk).first()
    if stored is None:
        return f"Added {name}"
    wanted = None if fields is None else set(fields)
    changes = [
        f"{field.verbose_name} from {_shown(getattr(stored, field.name))} to {_shown(getattr(row, field.name))}"
        for field in row._meta.fields
        if (field.editable if wanted is None else field.name in wanted)
        and field.value_from_object(stored) != field.value_from_object(row)
    ]
    return f"Changed {name}: {'; '.join(changes)}" if changes else ""


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        value = textwrap.shorten(", ".join(f"{name} {each}" for name, each in value.items()), 200)
    if isinstance(value, list):
        value = ", ".join(map(str, value))
    return "nothing" if value is None or value == "" else f"“{' '.join(str(value).split())}”"


def save(row: Row, *, by: User, reason: str = "", fields: Iterable[str] | None = None) -> Row:
    vars(row).update(_history_user=by, _change_reason=reason or None)
    row.save(update_fields=fields)
    return row


def delete(row: models.Model, *, by: User) -> None:
    vars(row).update(_history_user=by)
    row.delete()


def create_all(rows: Sequence[Row], *, by: User, reason: str = "") -> None:
    if rows:
        bulk_create_with_history(rows, type(rows[0]), batch_size=BATCH, default_user=by, default_change_reason=reason)


def update_all(rows: Sequence[Row], fields: Sequence[str], *, by: User, reason: str = "") -> None:
    if rows:
        bulk_update_with_history(
            rows, type(rows[0]), fields, batch_size=BATCH, default_user=by, default_change_reason=reason
        )
