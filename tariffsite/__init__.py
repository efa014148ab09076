"""The Django project: settings, root URLs, the Celery app and the `tariffsite` command."""

from tariffsite.celery import app as celery_app

__all__ = ["celery_app"]
