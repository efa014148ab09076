"""The JSON of an edition with its findings, as the commands and the API give it."""

import logging
from typing import Any

from apps.integrity.rules import Report
from apps.looseleaf.edition import Edition
from apps.looseleaf.export import edition_json

logger = logging.getLogger(__name__)

EXIT_INCOMPLETE = 3  # a command's exit status when a rule crashed: neither a pass nor a list of all the errors


def checked_json(edition: Edition, report: Report) -> dict[str, Any]:
    return {
        **edition_json(edition),
        "findings": [finding.as_json() for finding in report.findings],
        "coverage": report.coverage,
        "crashed_rules": sorted(report.crashed),
    }


def crash_warning(report: Report) -> str:
    """A sentence that names the rules that crashed, or "" if none did."""
    if not report.crashed:
        return ""
    return (
        f"The check is incomplete: a software error stopped {', '.join(sorted(report.crashed))}. "
        "There may be more wrong with the tariff than is listed."
    )


def log_crashes(report: Report, about: str) -> None:
    for rule, traceback in report.crashed.items():
        logger.error("The rule %s crashed on %s.\n%s", rule, about, traceback)
