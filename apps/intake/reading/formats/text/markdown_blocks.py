"""Markup that spans lines (HTML tables, displayed formulas, fences), brought down to single lines."""

import re

_TABLE_EDGE = re.compile(r"(</?table\b[^<>]{0,300}>)", re.IGNORECASE)
_ROW_EDGE = re.compile(r"</?(?:tr|thead|tbody|tfoot|caption)\b[^<>]{0,300}>", re.IGNORECASE)
_CELL_START = re.compile(r"<t[dh]\b([^<>]{0,300})>", re.IGNORECASE)
_CELL_END = re.compile(r"</t[dh]>", re.IGNORECASE)
_SPAN = re.compile(r"""colspan=["']?([1-9])""", re.IGNORECASE)
_DISPLAYED_FORMULA = re.compile(r"\$\$(?<![^\n]\$\$) *\n((?:[^\n$\f]+\n){1,20})\$\$ *$", re.MULTILINE)
_BOLD_OVER_TWO_LINES = re.compile(r"^(\*\*\w[^*\n\t\f]{1,200}?) *\n(\w[^*\n\t\f]{1,200}(?<=\S)\*\*)$", re.MULTILINE)
_FENCE = re.compile(r"^```[a-z]{0,10} *$", re.MULTILINE | re.IGNORECASE)


def without_blocks(text: str) -> str:
    if "```" in text:
        text = _FENCE.sub("", text)
    if "$$" in text:
        text = _DISPLAYED_FORMULA.sub(lambda found: f"$${' '.join(found[1].split())}$$", text)
    if "**" in text:
        text = _BOLD_OVER_TWO_LINES.sub(r"\1**\n**\2", text)
    outside, *rest = _TABLE_EDGE.split(text)
    pieces = [outside]
    for position in range(0, len(rest), 2):
        tag, content = rest[position : position + 2]
        # A table that is never closed would swallow the paragraphs after it.
        is_table = tag[1] != "/" and position + 2 < len(rest) and rest[position + 2][1] == "/"
        pieces.append("\n".join(filter(str.strip, map(_row, _ROW_EDGE.split(content)))) if is_table else content)
    return "\n".join(pieces)


def _row(written: str) -> str:
    before, *rest = (" ".join(piece.split()) for piece in _CELL_START.split(_CELL_END.sub(" ", written)))
    cells = [before] if before else []
    for attributes, words in zip(rest[::2], rest[1::2], strict=True):
        span = _SPAN.search(attributes)
        cells += [words, *[""] * (int(span[1]) - 1 if span else 0)]
    return "\t".join(cells)
