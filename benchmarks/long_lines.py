"""Whether a line eight times as long takes about eight times as long: python -m benchmarks.long_lines

Each pattern is tried on lines made from its own parts. Then whole jobs are tried, which also finds slow loops.
"""

import os
import re
import signal
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import django

from apps.intake.reading.formats.limits import MAX_LINE_LENGTH
from apps.looseleaf.refusal import Refused
from apps.looseleaf.search.queries import SearchQuery
from benchmarks.measure import Targets, forget
from benchmarks.patterns import hard_lines, patterns
from fuzz import targets

LONG = MAX_LINE_LENGTH - 100
MOST_GROWTH = 20  # linear is 8, and quadratic 64
PATIENCE = 15  # seconds for one call
SLOW = 0.5  # seconds: where the shorter line takes longer, both are halved until it does not

Line = tuple[str, str, str]  # an opening, what is repeated, and an ending
Job = Callable[[str], object]

UNITS = [
    *'a1 .\t*($-_<|\\"',
    *("word ", "Word ", "WORD ", "1 ", "1.", "1,", "a\t", "1\t", ". ", "(A)", "(N) ", "**a ", "**a** ", "[[N]]\t"),
    *("$1.00 ", "$1.00\t", "$1 per minute, ", "5% ", "Section 2.1 ", "2.1, ", "Page 1 ", "1 Original ", "(A) above "),
    *("May 1, 2020 ", "It is so. ", "<b>", "a  ", "Promotion ends "),
]
PAGE = "Original Page 7\n\nSECTION 2 - RATES\n\n2.1 Calls\n\n{}\n\nIssued: May 2, 2016    Effective: June 1, 2016\n"
OVERFLOW = "\nx" * 120  # a sheet that does not fit is set in five sizes, so the shorter line's must not fit either
JOBS: dict[str, Job] = {
    "Reading and checking": lambda line: targets.text(PAGE.format(line).encode()),
    "Marking, checking and laying out a draft": lambda line: targets.revised(
        targets.normalize_text(f"2.1 Calls\n{line} $1.00"),
        targets.normalize_text(f"2.1 Calls\nNow {line} $2.00{OVERFLOW}"),
    ),
    "A search query": SearchQuery.parse,
}


class OutOfPatience(BaseException):
    """Not an `Exception`, which the checks would take for a rule's own."""


def seconds(job: Job, line: Line, length: int) -> float:
    """Of this process's own time, so that a busy machine matters little."""
    opening, unit, ending = line
    text = opening + unit * (length // len(unit)) + ending
    signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
    start = time.thread_time()
    with suppress(Refused, OutOfPatience):
        job(text)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return time.thread_time() - start


def growth(job: Job, line: Line, prepare: Callable[[], None]) -> float:
    """The least of up to three tries, since noise only adds."""
    short = long = float("inf")
    length = LONG
    prepare()
    while length > 4000 and seconds(job, line, length // 8) > SLOW:
        length //= 2
    for _ in range(3):
        prepare()
        short = min(short, seconds(job, line, length // 8))
        prepare()
        if (long := min(long, seconds(job, line, length))) >= PATIENCE * 0.9:
            return float("inf")
        if long <= MOST_GROWTH * max(short, 0.0001):
            break
    return long / max(short, 0.0001)


def worst(name: str, job: Job, lines: list[Line], prepare: Callable[[], None] = lambda: None) -> float:
    """Of the two lines that are slowest at a length that is quick to try."""
    tried = {}
    for line in lines:
        tried[line] = seconds(job, line, 1000)
        if tried[line] >= PATIENCE * 0.9:  # one such line is enough, and the others may each take as long
            break
    slowest = sorted(tried, key=tried.__getitem__)[-2:]
    figure, line = max(((growth(job, line, prepare), line) for line in slowest), default=(0, None))
    if figure > MOST_GROWTH:
        print(f"       {name} grows {figure:.0f} times on {line!r}", flush=True)
    return figure


def call(pattern: re.Pattern, method: str, text: str) -> None:
    found = getattr(pattern, method)(text if isinstance(pattern.pattern, str) else text.encode("latin-1", "replace"))
    if method == "finditer":
        deque(found, 0)


def give_up(*_: object) -> None:
    raise OutOfPatience


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")
    django.setup()
    signal.signal(signal.SIGVTALRM, give_up)
    aims, figures = Targets(), []
    for (pattern, method), place in patterns().items():
        lines = [(*line, ending) for line in hard_lines(pattern) for ending in ("\0", "\na")]
        figures.append(worst(f"{place}, {method}", partial(call, pattern, method), lines))
    aims.at_most(f"Growth of the worst of {len(figures)} uses of patterns", max(figures), MOST_GROWTH)
    for name, job in JOBS.items():
        figure = max(worst(name, job, [("", unit, "x")], forget) for unit in UNITS)
        aims.at_most(f"{name}, growth on the worst of {len(UNITS)} lines", figure, MOST_GROWTH)
    aims.exit()


if __name__ == "__main__":
    main()
