"""Removing the Markdown, HTML and LaTeX that OCR tools leave, and no word with it.

A Markdown parser would not serve: it renumbers lists, and takes the asterisks of a check sheet for emphasis.
"""

import html
import re

from apps.intake.reading.formats.text.fused_headings import split_at_bold
from apps.intake.reading.formats.text.latex import latex_to_text
from apps.intake.reading.formats.typography import RAISED_DIGITS
from apps.intake.reading.source import SourceLine
from apps.looseleaf.outline.markers import MarkerForm, read_marker
from apps.looseleaf.text.body import Line

_SIGNS_OF_MARKDOWN = re.compile(
    r"^#{1,6} \S|\*\*\w[^*\n]{0,200}\*\*|\\[$*_]|\\(?:text|frac|math)\w*\{|</(?:b|u|sup|td)>|^\|[-: |]+\|$",
    re.IGNORECASE | re.MULTILINE,
)
_HEADING = re.compile(r"#{1,6}(?: +|$)")
_BULLET = re.compile(r"(?:[-+*•]|>+) +(?=\S)")
_RULE = re.compile(r"(?:[-_=] ?|\\_){3,}|(?:\* ?){3,}")
_TABLE_RULE = re.compile(r"(?=.*-{3})[-:|\s]+|\|(?: ?:?-+:? ?\|){2,}")
_RAISED = re.compile(r" ?<sup>(st|nd|rd|th)</sup>|(?<=[\d)])<sup>(\d{1,2})</sup>", re.IGNORECASE)
_BOLD_TAG = re.compile(r"</?(?:b|strong|u)>", re.IGNORECASE)
_OTHER_TAG = re.compile(
    r"</?(?:i|em|sup|sub|span|del|a|p|div|center|font|small|img)(?: [^<>]{0,300})?/?>|<!--.{0,300}?-->", re.I
)
_BREAK_TAG = re.compile(r"<br ?/?>", re.IGNORECASE)
_IMAGE = re.compile(r"!\[([^\[\]]{0,300})\]\([^()]{0,300}\)")
_LINK = re.compile(r"\[([^\[\]]{1,300})\]\((?:https?:|mailto:|#)[^()\s]{0,300}\)")
_BARE_LINK = re.compile(r"<(https?://[^<>\s]{1,300})>", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:#\d{2,5}|[a-z]{2,6});", re.IGNORECASE)
_FORMULA = re.compile(r"\$\$((?:[^$\\]|\\.){1,2000})\$\$|(?<![\\\w])\$(?![\d ]|\.\d)((?:[^$\t\\]|\\.){1,2000})\$(?!\d)")
# A dollar sign before a figure is money, unless a LaTeX command stands before the next one.
_FORMULA_WITH_A_COMMAND = re.compile(
    r"""(?<![\\\w])\$(?=[^$\t]{0,100}(?:\\[A-Za-z]{2}|[\^_]\{))((?:[^$\t\\]|\\.){1,400})\$(?!\.?\d)
       |\\[(\[](?=.{0,100}(?:\\[A-Za-z]{2}|[\^_]\{))(.{1,400}?)\\[)\]]""",
    re.VERBOSE,
)
_BARE_COMMAND = re.compile(r"\\(?:text(?:bf|it|rm)?|math(?:bf|it|rm)|underline)\{[^{}]{0,300}\}")
_ESCAPE = re.compile(r"\\([\\`*_{}\[\]()#+.!$|<>&%~-])")
_ITALIC = re.compile(r"(?<![\w*])\*(?=[A-Za-z(])([^*\t]{1,400})(?<=[\w.)])\*(?![\w*])")
_EMPHASIS = re.compile(r"\*\*(?=[^\s*])([^*\t]{1,600}?)\*\*")
_STRAY_EMPHASIS = re.compile(r"(?<=[a-z.)])\*\*(?= |$)", re.IGNORECASE)
_BOLD_ITALIC = re.compile(r"(?<![\w*])\*(\*\*\w[^*\t]{0,600}(?<=\S)\*\*)\*(?!\*)")
_STAR = "\x01"  # an escaped asterisk, kept apart while emphasis is read; decoding has removed any real one
_BOLD = "\x02"


def is_markdown(text: str) -> bool:
    return _SIGNS_OF_MARKDOWN.search(text) is not None


def markdown_lines(written: str) -> list[SourceLine]:
    """One line of the file, as the lines of the page that it stands for."""
    text = written.strip(" ")
    if not text.strip("-_=*\\:| \t") and len(text) < 400 and (_RULE.fullmatch(text) or _TABLE_RULE.fullmatch(text)):
        return [SourceLine("", rule=True)] if _RULE.fullmatch(text) else []
    heading = _HEADING.match(text) if text[:1] == "#" else None
    text = text[heading.end() :] if heading else text
    bullet = _BULLET.match(text)
    if bullet and text[0] == "*" and ("\t" in text or not read_marker(text[2:].replace("**", ""))):
        bullet = None  # more often a footnote than a bullet
    text = text[bullet.end() :] if bullet else text
    if text[:1] == "|" == text[-1] and len(text) > 2:
        text = "\t".join(cell.strip() for cell in re.split(r"(?<!\\)\|", text[1:-1]))
        if not text.strip():
            return []
    lines = []
    for piece in split_at_bold(text):
        line = _without_markup(piece, is_item=bullet is not None)
        line.heading = line.heading or heading is not None
        if bullet and bullet[0][0] != ">" and line.text[:1].isalpha() and not read_marker(line.plain):
            line.text = f"• {line.text}"
        lines.append(line)
    return lines


def _without_markup(text: str, is_item: bool) -> SourceLine:
    footnote = text[:5].lower() == "<sup>" or text.startswith(("\\*", "$("))
    if "$" in text and text.count("$") > text.count("\\$"):
        text = _FORMULA.sub(_formula_as_text, text)
    if "\\" in text or "{" in text:
        text = _FORMULA_WITH_A_COMMAND.sub(_formula_as_text, text)
        text = _BARE_COMMAND.sub(lambda found: latex_to_text(found[0]), text)
    if "\\$" in text and "\\\\" not in text:
        text = text.replace("\\$", "$")  # the commonest escape, without a pattern
    if "\\" in text:
        text = _ESCAPE.sub(lambda found: _STAR if found[1] == "*" else found[1], text)
    if "<" in text:
        text = _BOLD_TAG.sub(_BOLD, text)
    if "<" in text:
        text = re.sub(r"(?i)(?<=<sup>)\*{1,3}", lambda found: _STAR * len(found[0]), text)
        text = _RAISED.sub(lambda found: found[1] or found[2].translate(RAISED_DIGITS), text)
        text = _OTHER_TAG.sub("", _BREAK_TAG.sub(" ", text))
        text = _BARE_LINK.sub(r"\1", text)
    if "](" in text:
        text = _LINK.sub(r"\1", _IMAGE.sub(r"\1", text))
    if "*" in text:
        text = _BOLD.join(_EMPHASIS.split(_BOLD_ITALIC.sub(r"\1", text)))
    if "*" in text:
        text = _ITALIC.sub(r"\1", text)
        # The opening ** of a list item is often taken for its bullet.
        text = _STRAY_EMPHASIS.sub("", text, count=1) if is_item else text
        text = _without_stars_at_number(text)
    if "&" in text:
        text = _ENTITY.sub(lambda found: html.unescape(found[0]).replace("\xa0", " "), text)
    text = text.replace(_STAR, "*")
    line = _with_emphasis(text) if _BOLD in text else SourceLine(text.strip(" "))
    line.footnote = footnote
    return line


def _formula_as_text(found: re.Match[str]) -> str:
    return latex_to_text(found[1] or found[2]).replace("*", _STAR)


def _without_stars_at_number(text: str) -> str:
    """Half a pair of ** beside a paragraph number is lost emphasis. Elsewhere it may be a footnote mark."""
    before, stars, after = text.partition("**")
    marker = read_marker(before + after) if stars and "\t" not in text else None
    touches = marker is not None and marker.form is not MarkerForm.BARE and before in ("", marker.printed)
    return before + after if touches else text


def _with_emphasis(text: str) -> SourceLine:
    """Keep bold only where it sets a term or title apart from the sentence that it opens."""
    pieces = text.split(_BOLD)
    plain = "".join(pieces).strip(" ")
    if len(pieces) < 3 or "\t" in text:
        return SourceLine(plain)
    marker = read_marker(plain)
    opening = len(marker.printed) if marker else 0
    end = len((pieces[0] + pieces[1]).strip(" ").rstrip(" -–—:"))
    if not "".join(pieces[2:]).strip(" .:") and len(pieces[0].strip()) <= opening:
        return SourceLine(plain, heading=True)
    term = plain[opening:end].strip(" ")
    if len(pieces[0].strip()) > opening or len(term) < 3 or not term[0].isalnum() or (marker and marker.continued):
        return SourceLine(plain)
    emphasized = f"{plain[:opening]} **{term}**{plain[end:]}".lstrip(" ")
    return SourceLine(emphasized if Line(emphasized).plain == plain else plain)
