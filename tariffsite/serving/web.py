"""The web server that `serve` runs."""

import errno
import socket
from ipaddress import IPv4Address, IPv6Address
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.core.wsgi import get_wsgi_application
from waitress import create_server

Address = IPv4Address | IPv6Address

THREADS = 8


def listen(address: Address, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise CommandError(f"{port} is not a port number. Choose one from 1024 to 65535.")
    try:
        return socket.create_server(
            (str(address), port), family=socket.AF_INET6 if address.version == 6 else socket.AF_INET
        )
    except OSError as error:
        if error.errno not in (errno.EADDRINUSE, errno.EACCES):
            raise CommandError(f"--bind {address} is not an address of this machine.") from error
        problem = "is already in use" if error.errno == errno.EADDRINUSE else "is not open to this user"
        raise CommandError(f"Port {port} {problem}. Choose another with --port N, or make run PORT=N.") from error


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if listener.family == socket.AF_INET6 else f"http://{host}:{port}/"


def server_on(listener: socket.socket, proxy: Address) -> Any:
    # Waitress drops every forwarding header but those that it is told to trust.
    trust = {
        "trusted_proxy": str(proxy),
        "trusted_proxy_count": settings.TRUSTED_PROXIES,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
    options = trust if settings.TRUSTED_PROXIES else {}
    return create_server(get_wsgi_application(), sockets=[listener], threads=THREADS, **options)
