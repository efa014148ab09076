from django.apps import AppConfig


class PortfolioConfig(AppConfig):
    name = "apps.portfolio"

    def ready(self) -> None:
        from apps.portfolio.services.indexing import follow_tariff
        from apps.tariffs.services import tariff_changed

        tariff_changed.connect(follow_tariff)
