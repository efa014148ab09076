"""The app's configuration, which registers the screens."""

from importlib import import_module

from django.apps import AppConfig


class ScreensConfig(AppConfig):
    name = "apps.screens"

    def ready(self) -> None:
        import_module("apps.screens.admin")
