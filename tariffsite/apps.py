from celery.signals import worker_ready, worker_shutdown
from django.apps import AppConfig, apps
from django.contrib import admin

from tariffsite import heartbeat


class TariffsiteConfig(AppConfig):
    name = "tariffsite"

    def ready(self) -> None:
        worker_ready.connect(heartbeat.start)
        worker_shutdown.connect(heartbeat.stop)
        # django-otp's own screens would show each person's keys, and change them with nothing logged.
        for label in ("otp_static.StaticDevice", "otp_totp.TOTPDevice"):
            admin.site.unregister(apps.get_model(label))
