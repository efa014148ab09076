from django.apps import AppConfig
from django.db.backends.signals import connection_created

from apps.accounts.turns import queue_writers


class AccountsConfig(AppConfig):
    name = "apps.accounts"

    def ready(self) -> None:
        connection_created.connect(queue_writers)
