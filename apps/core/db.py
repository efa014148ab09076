"""Database helpers: batches of keys, read snapshots, and a queue for SQLite's writers."""

import fcntl
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db import connection, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

BATCH = 500
_WRITES = ("BEGIN IMMEDIATE", "INSERT", "UPDATE", "DELETE")


def in_batches(keys: Sequence[int]) -> Iterator[Sequence[int]]:
    """The keys in slices, since a query can take only so many parameters."""
    return (keys[start : start + BATCH] for start in range(0, len(keys), BATCH))


@contextmanager
def snapshot() -> Iterator[None]:
    """A read-only transaction.

    Every read inside sees the database as of one moment, and no writer is kept waiting. Write nothing here.
    """
    with ExitStack() as stack:
        if not connection.in_atomic_block:
            _begin(stack)
        yield


def _begin(stack: ExitStack) -> None:
    if connection.vendor == "postgresql":
        stack.enter_context(transaction.atomic())
        with connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        return
    connection.ensure_connection()
    sqlite: Any = connection
    usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"  # the usual mode takes the write lock
    try:
        stack.enter_context(transaction.atomic())
    finally:
        sqlite.transaction_mode = usual


def queue_sqlite_writers(connection: BaseDatabaseWrapper, **signal: object) -> None:
    """Make SQLite's writers queue at a file lock, which each holds only until SQLite lets it in.

    Left alone, each sleeps and tries again, so in a crowd one can lose every time until it fails with "database is
    locked". With the queue, the timeout has to cover one transaction, and not all that are waiting.
    """
    if connection.vendor == "sqlite" and _queued not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _queued)  # a passing wrapper takes the last one off when it ends


def _queued(execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]) -> Any:
    database = context["connection"]
    if database.connection.in_transaction or not sql.startswith(_WRITES) or database.is_in_memory_db():
        return execute(sql, params, many, context)
    queue = os.open(f"{database.settings_dict['NAME']}-queue", os.O_RDONLY | os.O_CREAT, 0o644)
    try:
        fcntl.flock(queue, fcntl.LOCK_EX)
        return execute(sql, params, many, context)
    finally:
        os.close(queue)
