from celery import shared_task

from apps.audit.models import Export
from apps.audit.services import run_export, run_verification


@shared_task
def make_export(key: int) -> None:
    if export := Export.objects.filter(pk=key).first():
        run_export(export)


@shared_task
def verify_record() -> None:
    run_verification()
