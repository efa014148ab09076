"""The `tariffsite` command, which is also `manage.py`."""

import os
import signal
import sys

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, load_command_class


def main() -> None:
    try:
        _run()
    except BrokenPipeError:  # as in `tariffsite ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python reports it again as it exits
        sys.exit(128 + signal.SIGPIPE)


def _run() -> None:
    argv = ["tariffsite", *sys.argv[1:]]
    if argv[1:2] == ["check_tariff"]:
        # It only reads a file, so it is spared the settings, and with them the data directory and the database.
        settings.configure()
        load_command_class("apps.intake", "check_tariff").run_from_argv(argv)
        return
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tariffsite.settings")
    try:
        settings.INSTALLED_APPS  # noqa: B018 - Django would hide a wrong setting behind "Unknown command"
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    execute_from_command_line(sys.argv)
