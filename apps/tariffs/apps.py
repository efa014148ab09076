"""The app's configuration, which connects its signal receivers."""

from django.apps import AppConfig


class TariffsConfig(AppConfig):
    name = "apps.tariffs"

    def ready(self) -> None:
        from apps.accounts.services import carrier_renamed
        from apps.tariffs.services.versions import on_carrier_renamed

        carrier_renamed.connect(on_carrier_renamed)
