"""The Django project: settings, root URLs, the Celery app and the `tariffsite` command."""

from importlib import import_module

from tariffsite.celery import app as celery_app

import_module("apps")  # which forwards this package's old paths too

__all__ = ["celery_app"]
