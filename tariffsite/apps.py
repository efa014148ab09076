from celery.signals import worker_ready, worker_shutdown
from django.apps import AppConfig

from tariffsite import heartbeat


class TariffsiteConfig(AppConfig):
    name = "tariffsite"

    def ready(self) -> None:
        worker_ready.connect(heartbeat.start)
        worker_shutdown.connect(heartbeat.stop)
