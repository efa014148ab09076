import os
import signal
import socket
import subprocess

import pytest

from tests.support.processes import free_port, program, wait_for
from tests.support.sites import Site

pytestmark = pytest.mark.full


def ps(*options):
    return subprocess.run([program("ps"), "-ww", *options], capture_output=True, text=True).stdout


def children(site):
    """Process ids, by queue, or "beat" for the scheduler."""
    rows = (row.split() for row in ps("-A", "-o", "pid=,ppid=,args=").splitlines())
    own = [row for row in rows if int(row[1]) == site.process.popen.pid]
    marks = {"checks": "--queues=checks", "documents": "--queues=documents", "beat": "beat"}
    return {name: int(row[0]) for row in own for name, mark in marks.items() if mark in row}


def running(pid):
    return ps("-p", str(pid), "-o", "stat=").strip()[:1] not in ("", "Z")


def test_first_start_alone_prints_the_password_and_loads_the_samples(start_site):
    site = start_site("--samples")
    username, password = site.admin
    assert site.process.output.count(password) == 1
    assert site.process.stop() == 0

    site.start("--samples")
    assert "Password" not in site.process.output
    assert "sample" not in site.process.output
    assert site.shell(f"print(User.objects.get(username={username!r}).check_password({password!r}))") == "True"
    assert site.shell("print(*Tariff.objects.values_list('is_sample', flat=True))").split() == ["True"] * 4


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM], ids=["SIGINT", "SIGTERM"])
def test_a_signal_stops_everything_quietly(site, how):
    started = children(site)
    assert set(started) == {"checks", "documents", "beat"}
    assert site.health()[0] == 200
    assert site.process.stop(how) == 0
    assert not any(map(running, started.values()))
    assert site.heartbeats("*") == []
    assert site.process.output.endswith("(Ctrl-C stops it)\n\nStopping.\nStopped.\n")


def test_a_dead_child_is_replaced_and_none_outlives_a_killed_parent(site):
    first = children(site)["checks"]
    os.kill(first, signal.SIGKILL)
    site.wait_for_output(r"The checks worker stopped unexpectedly \(signal 9\)")
    wait_for(lambda: children(site).get("checks", first) != first, "a new worker")

    started = children(site)
    site.process.stop(signal.SIGKILL)
    wait_for(lambda: not any(map(running, started.values())), "the children to stop")


def test_a_port_in_use_gets_a_sentence(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        done = Site(tmp_path, {}).manage("serve", "--port", port, check=False)
    assert done.returncode == 1
    assert f"Port {port} is already in use." in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        (["--port", "70000"], "70000 is not a port number."),
        (["--bind", "everywhere"], "--bind: invalid ip_address value"),
        (["--queue", "checks"], "--queue goes with --only worker."),
        (["--only", "web", "--samples"], "--samples does not go with --only."),
        (["--only", "web", "--port", "0"], "The database is not migrated."),
        (["--only", "worker"], "The database is not migrated."),
    ],
)
def test_a_wrong_start_gets_a_sentence(tmp_path, options, sentence):
    done = Site(tmp_path, {}).manage("serve", *options, check=False)
    assert done.returncode != 0
    assert sentence in done.stderr
    assert "Traceback" not in done.stderr


def test_an_absent_database_gets_a_sentence(tmp_path):
    site = Site(tmp_path, {"DATABASE_URL": f"postgresql://nobody@127.0.0.1:{free_port()}/none"})
    done = site.manage("serve", "--port", 0, check=False)
    assert done.returncode == 1
    assert "The database cannot be reached. Check DATABASE_URL." in done.stderr
    assert "Traceback" not in done.stderr
