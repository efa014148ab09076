"""The `serve` command, which runs the web server, the workers and the scheduler."""

import logging
import signal
import socket
import time
from argparse import ArgumentParser
from contextlib import suppress
from ipaddress import ip_address
from types import FrameType
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import Error, connection

from apps.accounts.services import system_user
from apps.intake.services import load_samples
from apps.tariffs.models import Tariff
from tariffsite.health.probes import broker_answers, files_can_be_stored, unapplied_migrations
from tariffsite.serving import warmup, web
from tariffsite.serving.first_account import ADMINISTRATOR, create_first_administrator, nobody_has_an_account
from tariffsite.serving.supervisor import SCHEDULER, Children, background_processes, workers
from tariffsite.settings.queues import QUEUES

logger = logging.getLogger(__name__)

LOOPBACK = ip_address("127.0.0.1")
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


class Command(BaseCommand):
    help = "Migrates, then runs the web server, a worker for each queue and the scheduler until Ctrl-C."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("--port", type=int, default=8000, help="8000 unless given; 0 takes any free port.")
        add("--bind", type=ip_address, default=LOOPBACK, help=f"The address to listen on; {LOOPBACK} unless given.")
        add("--proxy", type=ip_address, default=LOOPBACK, help="The reverse proxy's address, if on another machine.")
        add("--samples", action="store_true", help="Load the sample tariffs into a new installation.")
        add("--only", choices=("web", "worker", "scheduler"), help="Run one part, on a database already migrated.")
        add("--queue", choices=QUEUES, help="With --only worker: work on this queue alone.")

    def handle(self, *args: Any, only: str | None, queue: str | None, samples: bool, **options: Any) -> None:
        if queue and only != "worker":
            raise CommandError("--queue goes with --only worker.")
        if samples and only:
            raise CommandError("--samples does not go with --only. Run `tariffsite serve --samples` once instead.")
        logging.captureWarnings(True)
        for number in STOP_SIGNALS:
            signal.signal(number, _interrupt_once)
        with suppress(KeyboardInterrupt):
            if only in ("worker", "scheduler"):
                self._prepare(alone=True)
                self._work(SCHEDULER if only == "scheduler" else workers([queue] if queue else QUEUES))
            else:
                # The port is taken first, so that a second copy stops before it has touched the first one's data.
                with web.listen(options["bind"], options["port"]) as listener:
                    self._prepare(alone=bool(only), samples=samples)
                    self._serve(listener, options["proxy"], {} if only else workers(QUEUES) | SCHEDULER)
        self._say("Stopped.")

    def _prepare(self, *, alone: bool, samples: bool = False) -> None:
        try:
            connection.ensure_connection()
        except Error as error:
            raise CommandError(f"The database cannot be reached. Check DATABASE_URL. It said: {error}") from error
        self._say(f"Starting, with data in {settings.DATA_DIR}")
        if not alone:
            call_command("migrate", interactive=False, verbosity=0)
        elif unapplied_migrations():  # parts that start together would race to apply them
            raise CommandError("The database is not migrated. Run `tariffsite migrate`, and then start each part.")
        if not files_can_be_stored():
            logger.warning("Uploads and printing will fail until files can be stored. Check TARIFFSITE_DATA_DIR.")
        # Asking also makes the embedded broker's tables, which the children would otherwise race to do.
        if not broker_answers():
            logger.warning("Imports and checks will wait until the broker answers. Check REDIS_URL.")
        if not alone:
            self._furnish(samples)
        elif nobody_has_an_account():
            self._say("Nobody can sign in yet. Run `tariffsite createsuperuser`.")
        connection.close()

    def _furnish(self, samples: bool) -> None:
        first_start = nobody_has_an_account()
        if samples and (first_start or not Tariff.objects.exists()):
            self._say("Loading the sample tariffs.")
            load_samples(by=system_user())
        if first_start:
            password = create_first_administrator()
            self._say("\nSign in with this account. Keep the password: it is not shown again.")
            self._say(f"    Username: {ADMINISTRATOR}\n    Password: {password}\n")

    def _serve(self, listener: socket.socket, proxy: web.Address, children: Children) -> None:
        server = web.server_on(listener, proxy)
        with background_processes(children):
            warmup.start_warmup()
            self._say(f"tariffsite is running at {web.url_of(listener)} (Ctrl-C stops it)")
            if settings.SITE_URL:
                self._say(f"People reach it at {settings.SITE_URL}/")
            server.run()
            self._say("\nStopping.")

    def _work(self, children: Children) -> None:
        with background_processes(children):
            self._say(f"Running the {' and the '.join(children)} (Ctrl-C stops it)")
            while True:
                time.sleep(1)

    def _say(self, message: str) -> None:
        self.stdout.write(f"{message}\n")
        self.stdout.flush()


def _interrupt_once(number: int, frame: FrameType | None) -> None:
    """A second Ctrl-C must not break off the stopping of the children."""
    for stop_signal in STOP_SIGNALS:
        signal.signal(stop_signal, lambda *_: None)
    raise KeyboardInterrupt
