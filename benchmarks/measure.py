"""What the benchmarks share."""

import gc
import sys
import time
from collections.abc import Callable
from statistics import median

from cachetools import Cache


def median_seconds(*tasks: Callable[[], object], rounds: int = 25) -> list[float]:
    """Each task's median time, after one run to warm up. They take turns, so a busy machine slows all alike."""
    times: list[list[float]] = [[] for _ in tasks]
    for turn in range(rounds + 1):
        for task, taken in zip(tasks, times, strict=True):
            forget()
            start = time.perf_counter()
            task()
            if turn:
                taken.append(time.perf_counter() - start)
    return [median(taken) for taken in times]


def forget() -> None:
    """Empty the product's caches, so that no run profits from the one before it."""
    for name, module in list(sys.modules.items()):
        if name.startswith("apps."):
            classes = [member for member in vars(module).values() if isinstance(member, type)]
            for owner in (module, *classes):
                for member in vars(owner).values():
                    getattr(getattr(member, "__func__", member), "cache_clear", lambda: None)()
                    if isinstance(member, Cache):
                        member.clear()
    gc.collect()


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
