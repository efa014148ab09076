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
    wording,
)
from apps.integrity.rules.base import RULES, Finding, Rule, Severity, rule_title, wording_rules
from apps.integrity.rules.report import Report, WordingChoices, check

__all__ = ["RULES", "Finding", "Report", "Rule", "Severity", "WordingChoices", "check", "rule_title", "wording_rules"]
