"""The Celery task that reads an upload."""

from celery import shared_task

from apps.intake.models import Upload
from apps.intake.services import run_upload


@shared_task(name="apps.intake.tasks.import_upload")
def import_upload(key: int) -> None:
    if upload := Upload.objects.filter(pk=key).first():
        run_upload(upload)
