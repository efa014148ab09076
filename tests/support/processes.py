import shutil
import signal
import socket
import subprocess
import time

import psutil
import pytest

PATIENCE = 120  # seconds; a bound on a hang, not a measure of speed


def program(name, path=None):
    return shutil.which(name, path=path) or pytest.skip(f"{name} is not installed")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(condition, what):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"Gave up waiting for {what}.")
        time.sleep(0.1)
    return value


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class Process:
    """A server whose output goes to a file."""

    def __init__(self, command, log, **options):
        self.command, self.log, self.options = command, log, options
        self.start()

    def start(self):
        """Also starts it again, once it has stopped."""
        with self.log.open("w") as output:
            self.popen = subprocess.Popen(
                self.command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT, **self.options
            )

    @property
    def output(self):
        return self.log.read_text()

    def wait_for(self, condition, what):
        """Like `wait_for`, but fails at once, with the output, if the process has ended."""

        def while_running():
            assert self.popen.poll() is None, f"It ended before {what}:\n{self.output}"
            return condition()

        return wait_for(while_running, what)

    def stop(self, how=signal.SIGTERM):
        """Returns the exit status."""
        self.popen.send_signal(how)
        try:
            return self.popen.wait(PATIENCE)
        finally:
            self.popen.kill()
