import sqlite3
from contextlib import closing

from celery import shared_task
from django.apps import apps
from django.conf import settings

from apps.accounts.jobs import Job


@shared_task
def sweep_jobs() -> None:
    """Send again what the broker lost or a dead worker dropped."""
    for model in apps.get_models():
        if issubclass(model, Job):
            model.sweep()
    _prune_embedded_broker()


def _prune_embedded_broker() -> None:
    """It only hides the messages that it has delivered, and would grow for ever."""
    if settings.EMBEDDED_BROKER.exists():
        with closing(sqlite3.connect(settings.EMBEDDED_BROKER, timeout=30)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
