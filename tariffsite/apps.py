from typing import Any

from celery import signals
from django.apps import AppConfig, apps
from django.contrib import admin
from django.core.signals import request_finished

from tariffsite import log_context


class TariffsiteConfig(AppConfig):
    name = "tariffsite"

    def ready(self) -> None:
        from tariffsite import heartbeat, watchdog  # not before the models are loaded

        signals.worker_ready.connect(heartbeat.start_for_worker)
        signals.worker_ready.connect(watchdog.start)
        signals.worker_shutdown.connect(heartbeat.stop)
        signals.beat_init.connect(heartbeat.start_for_scheduler)
        signals.setup_logging.connect(_keep_our_logging)
        signals.task_prerun.connect(log_context.enter_task)
        signals.task_postrun.connect(log_context.leave)
        request_finished.connect(log_context.leave)
        # django-otp's own screens would show each person's keys, and change them with nothing logged.
        for label in ("otp_static.StaticDevice", "otp_totp.TOTPDevice"):
            admin.site.unregister(apps.get_model(label))


def _keep_our_logging(**_: Any) -> None:
    """Celery leaves logging alone if anything at all listens for its signal."""
