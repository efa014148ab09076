"""The Celery task that checks a draft."""

from celery import shared_task

from apps.filings.models import FilingCheck
from apps.filings.services import run_check


@shared_task(name="apps.filings.tasks.check_filing")
def check_filing(key: int) -> None:
    if check := FilingCheck.objects.filter(pk=key).first():
        run_check(check)
