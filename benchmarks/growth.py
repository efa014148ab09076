"""Time and memory to import, check, print and export a tariff, against one with a tenth of the sheets."""

import argparse
import json
import resource
import subprocess
import sys
from collections.abc import Callable
from datetime import date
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
    parser.add_argument("--step", nargs=3, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.step:
        django.setup()
        print(json.dumps(measure(*options.step)))
    else:
        compare(options.sheets, options.rounds)


def compare(most: int, rounds: int) -> None:
    sizes = (most // 10, most)
    costs: dict[tuple[str, int], list[list[float]]] = {(step, size): [] for step in STEPS for size in sizes}
    with generated.installation(), TemporaryDirectory() as directory:
        for turn in range(rounds):
            for step, size in costs:
                # Another seed each time, since a file is imported only once.
                files = [_file(Path(directory), sheets, seed=turn * most + size) for sheets in (_WARMING, size)]
                # In a process of its own, since a peak never comes down.
                command = [sys.executable, "-m", "benchmarks.growth", "--step", step, *map(str, files)]
                costs[step, size].append(json.loads(subprocess.check_output(command)))
    targets = Targets()
    for step in STEPS:
        small, large = ([median(its) for its in zip(*costs[step, size], strict=True)] for size in sizes)
        print(f"{step}: {small[0]:.2f} s and {small[1]:.0f} MB, then {large[0]:.2f} s and {large[1]:.0f} MB.")
        targets.at_most(f"Time for {step}, with ten times the sheets", large[0] / small[0], 12)
        targets.at_most(f"Memory for {step}, with ten times the sheets", large[1] / max(small[1], 1), 12)
    targets.exit()


def measure(step: str, warming: str, file: str) -> list[float]:
    """Processor seconds, and the megabytes added to the peak. A small tariff goes first, to load the code and fonts."""
    _task(step, Path(warming))()
    forget()
    task, before = _task(step, Path(file)), _used()
    task()
    return [now - then for now, then in zip(_used(), before, strict=True)]


def _file(directory: Path, sheets: int, seed: int) -> Path:
    path = directory / f"t{sheets}-{seed}.txt"
    if not path.exists():
        path.write_bytes(generated.as_text(generated.edition(sheets, seed=seed + sheets)))
    return path


def _task(step: str, file: Path) -> Callable[[], object]:
    from apps.accounts.services import system_user
    from apps.audit.documents import tariff_document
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


def _used() -> tuple[float, float]:
    """By this process and its children, since a file is read in one."""
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(use.ru_utime + use.ru_stime for use in both), sum(use.ru_maxrss for use in both) / 1024


if __name__ == "__main__":
    main()
