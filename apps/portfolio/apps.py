"""The app's configuration, which connects its signal receivers."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate, post_save


class PortfolioConfig(AppConfig):
    name = "apps.portfolio"

    def ready(self) -> None:
        from apps.filings.models import Step
        from apps.portfolio.index.full_text import restore_triggers
        from apps.portfolio.services.indexing import on_tariff_changed
        from apps.portfolio.services.notices import on_step_saved
        from apps.tariffs.services import tariff_changed

        tariff_changed.connect(on_tariff_changed)
        post_migrate.connect(restore_triggers, sender=self)
        post_save.connect(on_step_saved, Step)
