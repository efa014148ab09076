"""The rules page of the manual. `make docs` writes it."""

from apps.integrity.rules import RULES

INTRODUCTION = """\
# The rules

The checks run after every import or change, on the **Check now** button, and nightly. A finding closes by itself once
it is mended, and can be waived with a reason. One that rests on an inferred sheet number or a garbled line is at most a
warning. If a rule crashes, the others still run, and the run shows as crashed.

This page is generated from the code.

| Rule | Holds that | If not |
|---|---|---|
"""


def manual() -> str:
    rows = (f"| `{rule.id}` | {rule.summary} | {rule.severity.capitalize()} |\n" for _, rule in sorted(RULES.items()))
    return INTRODUCTION + "".join(rows)


if __name__ == "__main__":
    print(manual(), end="")
