"""The audit of a million calls against one pass of `csv.DictReader`, and its peak memory against a tenth as many."""

import argparse
import csv
import random
import resource
import subprocess
import sys
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory, TemporaryFile
from time import process_time

from apps.intake.reading import read_tariff
from apps.pricing.calculating.calls import PricedCall, price_call
from apps.pricing.callfiles.auditing import audit_call_file
from apps.pricing.callfiles.layout import CallLayout, inspect_calls
from apps.pricing.plans.plan import Plan
from apps.pricing.proposing.proposal import propose_plans
from benchmarks.measure import Targets

WRONG = 100  # one call in so many is overcharged


class OnePlan:
    def __init__(self, tariff: Path, section: str) -> None:
        self._plan = propose_plans(read_tariff(tariff.read_bytes()).edition)[section]

    def plan(self, section: str, day: date) -> Plan:
        return self._plan

    def neighbor(self, plan: Plan, day: date, step: int) -> None:
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tariff", type=Path)
    parser.add_argument("section", help="of a service whose rate periods begin on the hour")
    parser.add_argument("--calls", type=int, default=1_000_000)
    parser.add_argument("--audit", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    plans = OnePlan(options.tariff, options.section)
    if options.audit:
        print(*audit(options.audit, plans, options.section))
        return
    with TemporaryDirectory() as directory:
        write_calls(large := Path(directory, "large.csv"), options.calls, plans.plan("", date.min))
        write_calls(small := Path(directory, "small.csv"), options.calls // 10, plans.plan("", date.min))
        # Each run has a process of its own, since a peak never comes down.
        command = [sys.executable, "-m", "benchmarks.call_audit", options.tariff, options.section, "--audit"]
        runs = [list(map(float, subprocess.check_output([*command, path]).split())) for path in (small, *[large] * 3)]
    reading, auditing, peak, differing = map(median, zip(*runs[1:], strict=True))
    print(f"{options.calls:,} calls: {auditing:.1f} s against {reading:.1f} s, {peak:.0f} MB, {differing:,.0f} differ.")
    if differing != options.calls // WRONG:
        sys.exit("The audit did not find the planted overcharges, and only those.")
    targets = Targets()
    targets.at_most("Processor time, over csv.DictReader", auditing / reading, 5)
    targets.at_most("Peak memory, with ten times the calls", peak / runs[0][2], 1.5)
    targets.exit()


def write_calls(path: Path, count: int, plan: Plan) -> None:
    """A month of 200 accounts, in no order. Lengths are exponential around three minutes."""
    chance, start = random.Random(1), datetime.fromisoformat("2027-03-01")

    @cache
    def price(weekday: int, hour: int, sixths: int, miles: int) -> Decimal:
        return price_call(plan, PricedCall(start + timedelta(weekday, hours=hour), 6 * sixths, Decimal(miles))).amount

    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["account", "answered", "seconds", "miles", "from", "to", "billed"])
        for line in range(count):
            at, seconds = start + timedelta(seconds=chance.randrange(31 * 86_400)), 1 + int(chance.expovariate(1 / 180))
            account, miles = chance.randrange(200), chance.choice([3, 8, 12, 19, 27, 44, 90])
            billed = price(max(at.weekday(), 4), at.hour, -(-seconds // 6), miles) + Decimal("0.05") * (
                line % WRONG == 0
            )
            writer.writerow(
                [account, at, seconds, miles, 4015550000 + account, chance.randrange(4012000000, 4019999999), billed]
            )


def audit(path: Path, plans: OnePlan, section: str) -> tuple[float, float, float, int]:
    """As a worker does it, with the detail of each call written out."""
    start = process_time()
    with path.open(newline="") as text:
        sum(1 for _ in csv.DictReader(text))
    read = process_time()
    with path.open("rb") as file, TemporaryFile("w+", newline="") as detail:
        result = audit_call_file(file, inspect_calls(file, CallLayout(section)), plans, "America/New_York", detail)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return read - start, process_time() - read, peak, result.summary["differing"]


if __name__ == "__main__":
    main()
