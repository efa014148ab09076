"""The nightly check of every tariff by two workers, against one, on PostgreSQL and Redis. It needs two idle cores."""

import argparse
import sys
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import generated
from benchmarks.measure import Targets
from tests.support.processes import Process, wait_for
from tests.support.servers import running_postgres, running_redis

_WORKER = [sys.executable, "-m", "django", "serve", "--only", "worker", "--queue", "checks"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tariffs", type=int, default=50)
    parser.add_argument("--sheets", type=int, default=100, help="of each")
    parser.add_argument("--rounds", type=int, default=2)
    options = parser.parse_args()
    with (
        TemporaryDirectory() as directory,
        running_postgres() as postgres,
        running_redis(Path(directory)) as redis,
        generated.installation(f"{postgres.url}/postgres", redis.url) as data,
    ):
        fill(options.tariffs, options.sheets)
        night(2, data)  # not counted: the first pays for loading the sender and warming the database
        turns = [[night(workers, data) for workers in (1, 2)] for _ in range(options.rounds)]
    one, two = map(median, zip(*turns, strict=True))
    print(f"{options.tariffs} tariffs of {options.sheets} sheets: {one:.1f} s with one worker, {two:.1f} s with two.")
    targets = Targets()
    targets.at_least("The speed of two workers over one", one / two, 1.6)
    targets.exit()


def fill(tariffs: int, sheets: int) -> None:
    from apps.tariffs.services import tariff_changed

    tariff_changed.receivers.clear()  # neither the index nor a first check is wanted
    for seed in range(tariffs):
        generated.record(generated.edition(sheets, seed=seed))


def night(workers: int, data: Path) -> float:
    """From the scheduler's message to the last result. The workers are new, so they remember no sheet."""
    from apps.core.jobs import JobState
    from apps.integrity.models import CheckRun
    from apps.integrity.tasks import check_all_tariffs
    from apps.tariffs.models import Tariff

    done = CheckRun.objects.filter(state=JobState.DONE)
    due, earlier = done.count() + Tariff.objects.count(), set(data.glob("workers/checks@*"))
    with ExitStack() as running:
        for number in range(workers):
            running.callback((worker := Process(_WORKER, data / f"worker-{number}.log")).stop)
        worker.wait_for(lambda: len(set(data.glob("workers/checks@*")) - earlier) >= workers, "the workers were ready")
        start = time.perf_counter()
        check_all_tariffs.delay()
        wait_for(lambda: done.count() >= due, "every tariff to be checked")
        return time.perf_counter() - start


if __name__ == "__main__":
    main()
