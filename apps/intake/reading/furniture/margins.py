"""Detection of change symbols at the ends of lines, as opposed to paragraph letters."""

import re
from collections.abc import Iterable

from apps.intake.reading.source import SourceLine
from apps.looseleaf.front_matter.legend import read_legend
from apps.looseleaf.text.body import BAR, Body, Line, mark

CUSTOMARY = frozenset("CDIMNRSTZ")

_GROUP = r"\( ?[A-Za-z]{1,2}(?: ?[,/] ?[A-Za-z]{1,2}){0,4} ?\)"
_LAST_TOKEN = re.compile(
    rf"(?:(?P<group>{_GROUP})|(?P<bar>\|(?:-{{2,}}\|)?)|(?<!\S)(?P<bare>[A-Za-z]{{1,2}}(?:/[A-Z]){{0,3}}))$"
)
_BESIDE_A_RATE = re.compile(rf"(?<=[\d%*¢])[ \t]?((?:{_GROUP}){{1,3}})(?=\t)")
_BEFORE_A_FOOTNOTE_MARK = re.compile(r"(?<=\t)((?:\([A-Z]\) ?){1,3})((?:\([a-z]\) ?){1,3})$")
_AMID_RATES = re.compile(rf"(\$\d{{0,6}}\.\d{{2,8}}) ({_GROUP})(?=(?: [^ \t]{{1,12}}){{1,3}}(?<![.:])$)")
_ENDS_LIKE_A_SYMBOL = re.compile(r"\||\) ?[A-Za-z]{1,2}(?:\W|$)|[A-Za-z]{1,2}(?![^\s/])")  # on its end, read backwards
_LETTERS = re.compile(r"[A-Za-z]+")
_CITES = re.compile(
    r"(?:\b(?:and|or|through|to|in|under|see|paragraphs?|sections?|items?|part)|\d\.\d{1,3}\.?|\([A-Za-z]\),)\s*$", re.I
)
_ENDS_IN_A_RATE = re.compile(r"(?:\$ ?[\d,.]+|(?<![\d.])0?\.\d+|%)\s*$")
_LONE_LETTER = re.compile(r"\(([A-Z])\)")
_BAR_DEBRIS = re.compile(r"[-|¦│]")
_MENTIONS_SYMBOLS = re.compile(r"symbol|legend")


def take_margins(lines: list[SourceLine]) -> None:
    """Move the symbols and bars at the end of each line to its margin."""
    lines = [line for line in lines if line.text]
    _rejoin_lone_paragraph_letters(lines)
    reader = _MarginReader(CUSTOMARY | _legend_letters(lines), all(line.text == line.text.lower() for line in lines))
    last_had_margin = False
    for line in lines:
        if last_had_margin and _BAR_DEBRIS.fullmatch(line.text):
            line.text = BAR
        if (text := line.text) and not line.settled:
            beside_a_rate = "(" in text and ("\t" in text or "$" in text)
            if beside_a_rate or _ENDS_LIKE_A_SYMBOL.match(text.rstrip("\t ")[-1:-6:-1]):
                reader.take(line)
            last_had_margin = bool(line.margin)


