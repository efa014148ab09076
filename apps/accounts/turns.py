"""Has SQLite's writers take turns.

Left alone, each sleeps and tries again, so in a crowd one can lose every time until it fails with "database is locked".
Here they queue at a file lock, which each holds only until SQLite lets it in. The timeout then has to cover one
transaction, and not the whole queue.
"""

import fcntl
import os
from collections.abc import Callable
from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper

_WRITES = ("BEGIN IMMEDIATE", "INSERT", "UPDATE", "DELETE")


def queue_writers(connection: BaseDatabaseWrapper, **signal: object) -> None:
    if connection.vendor == "sqlite" and _in_turn not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _in_turn)  # a passing wrapper takes the last one off when it ends


def _in_turn(execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]) -> Any:
    database = context["connection"]
    if database.connection.in_transaction or not sql.startswith(_WRITES) or database.is_in_memory_db():
        return execute(sql, params, many, context)
    queue = os.open(f"{database.settings_dict['NAME']}-queue", os.O_RDONLY | os.O_CREAT, 0o644)
    try:
        fcntl.flock(queue, fcntl.LOCK_EX)
        return execute(sql, params, many, context)
    finally:
        os.close(queue)
