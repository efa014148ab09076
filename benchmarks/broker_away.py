"""How long a person waits for a filing that queues six checks, while Redis is frozen and while it is stopped."""

import os
import signal
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import django

from benchmarks.measure import Targets

ROUNDS, OTHER_DRAFTS = 3, 5


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.faults.watched import watched
    from tests.support.servers import running_redis

    times: dict[str, list[float]] = {"running": [], "frozen": [], "stopped": []}
    with (
        TemporaryDirectory() as folder,
        running_redis(Path(folder)) as redis,
        watched(Path(folder), REDIS_URL=redis.url) as site,
    ):
        for state in list(times) * ROUNDS:
            filing = site.ask("approved_filing", OTHER_DRAFTS)
            site.settle()
            time.sleep(2)  # so that the web server has forgotten the last failure, and pays for this one in full
            if state == "frozen":
                redis.popen.send_signal(signal.SIGSTOP)
            elif state == "stopped":
                redis.stop(signal.SIGKILL)
            try:
                start = time.perf_counter()
                assert site.file(filing).status == 302
                times[state].append(time.perf_counter() - start)
            finally:
                redis.start() if state == "stopped" else redis.popen.send_signal(signal.SIGCONT)
    print(f"With Redis running: {median(times.pop('running')):.2f} s. A busy machine adds to all three.")
    targets = Targets()
    for state, taken in times.items():
        targets.at_most(f"Seconds with Redis {state}", median(taken), 2)
    targets.exit()


if __name__ == "__main__":
    main()
