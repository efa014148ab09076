"""Every screen and API page in a large consultancy's record, against the same page on the samples alone."""

import argparse
import gc
import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

from django.apps import apps
from django.db import connections

from benchmarks import two_records
from benchmarks.measure import Targets, forget
from benchmarks.screens.asking import ASKED, IN_VAIN, OF_A_TARIFF, UNREAD, WHOLE
from benchmarks.screens.changing import while_changing
from benchmarks.screens.visiting import Cost, Visitor, compare, medians

COUNTED = """tariffs.Tariff tariffs.Sheet tariffs.SheetRevision filings.Filing integrity.Finding integrity.CheckRun
    accounts.Event accounts.Seal portfolio.Passage portfolio.Rate"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", type=Path, help="a directory in which to keep the databases for the next run")
    parser.add_argument("--only", default="", help="a pattern that the addresses must hold")
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--postgresql", action="store_true", help="move both records there first")
    parser.add_argument("--cluster", help=argparse.SUPPRESS)
    options = parser.parse_args()
    with TemporaryDirectory() as scratch:
        directory = (options.keep or Path(scratch)).resolve()
        samples, everything = two_records.set_up(directory, options.cluster)
        if options.postgresql and not options.cluster:
            with two_records.on_postgresql(directory) as cluster:
                again = [sys.executable, "-m", __spec__.name, *sys.argv[1:], f"--keep={directory}"]
                sys.exit(subprocess.call([*again, f"--cluster={cluster}"]))
        for label in COUNTED.split():
            print(f"{label}: {apps.get_model(label).objects.count():,}")
        from benchmarks.consultancy import USERS

        targets = Targets()
        gc.freeze()
        for username in USERS:
            large, small = Visitor(everything, username), Visitor(samples, username)
            for address in filter(re.compile(options.only).search, [*addresses(), *ASKED]):
                found = costs([(small, address), (large, address)], options.rounds)
                if found and re.search(IN_VAIN, address):
                    print(
                        f"       {username} {address}, in vain: {found[1].seconds:.2f} s over {found[0].seconds:.2f} s"
                    )
                elif found:
                    compare(f"{username} {address}", targets, at_length(small, address, found[0]), found[1])
        on_largest(samples, everything, options.only, options.rounds, targets)
        targets.exit()


def on_largest(samples: str, everything: str, only: str, rounds: int, targets: Targets) -> None:
    """The warm pages of the 5,000-sheet tariff and its draft, against the same pages of a sample and its draft."""
    from benchmarks.consultancy import LARGEST, USERS
    from tariffsite.serving.warmup import warm_up

    small, theirs = Visitor(samples, USERS[0]), own_pages(None)
    large, ours = Visitor(everything, USERS[0]), own_pages(LARGEST)

    def first_visit(visitor: Visitor, address: str) -> Cost:
        """To a web server that has just started."""
        forget()
        connections["default"] = visitor.connection
        warm_up()
        return visitor.visit(address)

    for route, address in ours.items():
        if re.search(only, address) and (found := costs([(small, theirs[route]), (large, address)], rounds)):
            if re.search(WHOLE, address):
                first = first_visit(large, address).seconds
                print(f"       5,000 sheets {address}, of every sheet: {first:.2f} s, then {found[1].seconds:.2f} s")
                continue
            compare(f"5,000 sheets {address}", targets, at_length(small, theirs[route], found[0]), found[1])
            if re.search(UNREAD, address):
                print(f"       5,000 sheets {address}, the first time: {first_visit(large, address).seconds:.2f} s")
    if re.search(only, "while changing"):
        while_changing(small, large, rounds, targets)


def addresses() -> Iterator[str]:
    """Of every route, on the first row of its kind and on two filings."""
    from apps.filings.models import Filing

    tariff = Filing.objects.earliest("pk").tariff
    return (address for _, address, _ in _routes(tariff, list(tariff.filings.order_by("pk")[:2])))


def own_pages(slug: str | None) -> dict[str, str]:
    """By route, those of one tariff and of its draft. With no slug, of the sample that has filings."""
    from apps.filings.models import Filing
    from apps.integrity.models import Finding
    from apps.tariffs.models import Tariff
    from benchmarks.consultancy import edited_sheet, first_draft

    draft = first_draft(slug)
    found = _routes(draft.tariff, [draft])
    faulted = draft.tariff if slug else Finding.objects.earliest("pk").tariff  # an empty list takes fewer queries
    cancelled = draft.tariff.sheets.get(number=edited_sheet(draft.tariff)).revisions.earliest("revision")
    rows = {"tariff": draft.tariff, "draft": draft, "faulted": faulted, "cancelled": cancelled}
    asked = {form: form.format(**rows) for form in OF_A_TARIFF}
    return {form: address for form, address, row in found if isinstance(row, Tariff | Filing)} | asked


def _routes(tariff: Any, filings: list[Any]) -> Iterator[tuple[str, str, Any]]:
    from apps.filings.models import Filing
    from benchmarks.consultancy import edited_sheet

    rows: dict[Any, list[Any]] = {model: list(model._base_manager.order_by("pk")[:1]) for model in apps.get_models()}
    rows |= {type(tariff): [tariff], Filing: filings}
    world, number = SimpleNamespace(tariff=tariff, rows=rows), edited_sheet(tariff)
    for route in import_module("tests.support.routes").routes():  # the tests are not typed
        has_rows = not {"enclosure", "staff_request"} & {*route.arguments}  # this record has neither
        if has_rows and route.name != "/healthz":  # which waits for the broker
            for address, row in replace(route, form=route.form.replace("%(number)s", number)).addresses(world):
                yield route.form, address, row


def costs(visits: list[tuple[Visitor, str]], rounds: int) -> list[Cost]:
    """They take turns, after one visit to warm up. There are none for an address that is no page."""
    if {visitor.visit(address).status for visitor, address in visits} <= {302, 400, 403, 404, 405}:
        return []
    return medians([[visitor.visit(address) for visitor, address in visits] for _ in range(rounds)])


def at_length(visitor: Visitor, address: str, cost: Cost) -> Cost:
    """A common word is looked for rank by rank, in a few more queries. No word is common in the samples alone."""
    if "q=" not in address:
        return cost
    with patch("apps.portfolio.index.full_text.RARE", 0):
        return cost._replace(queries=max(cost.queries, visitor.visit(address).queries))


if __name__ == "__main__":
    main()
