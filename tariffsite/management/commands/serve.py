import errno
import logging
import signal
import socket
from argparse import ArgumentParser
from contextlib import suppress
from types import FrameType
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.core.wsgi import get_wsgi_application
from django.db import OperationalError, connection
from waitress import create_server

from apps.accounts.services import system_user
from apps.intake.services import load_samples
from apps.tariffs.models import Tariff
from tariffsite.health import broker_answers
from tariffsite.services import ADMINISTRATOR, create_first_administrator, nobody_has_an_account
from tariffsite.supervisor import background_processes

LOOPBACK = "127.0.0.1"
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM)


class Command(BaseCommand):
    help = "Migrates, then runs the web server, a worker and the scheduler until Ctrl-C."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="8000 unless given; 0 takes any free port.")
        parser.add_argument("--samples", action="store_true", help="Load the sample tariffs into a new installation.")

    def handle(self, *args: Any, port: int, samples: bool, **options: Any) -> None:
        for number in STOP_SIGNALS:
            signal.signal(number, _interrupt_once)
        # The port is taken first, so that a second copy stops before it has touched the first one's data.
        with suppress(KeyboardInterrupt), _listen(port) as listener:
            self._prepare(samples)
            self._serve(listener)
        self._say("Stopped.")

    def _prepare(self, samples: bool) -> None:
        try:
            connection.ensure_connection()
        except OperationalError as error:
            raise CommandError(f"The database cannot be reached. Check DATABASE_URL. It said: {error}") from error
        self._say(f"Starting, with data in {settings.DATA_DIR}")
        call_command("migrate", interactive=False, verbosity=0)
        # Asking also makes the embedded broker's tables, which three processes would otherwise race to do.
        if not broker_answers():
            self.stderr.write("Imports and checks will wait until the broker answers. Check REDIS_URL.")
        first_start = nobody_has_an_account()
        if samples and (first_start or not Tariff.objects.exists()):
            self._say("Loading the sample tariffs.")
            load_samples(by=system_user())
        if first_start:
            password = create_first_administrator()
            self._say("\nSign in with this account. Keep the password: it is not shown again.")
            self._say(f"    Username: {ADMINISTRATOR}\n    Password: {password}\n")
        connection.close()

    def _serve(self, listener: socket.socket) -> None:
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # it warns whenever one request waits for another
        server = create_server(get_wsgi_application(), sockets=[listener], threads=8, **_proxy_options())
        with background_processes(report=self.stderr.write):
            self._say(f"tariffsite is running at http://{LOOPBACK}:{listener.getsockname()[1]}/ (Ctrl-C stops it)")
            if settings.SITE_URL:
                self._say(f"People reach it at {settings.SITE_URL}/")
            server.run()
            self._say("\nStopping.")

    def _say(self, message: str) -> None:
        self.stdout.write(f"{message}\n")
        self.stdout.flush()


def _proxy_options() -> dict[str, Any]:
    """Waitress drops every forwarding header but those that it is told to trust."""
    if not settings.TRUSTED_PROXIES:
        return {}
    return {
        "trusted_proxy": LOOPBACK,
        "trusted_proxy_count": settings.TRUSTED_PROXIES,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }


def _listen(port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise CommandError(f"{port} is not a port number. Choose one from 1024 to 65535.")
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        problem = "is already in use" if error.errno == errno.EADDRINUSE else "is not open to this user"
        raise CommandError(f"Port {port} {problem}. Choose another with --port N, or make run PORT=N.") from error


def _interrupt_once(number: int, frame: FrameType | None) -> None:
    """A second Ctrl-C must not break off the stopping of the children."""
    for stop_signal in STOP_SIGNALS:
        signal.signal(stop_signal, lambda *_: None)
    raise KeyboardInterrupt
