"""Probes of the database, the broker and the file store."""

import logging
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from django.conf import settings
from django.contrib.auth.models import User
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor

from tariffsite.celery import app
from tariffsite.settings.queues import QUEUES

logger = logging.getLogger(__name__)


def database_answers() -> bool:
    try:
        User.objects.exists()  # a real table: SQLite answers SELECT 1 even when its file is gone
    except Error as error:
        logger.warning("The database did not answer: %s", error)
        return False
    return True


def unapplied_migrations() -> list[str]:
    executor = MigrationExecutor(connection)
    return [str(migration) for migration, _ in executor.migration_plan(executor.loader.graph.leaf_nodes())]


def database_is_migrated() -> bool:
    try:
        if unapplied := unapplied_migrations():
            logger.warning("Run `tariffsite migrate`. These are not applied: %s", ", ".join(unapplied))
    except Error:  # which `database_answers` logs
        return False
    return not unapplied


def waiting_messages(queues: Iterable[str]) -> int:
    with app.pool.acquire(block=True, timeout=1) as broker:
        return sum(broker.default_channel.queue_declare(queue).message_count for queue in queues)


def broker_trouble() -> str:
    """The reason that the broker cannot be reached, or "" if it can."""
    try:
        waiting_messages(QUEUES)
    except Exception as error:  # each transport has errors of its own
        return f"{type(error).__name__}: {error}"
    return ""


def broker_answers() -> bool:
    if trouble := broker_trouble():
        logger.warning("The broker did not answer: %s", trouble)
    return not trouble


def files_can_be_stored() -> bool:
    try:
        Path(settings.MEDIA_ROOT).mkdir(exist_ok=True)
        with tempfile.TemporaryFile(dir=settings.MEDIA_ROOT, buffering=0) as file:
            os.write(file.fileno(), b"?")  # a full disk may still allow an empty file
    except OSError as error:
        logger.warning("The file store %s cannot be written to: %s", settings.MEDIA_ROOT, error.strerror)
        return False
    return True
