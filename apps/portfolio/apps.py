from django.apps import AppConfig
from django.db.models.signals import post_migrate, post_save


class PortfolioConfig(AppConfig):
    name = "apps.portfolio"

    def ready(self) -> None:
        from apps.filings.models import Step
        from apps.portfolio.index.full_text import mend_full_text
        from apps.portfolio.services.indexing import follow_tariff
        from apps.portfolio.services.notices import follow_step
        from apps.tariffs.services import tariff_changed

        tariff_changed.connect(follow_tariff)
        post_migrate.connect(mend_full_text, sender=self)
        post_save.connect(follow_step, Step)
