"""The export of a tariff on a date, in each file format that is offered."""

import json
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from io import BytesIO

from apps.audit.exports.edition_table import edition_table
from apps.audit.exports.tables import csv_chunks, write_excel
from apps.audit.models import ExportFormat
from apps.filings.package import BuiltFile
from apps.integrity import rules
from apps.integrity.choices import choices_of
from apps.integrity.export import checked_json, crash_warning
from apps.looseleaf.memo import gc_paused
from apps.looseleaf.refusal import Refused
from apps.printing.editions import lay_out_edition, redline_of, refuse_if_empty, title_of
from apps.printing.pdf import write_pdf
from apps.printing.website import write_website
from apps.printing.word import write_word
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import Tariff

Progress = Callable[[str], None]

_REPORT_EVERY = 50  # pages


def tariff_document(
    tariff: Tariff, form: str, on: date, *, since: date | None = None, progress: Progress = lambda stage: None
) -> BuiltFile:
    record = TariffRecord(tariff)
    built = _document(record, form, on, since, progress)
    gaps = (text for day in filter(None, (since, on)) for text in record.gaps_on(day).sentences(day))
    return replace(built, gaps=tuple(gaps))


def _document(record: TariffRecord, form: str, on: date, since: date | None, progress: Progress) -> BuiltFile:
    tariff = record.tariff
    name = f"{tariff.slug}-{on}.{form}"
    edition = record.edition_on(on)
    title = title_of(edition)

    def counting(done: int) -> None:
        if done % _REPORT_EVERY == 0:
            progress(f"Printing page {done:,} of {len(edition.sheets):,}")

    if form == ExportFormat.JSON:
        report = rules.check(edition, choices=choices_of(tariff.carrier))
        with gc_paused():
            text = json.dumps(checked_json(edition, report), indent=2) + "\n"
        return BuiltFile(name, text.encode(), tuple(filter(None, [crash_warning(report)])))
    if form == ExportFormat.REDLINE:
        refuse_unless_in_order(since, on)
        assert since is not None
        printed = write_pdf(redline_of(record.edition_on(since), edition), title=title, progress=counting)
        return BuiltFile(f"{tariff.slug}-{since}-to-{on}.pdf", printed.data, printed.problems)
    refuse_if_empty(edition)
    if form == ExportFormat.CSV:
        with gc_paused():
            return BuiltFile(name, b"".join(csv_chunks(edition_table(edition))))
    if form == ExportFormat.EXCEL:
        write_excel(edition_table(edition), output := BytesIO())
        return BuiltFile(name, output.getvalue())
    if form == ExportFormat.PDF:
        printed = write_pdf(lay_out_edition(edition), title=title, progress=counting)
        return BuiltFile(name, printed.data, printed.problems)
    if form == ExportFormat.WORD:
        return BuiltFile(name, write_word(lay_out_edition(edition), title=title, progress=counting))
    return BuiltFile(name, write_website(edition))


def refuse_unless_in_order(since: date | None, on: date) -> None:
    if since is None or since >= on:
        raise Refused("Give two dates to compare, the earlier one first.")
