"""The project's own app, which connects the signals of Celery, requests and the database."""

from typing import Any

from celery import signals
from django.apps import AppConfig
from django.core.signals import request_finished
from django.db.backends.signals import connection_created

from apps.core.db import queue_sqlite_writers
from tariffsite import log_context


class TariffsiteConfig(AppConfig):
    name = "tariffsite"

    def ready(self) -> None:
        from tariffsite.health import heartbeat, watchdog

        signals.worker_ready.connect(heartbeat.start_for_worker)
        signals.worker_ready.connect(watchdog.start_watchdog)
        signals.worker_shutdown.connect(heartbeat.stop)
        signals.beat_init.connect(heartbeat.start_for_scheduler)
        signals.setup_logging.connect(_keep_our_logging)
        signals.task_prerun.connect(log_context.enter_task)
        signals.task_postrun.connect(log_context.leave)
        request_finished.connect(log_context.leave)
        connection_created.connect(queue_sqlite_writers)


def _keep_our_logging(**_: Any) -> None:
    """Celery leaves logging alone if anything at all listens for its signal."""
