import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tariffsite.settings")

app = Celery("tariffsite")
app.set_default()  # or only the thread that imported this would use it, and not the web server's
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
