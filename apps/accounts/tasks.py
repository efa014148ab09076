"""Celery tasks: the sweep that requeues lost jobs, and password reset mail."""

import sqlite3
from contextlib import closing

from celery import shared_task
from django.apps import apps
from django.conf import settings

from apps.accounts.models import Submission
from apps.accounts.services.signin import mail_reset_links
from apps.core.jobs import Job
from apps.core.storage import FileStore


@shared_task(name="apps.accounts.tasks.sweep_jobs")
def sweep_jobs() -> None:
    """The sweep: requeue what the broker lost or a dead worker dropped, and remove what is no longer needed."""
    for model in apps.get_models():
        if issubclass(model, Job):
            model.sweep()
    Submission.sweep()
    FileStore().remove_orphans()
    _prune_embedded_broker()


@shared_task(name="apps.accounts.tasks.send_reset_links", autoretry_for=(OSError,), max_retries=3, retry_backoff=10)
def send_reset_links(email: str, site_url: str) -> None:
    """Mail password reset links. It has no `Job` row: if the message is lost, the person simply asks again."""
    mail_reset_links(email, site_url)


def _prune_embedded_broker() -> None:
    """It only hides the messages that it has delivered, and would grow forever."""
    if settings.EMBEDDED_BROKER.exists():
        with closing(sqlite3.connect(settings.EMBEDDED_BROKER, timeout=30)) as broker, broker:
            broker.execute("DELETE FROM kombu_message WHERE NOT visible")
