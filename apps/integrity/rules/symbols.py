"""Change symbols against the legend."""

from collections.abc import Iterator

from apps.integrity.rules.base import Finding, Severity, rule
from apps.looseleaf.edition import Edition


@rule("symbol-undefined", Severity.ERROR)
def undefined_symbols(edition: Edition) -> Iterator[Finding]:
    """Every symbol in a margin is in the tariff's legend."""
    reported = set()
    for sheet in edition.sheets:
        for letter in sheet.symbols:
            # With no legend at all, the one thing to mend is said once for each letter, not on every sheet.
            if letter in edition.legend or (not edition.legend and letter in reported):
                continue
            reported.add(letter)
            legend = (
                f"the legend has only {', '.join(sorted(edition.legend))}" if edition.legend else "there is no legend"
            )
            message = (
                f"{edition.name(sheet)} has ({letter}) in its margin, but {legend}. "
                f"Add ({letter}) to the legend, or use a symbol that is defined."
            )
            doubt = "" if edition.legend else "The legend may be on a page that is missing or could not be read."
            line = next(index for index, line in enumerate(sheet.body.lines) if letter in line.symbols)
            yield Finding(letter, sheet, message, doubt=doubt).on_line(line)
