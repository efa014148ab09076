from django.apps import AppConfig


class IntegrityConfig(AppConfig):
    name = "apps.integrity"
    verbose_name = "Checking"
