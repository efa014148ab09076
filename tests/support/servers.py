"""Redis and PostgreSQL of the tests' own. No system service is used."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from uuid import uuid4

import psycopg
import pytest

from tests.support.processes import Process, free_port, program


@contextmanager
def running_redis(directory):
    port = free_port()
    command = [program("redis-server"), "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    server = Process(command, directory / "log", cwd=directory)
    server.url = f"redis://127.0.0.1:{port}/0"
    try:
        server.wait_for(lambda: "Ready to accept connections" in server.output, "Redis was ready")
        yield server
    finally:
        server.stop()


@pytest.fixture
def redis_server(tmp_path_factory):
    """An empty Redis, with its `url`, for a test that needs to stop it."""
    with running_redis(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture
def redis_url(redis_server):
    return redis_server.url


@contextmanager
def running_postgres():
    """A new cluster, whose `url` has no database name."""
    # Debian keeps the server's programs off the PATH.
    path = os.pathsep.join([*map(str, Path("/usr/lib/postgresql").glob("*/bin")), *os.get_exec_path()])
    initdb, postgres, port = program("initdb", path), program("postgres", path), free_port()
    # Not under pytest's directory, which only its owner may enter.
    with tempfile.TemporaryDirectory(prefix="tariffsite-postgres-") as directory:
        options = {"cwd": directory, "env": {**os.environ, "LC_ALL": "C"}}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(directory, "postgres")
            options |= {"user": "postgres", "group": "postgres", "extra_groups": []}
        create = [initdb, "-D", "data", "--username=tariffsite", "--auth=trust", "--encoding=UTF8", "--no-sync"]
        subprocess.run(create, check=True, stdout=subprocess.DEVNULL, **options)
        run = [postgres, "-D", "data", "-h", "127.0.0.1", "-p", str(port), "-k", "", "-c", "fsync=off"]
        server = Process(run, Path(directory, "log"), **options)
        server.url = f"postgresql://tariffsite@127.0.0.1:{port}"
        try:
            server.wait_for(lambda: "ready to accept connections" in server.output, "PostgreSQL was ready")
            yield server
        finally:
            server.stop(signal.SIGINT)  # SIGTERM would wait for every client to leave


@pytest.fixture(scope="session")
def postgres_cluster():
    """The address of a new cluster, without a database name."""
    with running_postgres() as server:
        yield server.url


@pytest.fixture
def postgres_url(postgres_cluster):
    """An empty database."""
    name = f"test_{uuid4().hex}"
    with psycopg.connect(f"{postgres_cluster}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return f"{postgres_cluster}/{name}"
