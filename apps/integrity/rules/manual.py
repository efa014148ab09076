"""The generator of docs/rules.md, which `make docs` runs."""

from apps.integrity.rules import RULES, Rule

INTRODUCTION = """\
# The rules

The checks run after every import or change, on the **Check now** button, and nightly. A finding closes by itself once
it is fixed, and can be waived with a reason. One that rests on an inferred sheet number or a garbled line is at most a
warning. If a rule crashes, the others still run, and the run shows as crashed.

This page is generated from the code.

## Coverage

Every check says what it covered and what it could not: in the command's report, in `coverage` in the JSON, in an
upload's review, and on the pages of a tariff and a filing. "Nothing wrong was found" appears only when nothing was left
unchecked. These leave something unchecked:

- a date or revision that is not known, or a page read by OCR that nobody has compared with its source;
- an inferred sheet number, since a number or revision taken from the check sheet cannot confirm the check sheet;
- no check sheet, a line of it that could not be read, or no legend;
- a revised sheet whose cancelled revision is not on record, since its symbols describe the difference.

## Acting on findings

Findings with one cause, such as pages that are lost or one slip that is repeated, are shown as one. On a tariff's list
of findings you can select several, and waive them for one reason or choose **Fix in a draft**. That makes each evident
fix in one filing, for you to review: a state's name, a misspelling, a reference whose words name its target, or a
customary letter that the legend lacks. **Report as PDF** and **Report as Excel** give what was checked, what could not
be, and each defect with its quotation.

## Rules on wording

These would sooner miss a slip than raise a false alarm, and they are no substitute for reading. A finding that compares
two places quotes both. Under **Accepted words and rules**, staff list the words that should not be questioned, and an
administrator can turn a rule off for the carrier. Both are logged, and a rule that is off is listed as not checked.

## Rules

| Finding | Requires that | Severity | Id |
|---|---|---|---|
"""


def _severity(rule: Rule) -> str:
    return rule.severity.capitalize() + f"; {rule.in_draft} in a draft" * (rule.in_draft != rule.severity)


def manual() -> str:
    rows = (
        f"| {rule.title} | {rule.summary} | {_severity(rule)} | `{rule.id}` |\n" for _, rule in sorted(RULES.items())
    )
    return INTRODUCTION + "".join(rows)


if __name__ == "__main__":
    print(manual(), end="")
