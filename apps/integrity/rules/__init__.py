"""The rules, as plain functions of an Edition. Nothing here imports Django."""

from apps.integrity.rules import (  # noqa: F401 - importing a module registers its rules
    check_sheet,
    contents,
    filings,
    headers,
    jurisdiction,
    numbering,
    printing,
    promotions,
    rate_tiers,
    references,
    replacements,
    symbols,
)
from apps.integrity.rules.base import RULES, Finding, Rule, Severity, rule_title
from apps.integrity.rules.report import Report, check

__all__ = ["RULES", "Finding", "Report", "Rule", "Severity", "check", "rule_title"]
