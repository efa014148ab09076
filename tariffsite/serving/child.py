"""The entry point of the Celery processes that `serve` starts. Each stops when its parent has gone."""

import logging
import os
import signal
import sys
import threading
import warnings

from celery.exceptions import SecurityWarning

from tariffsite.celery import app


def _stop_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)  # the parent holds this pipe open and never writes to it
    os.kill(os.getpid(), signal.SIGTERM)


if __name__ == "__main__":
    threading.Thread(target=_stop_with_parent, daemon=True).start()
    # Celery advises root to pass --uid, which `serve` does not have: the worker runs as the web server does.
    warnings.filterwarnings("ignore", "You're running the worker with superuser privileges", SecurityWarning)
    logging.captureWarnings(True)
    app.start(["--quiet", *sys.argv[1:]])
