"""Layout codes: what sheet text says of emphasis, alignment and tables, beyond tabs and `**`.

A code is a name in braces after U+2060, which has no width. Release 0.1 took that character out of every text that it
stored, so no words from before there were codes can be mistaken for one.
"""

import re
from enum import StrEnum

GUARD = "\u2060"
PDF_TAG = "TariffsiteSheet"  # of the marked content in which our PDFs keep a sheet's text, with its codes


class Code(StrEnum):
    """The name of a layout code."""

    BOLD, BOLD_END = "b", "/b"  # where ** cannot say it, as within a word
    ITALIC, ITALIC_END = "i", "/i"
    UNDERLINE, UNDERLINE_END = "u", "/u"
    NOTHING = ""  # keeps typed asterisks or brackets from being read as bold or a symbol

    LEFT, CENTER, RIGHT = "left", "center", "right"
    SPACE = "space"  # an empty line that is printed

    HEADING_ROW, ROW = "head", "row"  # a table that has either is laid out as it says, and nothing is guessed
    BOXED = "box"
    MERGED_LEFT, MERGED_UP = "<", "^"

    @property
    def written(self) -> str:
        return f"{GUARD}{{{self}}}"


ALIGNMENTS = (Code.LEFT, Code.CENTER, Code.RIGHT)
ROW_CODES = frozenset([Code.HEADING_ROW, Code.ROW])
NO_CODES: frozenset[Code] = frozenset()

NAME_IN_BRACES = rf"\{{({'|'.join(map(re.escape, Code))})\}}"
CODE = re.compile(GUARD + NAME_IN_BRACES)


def codes_in(cell: str) -> frozenset[Code]:
    return frozenset(map(Code, CODE.findall(cell))) if GUARD in cell else NO_CODES


def alignment_of(codes: frozenset[Code]) -> Code | None:
    return next((code for code in ALIGNMENTS if code in codes), None) if codes else None
