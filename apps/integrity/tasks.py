"""Celery tasks that check one tariff, and all of them each night."""

from celery import shared_task

from apps.accounts.services import system_user
from apps.integrity.models import CheckRun, Trigger
from apps.integrity.services import request_check, run_check
from apps.tariffs.models import Tariff


@shared_task(name="apps.integrity.tasks.check_tariff")
def check_tariff(key: int) -> None:
    if run := CheckRun.objects.filter(pk=key).first():
        run_check(run)


@shared_task(name="apps.integrity.tasks.check_all_tariffs")
def check_all_tariffs() -> None:
    system = system_user()
    for tariff in Tariff.objects.filter(archived_on=None):
        request_check(tariff, by=system, trigger=Trigger.NIGHTLY)
