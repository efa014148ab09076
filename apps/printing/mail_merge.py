"""Mail merge for the letters that staff word. It is no template language: it knows only a name in braces."""

import re
from collections.abc import Iterator, Mapping

from apps.printing.prose import ProseParagraph, ProseTable

_FIELD = re.compile(r"(?<!\{)\{([a-z_]+)\}(?!\})")


def fields_in(wording: str) -> set[str]:
    return set(_FIELD.findall(wording))


def fill(wording: str, fields: Mapping[str, str | ProseTable]) -> Iterator[ProseParagraph | ProseTable]:
    """A letter with its fields filled in.

    Whatever is not a listed field is printed as typed, and so is whatever a field holds.
    """
    for paragraph in re.split(r"\n\s*\n", wording.replace("\r\n", "\n")):
        text = ""
        for position, piece in enumerate(_FIELD.split(paragraph)):
            value = fields.get(piece, f"{{{piece}}}") if position % 2 else piece
            if isinstance(value, ProseTable):
                yield from _passage(text)
                yield value
                text = ""
            else:
                text += value
        yield from _passage(text)


def _passage(text: str) -> Iterator[ProseParagraph]:
    """Less the lines that empty fields have left blank."""
    if lines := [line.strip() for line in text.split("\n") if line.strip()]:
        yield ProseParagraph("\n".join(lines))