def merge_margins(margins: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
    """One margin for lines that become one: their letters, or a bar if that is all they have."""
    marks = dict.fromkeys(letter for margin in margins for letter in margin)
    return tuple(letter for letter in marks if letter != BAR)[:9] or tuple(marks)


def letters_of(token: str, known: frozenset[str] = CUSTOMARY) -> tuple[str, ...]:
    """The symbols in one token.

    A bare pair such as DT is two symbols, unless the legend defines it. In parentheses, (AT) is one.
    """
    groups = _LETTERS.findall(token)
    return tuple([each for group in groups for each in ([group] if "(" in token or group in known else group)])


class _MarginReader:
    def __init__(self, known: frozenset[str], all_lower_case: bool) -> None:
        self.known = known
        self.all_lower_case = all_lower_case  # otherwise a lower-case letter is a footnote mark

    def take(self, line: SourceLine) -> None:
        text = line.text.rstrip("\t ")
        if text.endswith(")") and "\t" in text:
            text = _BEFORE_A_FOOTNOTE_MARK.sub(r"\2\1", text).rstrip(" ")
        found: list[tuple[str, ...]] = []
        while token := _LAST_TOKEN.search(text, max(0, len(text) - 24)):
            before = text[: token.start()]
            letters = (BAR,) if token["bar"] else self._letters(token[0])
            if not letters or not self._is_symbol(token, letters, before):
                break
            found.insert(0, letters)
            text = before.rstrip("\t ")
        if found:
            line.text, line.margin = text, merge_margins([*found, line.margin])
            line.end = min(line.end, line.indent + len(text))
        if "\t" in line.text and "(" in line.text:
            self._mark_cells(line)
        elif "$" in line.text and (amid := _AMID_RATES.search(line.text, max(0, len(line.text) - 80))):
            # A row that OCR ran into one line has no cell to hold the symbol.
            letters = self._letters(amid[2])
            if letters and self.known.issuperset(letters):
                line.text = line.text[: amid.end(1)] + line.text[amid.end() :]
                line.margin = merge_margins([letters, line.margin])

    def _mark_cells(self, line: SourceLine) -> None:
        def beside_rate(found: re.Match[str]) -> str:
            letters = self._letters(found[1])
            is_rate = _ENDS_IN_A_RATE.search(found.string, max(0, found.start() - 20), found.start())
            return f" {mark(letters[:9])}" if is_rate and letters and self.known.issuperset(letters) else found[0]

        line.text = _BESIDE_A_RATE.sub(beside_rate, line.text)

    def _letters(self, token: str) -> tuple[str, ...]:
        return letters_of(token.upper(), self.known) if token.isupper() or self.all_lower_case else ()

    def _is_symbol(self, token: re.Match[str], letters: tuple[str, ...], before: str) -> bool:
        set_apart = not before or before.endswith("\t")
        known = self.known.issuperset(letters)
        if token["bar"]:
            return set_apart or before.endswith((" ", ")"))
        if token["bare"]:
            is_pair = len(letters) > 1  # or a state, or a class of service, unless it follows a rate
            if is_pair and not (set_apart and _ENDS_IN_A_RATE.search(before[-30:])):
                return False
            return known and (_only_letters(before, self.known) or (set_apart and _ends_a_row(before)))
        if set_apart:
            # A letter that no legend defines is still a symbol, and a finding; (A) and (B) head paragraphs and columns.
            return known or (len(letters[0]) == 1 and letters[0] not in "AB" and "(" not in before[-5:])
        tail = before[-30:]
        if _ENDS_IN_A_RATE.search(tail):
            return known
        is_attached = not before.endswith((" ", ")"))
        is_item_of = re.search(r"\d\.\d{1,3}(?:\.?\(\w{1,4}\))+$", tail) is not None
        return known and not (is_attached or is_item_of or _CITES.search(tail))


def _only_letters(before: str, known: frozenset[str]) -> bool:
    return len(before) < 16 and known.issuperset(before.upper().split())


def _ends_a_row(before: str) -> bool:
    """A bare letter after a rate or a sentence is a symbol; after a label it may be a band or a class."""
    cell = before.rstrip("\t").rpartition("\t")[2]
    return ("\t" not in before.rstrip("\t") and " " in cell) or any(map(str.isdigit, cell)) or len(cell) > 25


def _legend_letters(lines: list[SourceLine]) -> frozenset[str]:
    mentions = (index for index, line in enumerate(lines[:3000]) if _MENTIONS_SYMBOLS.search(line.text.lower()))
    for start in mentions:
        if legend := read_legend(Body(tuple(Line(line.text) for line in lines[start : start + 60]))):
            return frozenset(definition.letter for definition in legend)
    return frozenset()


def _rejoin_lone_paragraph_letters(lines: list[SourceLine]) -> None:
    """Where (A) stands alone above its paragraph, so will (C) and (D), and they are no symbols."""
    expected, waiting = "A", None
    for line in lines:
        letter = _LONE_LETTER.fullmatch(line.text) if len(line.text) == 3 else None
        if letter and letter[1] in ("A", expected):
            expected, waiting = chr(ord(letter[1]) + 1), line
        elif waiting and line.text:
            if not letter:
                line.text, waiting.text = f"{waiting.text} {line.text}", ""
            waiting = None
