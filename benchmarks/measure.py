"""What the benchmarks share."""

import sys
import time
from collections.abc import Callable
from statistics import median


def median_seconds(*tasks: Callable[[], object], rounds: int = 7) -> list[float]:
    """Each task's median time, after one run to warm up. They take turns, so a busy machine slows all alike."""
    times: list[list[float]] = [[] for _ in tasks]
    for turn in range(rounds + 1):
        for task, taken in zip(tasks, times, strict=True):
            start = time.perf_counter()
            task()
            if turn:
                taken.append(time.perf_counter() - start)
    return [median(taken) for taken in times]


class Targets:
    """Prints each figure beside its target. `exit` fails if any was missed."""

    def __init__(self) -> None:
        self.missed = False

    def at_most(self, name: str, figure: float, limit: float) -> None:
        self._report(name, figure, f"at most {limit:.3g}", figure <= limit)

    def at_least(self, name: str, figure: float, limit: float) -> None:
        self._report(name, figure, f"at least {limit:.3g}", figure >= limit)

    def exit(self) -> None:
        sys.exit(self.missed)

    def _report(self, name: str, figure: float, target: str, holds: bool) -> None:
        self.missed |= not holds
        print(f"{'ok    ' if holds else 'MISSED'} {name}: {figure:.3g} ({target})")
