"""The parent's side of isolation, which starts a subprocess, holds it to its limits, and cleans up after it."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar, cast

import psutil

from apps.intake.reading import Progress, Unreadable
from apps.looseleaf.memo import gc_paused

T = TypeVar("T")

_WATCH_SECONDS = 0.2
_ADVICE = "It may be damaged: save or print it as a new file, or split it, and try again."
# Its input ends only if this process dies. A thread in the child would not do: a hung library can hold the GIL.
_GUARD = 'read -r line; kill -s KILL -- "-$1"; rm -rf -- "$2"'


@dataclass(frozen=True)
class Limits:
    """The time and memory that a subprocess may use."""

    silence: float  # seconds without finishing a page
    seconds: float
    megabytes: int


class ReaderError(Exception):
    """A software error, not in the file. The message is the child's traceback."""


@dataclass(frozen=True)
class _Child:
    process: "subprocess.Popen[bytes]"
    line: "Connection[Any, Any]"
    log: Path


def run_in_subprocess(work: Callable[..., T], limits: Limits, progress: Progress | None = None) -> T:
    """Call `work(progress=...)` in a new process. The work and its result must be picklable."""
    with _child() as child:
        with suppress(ConnectionError):  # if it has died already, the wait for its answer says how
            child.line.send(work)
        for word, content in _messages(child, limits):
            if word == "done":
                return cast(T, content)
            if word == "refused":
                raise Unreadable(content)
            if word == "fault":
                raise ReaderError(content)
            if progress:
                progress(*content)
        raise _cause_of_death(child)


@contextmanager
def _child() -> Iterator[_Child]:
    # Not multiprocessing.Process: a Celery prefork worker may not start one, and a threaded server must not fork.
    with ExitStack() as stack:
        folder = stack.enter_context(TemporaryDirectory(prefix="tariffsite-", ignore_cleanup_errors=True))
        ours, theirs = Pipe()
        stack.enter_context(ours)
        with theirs, (log := Path(folder, "log")).open("wb") as output:
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", "apps.intake.isolation.child", str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                pass_fds=[theirs.fileno()],
                env=os.environ | {"TMPDIR": folder, "PYTHONPATH": os.pathsep.join(_import_path())},
                start_new_session=True,
            )
        stack.callback(_end_group, process)
        command = ["/bin/sh", "-c", _GUARD, "guard", str(process.pid), folder]
        guard = stack.enter_context(subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True))
        stack.callback(guard.kill)
        yield _Child(process, ours, log)


def _import_path() -> list[str]:
    """Celery takes the working directory off the path once it has loaded the app."""
    return [str(Path(__file__).parents[3]), *filter(None, sys.path)]


def _end_group(process: "subprocess.Popen[bytes]") -> None:
    with suppress(ProcessLookupError, PermissionError):  # macOS gives the second for a group of zombies
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def _messages(child: _Child, limits: Limits) -> Iterator[tuple[str, Any]]:
    """What the child sends, until it dies."""
    started = heard = weighed = time.monotonic()
    while True:
        if child.line.poll(_WATCH_SECONDS):
            try:
                with gc_paused():
                    message = child.line.recv()
            except (EOFError, OSError):
                return
            yield message
            heard = time.monotonic()
        now = time.monotonic()
        if now - heard > limits.silence:
            raise Unreadable(f"Reading the file made no progress for {_spelled(limits.silence)}. {_ADVICE}")
        if now - started > limits.seconds:
            raise Unreadable(f"Reading the file took longer than the limit of {_spelled(limits.seconds)}. {_ADVICE}")
        if now - weighed > _WATCH_SECONDS:
            weighed = now
            if _megabytes(child.process.pid) > limits.megabytes:
                raise Unreadable(
                    f"Reading the file took more than the limit of {limits.megabytes:,} MB of memory. {_ADVICE}"
                )


def _megabytes(pid: int) -> int:
    """What a process and its descendants hold. An rlimit would count what they only reserve, and macOS ignores it."""
    held = 0
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for member in (process, *process.children(recursive=True)):
            held += member.memory_info().rss
    return held >> 20


def _cause_of_death(child: _Child) -> Exception:
    with suppress(subprocess.TimeoutExpired):
        child.process.wait(5)
    status = child.process.returncode
    if status is None or status >= 0:
        return ReaderError(f"The reader ended with status {status}.\n{child.log.read_text(errors='replace')[-4000:]}")
    if status in (-signal.SIGKILL, -signal.SIGTERM):
        return Unreadable("The system stopped the reading of the file, perhaps for lack of memory. Try again.")
    return Unreadable(f"The file crashed the reader ({signal.strsignal(-status)}). {_ADVICE}")


def _spelled(seconds: float) -> str:
    return f"{seconds / 60:g} minutes" if seconds >= 120 else f"{seconds:g} seconds"
