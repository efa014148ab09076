"""The app's configuration, which connects its signal receivers."""

from django.apps import AppConfig


class FilingsConfig(AppConfig):
    name = "apps.filings"

    def ready(self) -> None:
        from apps.filings.services.recompute import on_tariff_changed
        from apps.tariffs.services import tariff_changed

        tariff_changed.connect(on_tariff_changed)
