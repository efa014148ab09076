"""Filling in a letter that staff have worded. This is no template language: a name in braces is all that it knows."""

import re
from collections.abc import Iterator, Mapping

from apps.printing.prose import Grid, Passage

_FIELD = re.compile(r"(?<!\{)\{([a-z_]+)\}(?!\})")


def fields_in(wording: str) -> set[str]:
    return set(_FIELD.findall(wording))


def fill(wording: str, fields: Mapping[str, str | Grid]) -> Iterator[Passage | Grid]:
    """Whatever is not a listed field is printed as typed, and so is whatever a field holds."""
    for paragraph in re.split(r"\n\s*\n", wording.replace("\r\n", "\n")):
        text = ""
        for position, piece in enumerate(_FIELD.split(paragraph)):
            value = fields.get(piece, f"{{{piece}}}") if position % 2 else piece
            if isinstance(value, Grid):
                yield from _passage(text)
                yield value
                text = ""
            else:
                text += value
        yield from _passage(text)


def _passage(text: str) -> Iterator[Passage]:
    """Less the lines that empty fields have left blank."""
    if lines := [line.strip() for line in text.split("\n") if line.strip()]:
        yield Passage("\n".join(lines))
