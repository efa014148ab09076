"""The `audit_calls` command, which compares a file of calls with the tariff. It stores none of the file."""

import json
from collections.abc import Iterator
from contextlib import ExitStack
from hashlib import file_digest
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any
from zoneinfo import available_timezones

from django.core.management.base import CommandError, CommandParser

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import file_seal
from apps.accounts.models import EventKind
from apps.accounts.services import acting_user
from apps.audit.commands import find_tariff
from apps.audit.exports.calls import calls_table, months_table
from apps.audit.exports.tables import ExportTable, write_table
from apps.audit.services import refuse_unless_seen
from apps.core.commands import RecordCommand
from apps.looseleaf.refusal import Refused
from apps.pricing.book import PlanBook
from apps.pricing.callfiles.auditing import audit_call_file
from apps.pricing.callfiles.layout import COLUMNS, QUESTIONS_OF_A_FILE, CallFile, CallLayout, inspect_calls
from apps.pricing.callfiles.values import UNITS
from apps.pricing.services import summary_in_words

_HOW_TO_ANSWER = {
    "columns": 'Head them "answered" and "seconds", or give --column answered=1 --column seconds=2.',
    "date_order": "Give --date-order mdy or dmy.",
    "unit": "Give --unit.",
    "section": "Give --section.",
}


class Command(RecordCommand):
    help = "Price each call of a CSV or Excel file, or of Asterisk's Master.csv, and compare that with what was billed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("slug", help="the tariff's short name")
        parser.add_argument("file", type=Path)
        parser.add_argument("--section", default="", help="the service, for calls that name none")
        parser.add_argument("--option", default="", metavar="WORDS", help="the term or kind, for calls that name none")
        parser.add_argument("--zone", default="", help="of times that name none; by default, the commission's")
        parser.add_argument("--date-order", choices=["mdy", "dmy"], default="")
        parser.add_argument("--unit", choices=list(UNITS), default="", help="of a call's length")
        parser.add_argument(
            "--column", action="append", default=[], metavar="NAME=N", help=f"one of: {', '.join(COLUMNS)}"
        )
        parser.add_argument("--output", type=Path, metavar="FILE", help="each call, as CSV or .xlsx")
        parser.add_argument("--months", type=Path, metavar="FILE", help="each account's month, as CSV or .xlsx")
        parser.add_argument("--format", choices=["text", "json"], default="text")
        parser.add_argument("--user", help="the username to record as the auditor")

    def handle(self, *args: Any, **options: Any) -> None:
        tariff, source = find_tariff(options["slug"]), Path(options["file"])
        refuse_unless_seen(tariff, by := acting_user(options["user"]))
        if any(Path(options[name]).resolve() == source.resolve() for name in ("output", "months") if options[name]):
            raise Refused("The result would overwrite the file of calls. Give it another name.")
        with ExitStack() as stack:
            file = stack.enter_context(_opened(source, "rb"))
            found = _inspected(file, options)
            detail = stack.enter_context(TemporaryFile("w+"))
            zone = tariff.commission.time_zone
            result = audit_call_file(file, found, PlanBook(tariff), zone, detail if options["output"] else None)
            for stream in (file, detail):
                stream.seek(0)
            summary = result.summary | {"sha256": file_digest(file, "sha256").hexdigest()}  # type: ignore[arg-type]
            _save(calls_table(detail), options["output"])
            _save(months_table(result.months), options["months"])
        written = json.dumps(summary, indent=2)
        seal = file_seal("Summary of a call audit", f"{written}\n".encode())
        events.log(
            EventKind.EXPORT, f"Audited a file of calls. {summary_in_words(summary)}", by=by, about=tariff, seals=[seal]
        )
        self.stdout.write(written if options["format"] == "json" else "\n".join(_in_words(summary)))
        if summary["differing"] or summary["unrated"]:
            raise CommandError("Not every call is known to be billed as filed.", returncode=1)


def _opened(path: Path, mode: str) -> IO[bytes]:
    try:
        file = path.open(mode)
    except OSError as error:
        raise Refused(f"{path} cannot be {'read' if 'r' in mode else 'written'}: {error.strerror}.") from error
    if "r" in mode and not file.seekable():
        raise Refused("The calls are read more than once, so give a file and not a pipe.")
    return file


def _inspected(file: IO[bytes], options: dict[str, Any]) -> CallFile:
    if options["zone"] and options["zone"] not in available_timezones():
        raise Refused("--zone must name a time zone, as in UTC or America/Chicago.")
    columns = {}
    for name, _, number in (each.partition("=") for each in options["column"]):
        if name not in COLUMNS or not (number.isdecimal() and len(number) < 4 and int(number)):
            raise Refused(f"Write --column like seconds=2, counting from 1. Its names are: {', '.join(COLUMNS)}.")
        columns[name] = int(number) - 1
    answers = {name: options[name] for name in ("section", "option", "zone", "date_order", "unit")}
    found = inspect_calls(file, CallLayout(**answers, columns=columns))
    if found.questions:
        asked = " ".join(f"{QUESTIONS_OF_A_FILE[name]} {_HOW_TO_ANSWER[name]}" for name in found.questions)
        raise Refused(f"The file cannot be audited yet. {asked}")
    return found


def _save(table: ExportTable, path: Path | None) -> None:
    if path:
        with _opened(Path(path), "wb") as output:
            write_table(table, "xlsx" if Path(path).suffix.lower() == ".xlsx" else "csv", output)


def _in_words(summary: dict[str, Any]) -> Iterator[str]:
    yield summary_in_words(summary)
    yield f"Filed ${summary['filed']}" + (f", billed ${summary['billed']}." if summary["compared"] else ".")
    apart = "Apart from the calls, as filed: discounts {discounts}, shortfalls {shortfall}, monthly charges {monthly}."
    yield apart.format(**summary["apart"])
    parts = {
        "Likely causes": [f"{each['cause']}: {each['calls']:,}, {each['difference']}" for each in summary["causes"]],
        "Could not be priced": [
            f"{each['reason']} {each['calls']:,} in all, from line {', '.join(map(str, each['lines']))}"
            for each in summary["not_priced"]
        ],
        "Unconfirmed plans": summary["unconfirmed"],
        "Assumed": summary["assumptions"],
        "Sources": summary["sources"],
    }
    yield from ("\n  ".join([f"{title}:", *lines]) for title, lines in parts.items() if lines)
