"""The app's configuration, which connects its signal receivers."""

from django.apps import AppConfig


class IntegrityConfig(AppConfig):
    name = "apps.integrity"
    verbose_name = "Checking"

    def ready(self) -> None:
        from apps.integrity.services.runs import on_tariff_changed
        from apps.tariffs.services.versions import tariff_changed

        tariff_changed.connect(on_tariff_changed)
