"""The product's settings, with a trap in every process and a sweep that keeps no test waiting."""

from tariffsite.settings import *  # noqa: F403
from tariffsite.settings import CELERY_BEAT_SCHEDULE, INSTALLED_APPS

INSTALLED_APPS += ["tests.faults.traps.TrapsConfig"]
CELERY_BEAT_SCHEDULE["sweep-jobs"]["schedule"] = 1
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
