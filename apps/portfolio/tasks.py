"""Celery tasks that catch the index up and send notifications."""

import logging

from celery import shared_task

from apps.filings.models import Filing
from apps.portfolio.services import reindex, unindexed
from apps.portfolio.services.check_notices import post_check_notices
from apps.portfolio.services.mailing import mail_notices
from apps.portfolio.services.notices import post_date_notices, post_review_notices
from apps.tariffs.models import Tariff

logger = logging.getLogger(__name__)


@shared_task(name="apps.portfolio.tasks.catch_up_index")
def catch_up_index() -> None:
    """Index the tariffs that are behind.

    A write indexes its tariff at once. This is for one that was cut short, and for an upgrade.
    """
    for tariff in unindexed(Tariff.objects.all()):
        try:
            reindex(tariff)
        except Exception:  # one tariff must not keep the others out of the index
            logger.exception("%s could not be indexed.", tariff.slug)


@shared_task(name="apps.portfolio.tasks.send_notices")
def send_notices() -> None:
    post_review_notices(Filing.objects.all())
    post_check_notices()
    post_date_notices()
    mail_notices()
