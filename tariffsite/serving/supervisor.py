"""The supervisor that starts the Celery workers and the scheduler, and restarts any that ends."""

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

logger = logging.getLogger(__name__)

Children = dict[str, list[str]]  # what each is called, and its arguments to `celery`

SCHEDULER: Children = {"scheduler": ["beat"]}
_WORKER = ["worker", "--pool=solo", "--concurrency=1", "--without-gossip", "--without-mingle", "--without-heartbeat"]
GRACE = 10  # seconds in which to finish the job in hand; the sweep queues one that is cut short again
MAX_PAUSE = 60


def workers(queues: Iterable[str]) -> Children:
    return {
        f"{queue} worker": [*_WORKER, f"--queues={queue}", f"--hostname={queue}-{os.getpid()}@%h"] for queue in queues
    }


@contextmanager
def background_processes(children: Children) -> Iterator[None]:
    stopping = threading.Event()
    keepers = [threading.Thread(target=_keep_running, args=(*child, stopping)) for child in children.items()]
    try:
        for keeper in keepers:
            keeper.start()
        yield
    finally:
        stopping.set()
        for keeper in filter(threading.Thread.is_alive, keepers):
            keeper.join()


def _keep_running(name: str, arguments: list[str], stopping: threading.Event) -> None:
    pause = 1
    while not stopping.is_set():
        started = time.monotonic()
        status = _run(arguments, stopping)
        # A service manager signals every process at once, so a child may be the first to hear of a stop.
        if stopping.wait(0.2):
            return
        if time.monotonic() - started > MAX_PAUSE:
            pause = 1
        cause = f"signal {-status}" if status < 0 else f"exit status {status}"
        logger.error("The %s stopped unexpectedly (%s). Starting it again in %s s.", name, cause, pause)
        stopping.wait(pause)
        pause = min(pause * 2, MAX_PAUSE)


def _run(arguments: list[str], stopping: threading.Event) -> int:
    """Run one child until it ends or the site stops, and return its exit status."""
    with subprocess.Popen(
        [sys.executable, "-P", "-m", "tariffsite.serving.child", *arguments],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "CELERY_SKIP_CHECKS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,  # banners only: Celery logs to stderr
        start_new_session=True,  # Ctrl-C reaches the parent alone, which then stops each child in good order
    ) as child:
        while child.poll() is None and not stopping.wait(0.2):
            pass
        child.terminate()
        try:
            child.wait(GRACE)
        except subprocess.TimeoutExpired:
            child.kill()
    return child.returncode
