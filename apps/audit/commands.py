"""The base class of the export commands, and their date and tariff arguments."""

import sys
from datetime import date
from pathlib import Path

from apps.core.commands import RecordCommand
from apps.filings.package import BuiltFile
from apps.looseleaf.dates import iso_day
from apps.looseleaf.refusal import Refused
from apps.tariffs.models import Tariff


class ExportCommand(RecordCommand):
    """A command that writes a generated file to a path or to standard output."""

    def deliver(self, built: BuiltFile, output: Path | None) -> None:
        """Write the file to `output` or standard output, and any printing problems to standard error."""
        if output is None and built.name.endswith((".json", ".html", ".csv")):
            self.stdout.write(built.data.decode(), ending="")
        elif output is None and sys.stdout.isatty():
            raise Refused("This is not text. Give --output FILE.")
        elif output is None:
            sys.stdout.buffer.write(built.data)
        else:
            try:
                Path(output).write_bytes(built.data)
            except OSError as error:
                raise Refused(f"{output} cannot be written: {error.strerror}.") from error
        for problem in (*built.gaps, *built.problems):
            self.stderr.write(problem)


def as_of_date(typed: str | None, tariff: Tariff) -> date:
    """The date asked for or, if none was, today at the tariff's commission."""
    if typed is None:
        return tariff.commission.today()
    if day := iso_day(typed):
        return day
    raise Refused("The as-of date must be a real date, written like 2024-06-30.")


def find_tariff(slug: str) -> Tariff:
    tariff = Tariff.objects.filter(slug=slug).first()
    if tariff is None:
        known = ", ".join(Tariff.objects.order_by("slug").values_list("slug", flat=True)[:20])
        hint = f"Those on record include: {known}." if known else "None has been imported yet."
        raise Refused(f'No tariff has the short name "{slug}". {hint}')
    return tariff
