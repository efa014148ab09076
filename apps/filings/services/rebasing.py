"""The rebase of a draft on whatever has been filed since. Each function returns why it changed a sheet."""

from collections.abc import Sequence
from dataclasses import asdict

from django.contrib.auth.models import User

from apps.core import history
from apps.filings.baseline import FilingBaseline
from apps.filings.citations import DraftCitations
from apps.filings.composing import Composition
from apps.filings.models import DraftSheet, Filing
from apps.looseleaf.changes import merge, strip_change_marks
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.tariffs.models import Tariff
from apps.tariffs.replacements import TariffCopy
from apps.tariffs.services import record_copy


def rebase(baseline: FilingBaseline, by: User) -> list[str]:
    """Carry the drafter's edits over to what is now on file, without undoing it."""
    _take_up_outdated(baseline, by)
    rows, reasons = list(baseline.filing.sheets.filter(automatic=False).select_related("base")), []
    last_moved = None
    for row in rows:
        name, base = baseline.style.name(row.sheet_number), baseline.base(row.sheet_number)
        if row.inserted and row.sheet_number in baseline.taken:
            after = _last_inserted_with(baseline, row.sheet_number)
            last_moved = _renumber(baseline, row, max(after, last_moved or after), rows)
            reasons.append(f"Another filing took {name}, so the new sheet is now {baseline.style.name(last_moved)}.")
        elif not row.inserted and row.base_id != (base.key if base else None):
            texts = (strip_change_marks(sheet.text) if sheet else "" for sheet in (row.base, base))
            _merge_into(row, *texts)
            row.base_id = base.key if base else None
            reasons.append(f"What is on file for {name} has changed, and the draft was brought up to date.")
        else:
            continue
        history.save(row, by=by, reason=reasons[-1])
    return reasons


def follow_replaced(baseline: FilingBaseline, old: Tariff, by: User) -> list[str]:
    """Bring into a replacement what has changed in the old tariff since its text was copied."""
    filing, copy, reasons = baseline.filing, TariffCopy(old, baseline.filing.tariff), []
    for number, then, now in copy.changes():
        name, rows = baseline.style.name(number), list(filing.sheets.filter(automatic=False))
        reasons.append(f"{name} of the old tariff has changed, and the draft was brought up to date.")
        row = next((row for row in rows if row.sheet_number == number), None)
        if row and row.inserted:
            moved = baseline.style.name(_renumber(baseline, row, number, rows))
            row.conflicts.append(_noted(f"The old tariff now has a {name}, so this is {moved}. Check what cites it."))
            history.save(row, by=by, reason=reasons[-1])
            row = None
        if row is None:
            row = _copied_anew(filing, number, now, was_dropped=bool(then))
        else:
            _merge_into(row, then, now)
        if row.source:
            history.save(row, by=by, reason=reasons[-1])
        elif row.pk:
            history.delete(row, by=by)
    if reasons:
        record_copy(copy)
    return reasons


def watch_citations(baseline: FilingBaseline, composition: Composition, by: User, *, after_a_filing: bool) -> list[str]:
    """Note what the draft's references mean, and give a sheet a conflict if another filing has changed that."""
    rows = {row.sheet_number: row for row in baseline.filing.sheets.filter(automatic=False)}
    citations, reasons = DraftCitations(baseline, composition, rows), []
    watched = citations.watched()
    for number, row in rows.items():
        own, known = {each.key: each for each in watched if each.sheet == number}, len(row.conflicts)
        for key, citation in own.items():
            if key in row.citations:
                was = row.citations[key] if after_a_filing else ""
            else:  # one on file that the drafter's own edit affects is a warning in the checks
                was = citation.meant if citation.is_own or after_a_filing else ""
            if note := citations.change_of_meaning(citation, was):
                row.conflicts.append(_noted(note, citation.line))
                reasons.append(f"A reference has changed its meaning on {baseline.style.name(number)}.")
        meanings = {key: citation.meaning for key, citation in own.items()}
        if len(row.conflicts) > known:
            history.save(row, by=by, reason=reasons[-1])
        if meanings != row.citations:
            DraftSheet.objects.filter(pk=row.pk).update(citations=meanings)
    return reasons


def _take_up_outdated(baseline: FilingBaseline, by: User) -> None:
    """For substitutes: add each sheet of their filing whose base has since failed or been displaced."""
    filing = baseline.filing
    for number, filed in baseline.rows_on_file.items():
        base = baseline.base(number)
        if filed.base_id != (base.key if base else None) and not filing.sheets.filter(
            number=filed.number, automatic=False
        ):
            row = DraftSheet(filing=filing, source=filed.source, base_id=filed.base_id)
            row.sheet_number = number
            history.save(row, by=by)


def _last_inserted_with(baseline: FilingBaseline, number: SheetNumber) -> SheetNumber:
    """The end of the run of new sheets that one filing put at this number, which no other sheet should break."""
    first = baseline.base(number)
    for following in sorted(other for other in baseline.taken if other > number):
        sheet = baseline.base(following)
        if not (first and sheet and first.issuance and (sheet.issuance, sheet.cancels) == (first.issuance, None)):
            break
        number = following
    return number


def _renumber(baseline: FilingBaseline, row: DraftSheet, after: SheetNumber, rows: Sequence[DraftSheet]) -> SheetNumber:
    row.sheet_number = baseline.free_number(after, [other.sheet_number for other in rows])
    return row.sheet_number


def _merge_into(row: DraftSheet, then: str, now: str) -> None:
    merged = merge(then, row.source, now)
    row.source = merged.text
    row.conflicts += [asdict(conflict) for conflict in merged.conflicts]


def _copied_anew(filing: Filing, number: SheetNumber, text: str, *, was_dropped: bool) -> DraftSheet:
    note = "This sheet was dropped from the draft, but has since changed in the old tariff. Save it, or drop it again."
    conflicts = [_noted(note)] if was_dropped else []
    return DraftSheet(filing=filing, number=str(number), sort_key=number.sort_key, source=text, conflicts=conflicts)


def _noted(note: str, line: str = "") -> dict[str, str]:
    """A conflict that is told in a sentence, and not as three versions of a line."""
    return {"base": "", "ours": line, "theirs": "", "note": note}
