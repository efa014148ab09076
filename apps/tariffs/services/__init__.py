"""Every write to the record."""

from apps.tariffs.services.changes import lock, tariff_changed
from apps.tariffs.services.recording import record_edition
from apps.tariffs.services.upkeep import archive, archive_samples, mark_cancelled, restore, save_legend, save_tariff

__all__ = [
    "archive",
    "archive_samples",
    "lock",
    "mark_cancelled",
    "record_edition",
    "restore",
    "save_legend",
    "save_tariff",
    "tariff_changed",
]
