"""Peak memory of pulling every revision as a file, from a large record against one a tenth of its size."""

import argparse
import os
import resource
import subprocess
import sys
import time
from datetime import date
from tempfile import TemporaryDirectory, TemporaryFile
from zipfile import ZipFile

import django

from benchmarks.measure import Targets

SHEETS, REVISIONS = 500, 10  # of each tariff, and of each sheet
TEXT = "Calls are billed in six-second steps, at the rates that follow. " * 25


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tariffs", type=int, default=50, help=f"each of {SHEETS * REVISIONS:,} revisions")
    parser.add_argument("--step", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if not options.step:
        compare(options.tariffs)
        return
    django.setup()
    if options.step == "fill":
        fill(options.tariffs)
    else:
        pull(options.step, options.tariffs)


def compare(most: int) -> None:
    peaks: dict[str, list[float]] = {"csv": [], "xlsx": []}
    with TemporaryDirectory() as directory:
        environment = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
        environment |= {"TARIFFSITE_DATA_DIR": directory, "DJANGO_SETTINGS_MODULE": "tariffsite.settings"}
        for tariffs in (max(most // 10, 1), most):
            # Each step in a process of its own, since a peak never comes down.
            command = [sys.executable, "-m", "benchmarks.export_memory", "--tariffs", str(tariffs), "--step"]
            subprocess.run([*command, "fill"], env=environment, check=True)
            for form, its in peaks.items():
                its.append(float(subprocess.check_output([*command, form], env=environment)))
    targets = Targets()
    for form, (small, large) in peaks.items():
        targets.at_most(f"Peak memory for {form}, with ten times the rows over with a tenth", large / small, 1.2)
    targets.exit()


def fill(tariffs: int) -> None:
    from django.core.management import call_command

    from apps.accounts.models import Carrier
    from apps.commissions.models import Commission
    from apps.looseleaf.numbering.sheet_numbers import SheetNumber
    from apps.tariffs.models import RevisionOrigin, Sheet, SheetRevision, Tariff

    call_command("migrate", verbosity=0)
    carrier, day = Carrier.objects.get_or_create(name="Example Telephone Company")[0], date(2020, 1, 1)
    numbers = [SheetNumber.parse(str(number + 1)) for number in range(SHEETS)]
    for count in range(Tariff.objects.count(), tariffs):
        tariff = Tariff.objects.create(slug=f"t{count}", carrier=carrier, commission=Commission.objects.get(code="RI"))
        sheets = Sheet.objects.bulk_create(Sheet(tariff=tariff, number=str(n), sort_key=n.sort_key) for n in numbers)
        facts = {"effective": day, "recorded_on": day, "origin": RevisionOrigin.IMPORTED}
        SheetRevision.objects.bulk_create(
            SheetRevision(sheet=sheet, revision=revision, text=f"{sheet.pk} {revision} {TEXT}", **facts)
            for sheet in sheets
            for revision in range(REVISIONS)
        )


def pull(form: str, tariffs: int) -> None:
    from django.contrib.auth.models import User
    from django.test import Client

    from apps.accounts.services.tokens import issue_token

    user = User.objects.get_or_create(username="benchmark", is_superuser=True)[0]
    headers = {"Authorization": f"Bearer {issue_token(user, by=user)[1]}", "Host": "localhost"}
    start = time.perf_counter()
    with TemporaryFile() as file:
        file.writelines(Client().get("/api/v1/revisions/", {"format": form}, headers=headers).streaming_content)
        seconds, peak = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        file.seek(0)
        if form == "csv":
            rows = sum(1 for _ in file) - 1
        else:
            rows = ZipFile(file).read("xl/worksheets/sheet1.xml").count(b"<row ") - 1
    if rows != tariffs * SHEETS * REVISIONS:
        sys.exit(f"The {form} file has {rows:,} rows, which is not all of them.")
    print(f"{rows:,} revisions as {form}: {seconds:.0f} s, {peak:.0f} MB.", file=sys.stderr)
    print(peak)


if __name__ == "__main__":
    main()
