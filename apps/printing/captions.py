"""The wording of change symbols and of the "Issued by" line, which every writer shares."""

import re
from collections.abc import Iterable, Sequence

_LABELED = re.compile(r"(?:issued )?by\b", re.IGNORECASE)


def bracketed(symbols: Iterable[str]) -> str:
    return "".join(f"({symbol})" for symbol in symbols)


def issued_by(issuer: Sequence[str]) -> list[str]:
    """The footer's lines, labeled unless they are already."""
    return [line if index or _LABELED.match(line) else f"Issued by: {line}" for index, line in enumerate(issuer)]
