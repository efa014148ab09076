"""The Celery app."""

import os
import sys

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tariffsite.settings")

_path = sys.path.copy()
app = Celery("tariffsite")
sys.path[:] = _path  # Celery puts the working directory first, where any `apps` would be taken for ours
app.set_default()  # or only the thread that imported this would use it, and not the web server's
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
