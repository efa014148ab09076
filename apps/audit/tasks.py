"""Celery tasks that make exports, and verify the record each night."""

from celery import shared_task

from apps.audit.models import Export
from apps.audit.services import run_export, run_verification


@shared_task(name="apps.audit.tasks.make_export")
def make_export(key: int) -> None:
    if export := Export.objects.filter(pk=key).first():
        run_export(export)


@shared_task(name="apps.audit.tasks.make_small_package")
def make_small_package(key: int) -> None:
    """Print a small package.

    It goes with the checks, since a filing that is due must not wait for hours behind a scan.
    """
    make_export(key)


@shared_task(name="apps.audit.tasks.verify_record")
def verify_record() -> None:
    run_verification()
