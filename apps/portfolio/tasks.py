import logging

from celery import shared_task

from apps.portfolio.services import reindex, unindexed
from apps.tariffs.models import Tariff

logger = logging.getLogger(__name__)


@shared_task
def catch_up_index() -> None:
    """A write indexes its tariff at once. This is for one that was cut short, and for an upgrade."""
    for tariff in unindexed(Tariff.objects.all()):
        try:
            reindex(tariff)
        except Exception:  # one tariff must not keep the others out of the index
            logger.exception("%s could not be indexed.", tariff.slug)
