"""`rediss://` against a real Redis with a certificate of its own making."""

import subprocess
from pathlib import Path

import pytest
from kombu import Connection
from redis.exceptions import ConnectionError as RedisConnectionError

from tariffsite.settings import environment
from tests.support.processes import Process, free_port, program

pytestmark = pytest.mark.full


def test_the_certificate_and_its_name_are_checked_unless_the_address_says_not(tmp_path, monkeypatch):
    key, certificate, port = tmp_path / "key", tmp_path / "certificate", free_port()
    making = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate]
    names = ["-subj", "/CN=broker", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([program("openssl"), *making, *names], check=True, capture_output=True)
    options = f"--bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no".split()
    files = ["--tls-cert-file", str(certificate), "--tls-key-file", str(key)]
    server = Process([program("redis-server"), *options, *files], tmp_path / "log", cwd=tmp_path)

    def answers(url):
        monkeypatch.setenv("REDIS_URL", url)
        with Connection(environment.broker(Path())[0]) as connection:
            return connection.transport.create_channel(connection.transport).client.ping()

    try:
        server.wait_for(lambda: "Ready to accept connections" in server.output, "Redis was ready")
        assert answers(f"rediss://127.0.0.1:{port}/0?ssl_ca_certs={certificate}")
        assert answers(f"rediss://127.0.0.1:{port}/0?ssl_cert_reqs=none")
        for url in (f"rediss://127.0.0.1:{port}/0", f"rediss://localhost:{port}/0?ssl_ca_certs={certificate}"):
            with pytest.raises(RedisConnectionError, match="CERTIFICATE_VERIFY_FAILED"):
                answers(url)
    finally:
        server.stop()
