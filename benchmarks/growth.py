"""Time and memory to import, check, print and export a tariff, against one with a tenth of the sheets."""

import argparse
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable
from datetime import date
from itertools import product
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import django

from benchmarks import generated
from benchmarks.measure import Targets, forget

STEPS = ("import", "check", "pdf", "json", "csv")
_WARMING = 20  # sheets


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sheets", type=int, default=5000, help="of the larger tariff")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--step", nargs=4, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.step:
        django.setup()
        print(measure(*options.step))
    else:
        compare(options.sheets, options.rounds)


def compare(most: int, rounds: int) -> None:
    sizes = (most // 10, most)
    with generated.installation(), TemporaryDirectory() as directory:

        def measured(what: str, turn: int) -> dict[tuple[str, int], float]:
            found = {}
            for step, size in product(STEPS, sizes):
                # Another seed each time, since a file is imported only once.
                files = [_file(Path(directory), sheets, seed=turn * most + size) for sheets in (_WARMING, size)]
                # In a process of its own, so that nothing is remembered.
                command = [sys.executable, "-m", "benchmarks.growth", "--step", what, step, *map(str, files)]
                found[step, size] = float(subprocess.check_output(command))
            return found

        turns, memory = [measured("seconds", turn) for turn in range(rounds)], measured("megabytes", rounds)
    targets = Targets()
    for step in STEPS:
        seconds = [median(turn[step, size] for turn in turns) for size in sizes]
        for name, (small, large) in (("seconds", seconds), ("megabytes", [memory[step, size] for size in sizes])):
            targets.at_most(f"{step}, {large:.2f} {name} over {small:.2f}", large / small, 12)
    targets.exit()


def measure(what: str, step: str, warming: str, file: str) -> float:
    """A small tariff goes first, to load the code and fonts."""
    _task(step, Path(warming))()
    forget()
    task = _task(step, Path(file))
    if what == "megabytes":
        # Not the process's size, which hides whatever fits in memory that was freed before.
        tracemalloc.start()
        task()
        return tracemalloc.get_traced_memory()[1] / 2**20
    start = time.process_time()
    task()
    return time.process_time() - start


def _file(directory: Path, sheets: int, seed: int) -> Path:
    path = directory / f"t{sheets}-{seed}.txt"
    if not path.exists():
        path.write_bytes(generated.as_text(generated.edition(sheets, seed=seed + sheets)))
    return path


def _task(step: str, file: Path) -> Callable[[], object]:
    from apps.accounts.services import system_user
    from apps.audit.exports.documents import tariff_document
    from apps.intake.services import import_file
    from apps.integrity.services import check_now
    from apps.tariffs.models import Tariff

    by = system_user()
    if step == "import":
        return lambda: import_file(file.read_bytes(), file.name, by=by, commission="RI", slug=file.stem)
    tariff = Tariff.objects.get(slug=file.stem)
    if step == "check":
        return lambda: check_now(tariff, by=by)
    return lambda: tariff_document(tariff, step, date.max)


if __name__ == "__main__":
    main()
