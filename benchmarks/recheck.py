"""Checking a large tariff again after one sheet is edited, against a full check, by the services that a worker runs."""

import argparse
import re
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from statistics import median

from apps.looseleaf.edition import Edition
from benchmarks import generated
from benchmarks.measure import Targets, forget

_FAULTY = 250  # one sheet in so many


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sheets", type=int, default=5000)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    with generated.installation():
        times = {name: median(its) for name, its in measure(options.sheets, options.rounds).items()}
    print(" ".join(f"{name.capitalize()}: {seconds:.2f} s." for name, seconds in times.items()))
    targets = Targets()
    for what in ("draft", "record"):
        targets.at_most(
            f"Checking the {what} again, over in full", times[f"{what} again"] / times[f"{what} full"], 0.25
        )
    targets.exit()


def measure(sheets: int, rounds: int) -> dict[str, list[float]]:
    """Each round edits a rate in a draft, and then files it. The worker is this process."""
    from django.contrib.auth.models import User

    from apps.filings import services as filings
    from apps.filings.models import Filing
    from apps.integrity import services as integrity
    from apps.portfolio.services import indexing
    from apps.tariffs.services import tariff_changed

    tariff_changed.disconnect(indexing.on_tariff_changed)  # no check reads the index
    edition = _with_faults(generated.edition(sheets))
    tariff, times = generated.record(edition), defaultdict(list)
    drafter, reviewer = (User.objects.create_superuser(name) for name in ("drafter", "reviewer"))

    def timed(name: str, task: Callable[[], object]) -> None:
        start = time.process_time()
        task()
        times[name].append(time.process_time() - start)

    def compare(
        what: str, check: Callable[[], object], change: Callable[[], object], found: Callable[[], object]
    ) -> None:
        forget()
        check()
        # In a real office the edit is made in another process, so the worker must learn nothing from it.
        _apart(change)
        timed(f"{what} again", check)
        again = found()
        forget()
        timed(f"{what} full", check)
        if not again or again != found():
            sys.exit(f"The two checks of the {what} did not both find its faults.")

    def file(filing: Filing) -> None:
        for action, by in (("submit", drafter), ("approve", reviewer), ("file", drafter)):
            filings.advance(filing, action, by=by)

    for turn in range(rounds):
        sheet = edition.sheets[sheets // 2 + turn + 1]
        filing = filings.open_filing(tariff, by=drafter, title="A new rate")
        revise = partial(filings.revise_sheet, filing, sheet.number, by=drafter)
        revise(sheet.text.replace("\t$", "\t$1", 1))
        facts = ("identity", "message", "quote")
        compare(
            "draft",
            partial(filings.check_now, filing, by=drafter),
            partial(revise, sheet.text.replace("\t$", "\t$2", 1)),
            lambda: sorted(filing.findings.values_list(*facts, "introduced")),  # noqa: B023
        )
        timed("one edit", partial(revise, sheet.text.replace("\t$", "\t$3", 1)))
        compare(
            "record",
            partial(integrity.check_now, tariff, by=drafter),
            partial(file, filing),
            lambda: sorted(tariff.findings.values_list(*facts, "state")),  # noqa: B023
        )
    return times


def _apart(task: Callable[[], object]) -> None:
    from django.db import connections

    connections.close_all()
    process = get_context("fork").Process(target=task)
    process.start()
    process.join()
    if process.exitcode:
        sys.exit("The edit failed.")


def _with_faults(edition: Edition) -> Edition:
    """Some broken references, as an old tariff has, so that the draft's faults must be told from those on file."""
    sheets = list(edition.sheets)
    for place in range(len(sheets) - 1, 0, -_FAULTY):
        sheets[place] = replace(sheets[place], text=re.sub(r"(?<=\d)\.3 also", ".7 also", sheets[place].text))
    return replace(edition, sheets=tuple(sheets))


if __name__ == "__main__":
    main()
