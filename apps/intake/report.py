"""The plain-text report that `check_tariff` prints."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from apps.intake.reading import Reading
from apps.integrity.export import crash_warning
from apps.integrity.rules import Finding, Report, Severity, rule_title
from apps.looseleaf.edition import Edition
from apps.looseleaf.sheets import full_name

WIDTH = 79
CONTEXT = 70  # characters shown on each side of a quoted place
_PASS = "Nothing wrong was found."


def report_text(reading: Reading, report: Report) -> str:
    edition = reading.edition
    blocks = ["\n".join(_introduction(edition, report))]
    if reading.notes:
        blocks += [
            _heading("How the file was read"),
            "\n".join(hanging_paragraph(note, "  - ") for note in reading.notes),
        ]
    number = 0
    for severity in Severity:
        findings = [finding for finding in report.findings if finding.severity is severity]
        if findings:
            blocks.append(_heading(counted(len(findings), severity)))
        for finding in findings:
            number += 1
            blocks.append("\n".join(_finding(number, finding, edition)))
    blocks += coverage_text(report.covered, report.not_checked)
    severities = [finding.severity for finding in report.findings]
    blocks.append(hanging_paragraph(crash_warning(report) or tally(severities, report.not_checked)))
    return "\n\n".join(blocks)


def coverage_text(checked: Sequence[str], not_checked: Sequence[str]) -> Iterator[str]:
    for heading, sentences in (("What was checked", checked), ("What was not checked", not_checked)):
        if sentences:
            yield _heading(heading)
            yield "\n".join(hanging_paragraph(sentence, "  - ") for sentence in sentences)


def tally(severities: Iterable[str], not_checked: Sequence[str] = ()) -> str:
    """The last line of a report. It is a pass only if nothing was found and nothing was left unchecked."""
    found = Counter(severities)
    unchecked = f"{counted(len(not_checked), 'thing')} could not be checked." if not_checked else ""
    if not found:
        return f"The checks that could be made gave no findings, but {unchecked}" if unchecked else _PASS
    errors, warnings, notes = (counted(found[severity], severity) for severity in Severity)
    return f"Found {errors}, {warnings} and {notes}. {unchecked}".strip()


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{f'{count:,}' if count else 'no'} {noun}s"


def hanging_paragraph(text: str, lead: str = "") -> str:
    """A paragraph hung from its lead."""
    words = terminal_safe(" ".join(text.split()))
    return textwrap.fill(words, WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead), break_on_hyphens=False)


def terminal_safe(text: str) -> str:
    """The text without the control characters that a terminal would obey."""
    return "".join(filter(str.isprintable, text))


def file_heading(path: Path) -> str:
    """The heading that sets one file's report off from the next."""
    name = terminal_safe(str(path))
    return f"\n{name}\n{'=' * min(len(name), WIDTH)}"


def _introduction(edition: Edition, report: Report) -> Iterator[str]:
    carrier = edition.carrier or "not found in the file"
    yield hanging_paragraph(full_name(carrier, edition.dba), "Carrier:     ")
    if edition.designation:
        yield hanging_paragraph(edition.designation, "Tariff:      ")
    yield hanging_paragraph(edition.commission or "not stated in the file; name it with --commission", "Commission:  ")
    sheets = counted(len(edition.sheets), edition.style.sheet_word.lower())
    references = "" if report.crashed else f" and {counted(len(edition.references), 'reference')}"
    yield hanging_paragraph(f"{sheets}{references}, against {counted(len(report.checked), 'rule')}", "Checked:     ")


def _heading(words: str) -> str:
    return f"{words}\n{'-' * len(words)}"


def _finding(number: int, finding: Finding, edition: Edition) -> Iterator[str]:
    lead = f"{number:3}. "
    indent = " " * len(lead)
    place = edition.label(finding.sheet) if finding.sheet else "The whole tariff"
    inferred = " (number inferred)" if finding.sheet and finding.sheet.inferred else ""
    yield hanging_paragraph(f"{place}{inferred}: {rule_title(finding.rule)}  [{finding.rule}]", lead)
    yield hanging_paragraph(finding.message, indent)
    if finding.quote:
        yield hanging_paragraph(f'"{_in_context(finding)}"', indent + "  ")


def _in_context(finding: Finding) -> str:
    """The quote with enough of its paragraph to find it on the page."""
    if finding.sheet is None or finding.offset is None or len(finding.quote) > CONTEXT:
        return finding.quote
    plain = finding.sheet.body.plain
    before = plain[: finding.offset].rpartition("\n")[2]
    after = plain[finding.offset + len(finding.quote) :].partition("\n")[0]
    if len(before) > CONTEXT:
        before = "... " + before[-CONTEXT:].partition(" ")[2]
    if len(after) > CONTEXT:
        after = after[:CONTEXT].rpartition(" ")[0] + " ..."
    return before + finding.quote + after
