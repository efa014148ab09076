"""Detection of a tariff's carrier, commission and designation."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from apps.intake.reading.furniture.designations import DESIGNATION, state_designated
from apps.intake.reading.furniture.line_kinds import COMPANY_SUFFIX
from apps.intake.reading.pagination.pages import PageFurniture
from apps.intake.reading.style import most_common
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.states import ABBREVIATIONS, REGULATOR, state_code, states_named

_WORD = r"[\w&][\w&.'/-]{0,30}"
_SUFFIX = re.compile(rf",? {COMPANY_SUFFIX}(?:,? {COMPANY_SUFFIX})?", re.IGNORECASE)
_NAME_BEFORE = re.compile(rf"(?:{_WORD} ){{0,6}}{_WORD}$")
_NOT_IN_A_NAME = re.compile(r"by|for|to|with|from|between|is|are|means|under|within|in|at|tariff|list|d/?b/?a", re.I)
_DBA = re.compile(
    r"""\b(?:d/b/a/?|dba|d\.b\.a\.|doing\ business\ as)\ ([^,;()\t\n]{2,80}?)
        (?=[,;(\t]|\.\ |\.?$|\ (?:with|is|has|for|in|under|which)\b)""",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
_ITS_REGULATOR = re.compile(rf"\s+{REGULATOR}", re.IGNORECASE)
_STATE_OF = re.compile(r"(?:state|commission)\s+of\s+$", re.IGNORECASE)
_NUMBERED = re.compile(r"[Nn][OoUu]")
_OPENING_SHEETS = 12


def read_commission(frames: Sequence[PageFurniture], sheets: Sequence[Sheet]) -> str | None:
    """The state named most often as the regulator's; headers, stamps and the title sheet count most."""
    banners = "\n".join(
        {line for frame in frames for line in frame.banner} | {s for sheet in sheets for s in sheet.stamps}
    )
    votes: Counter[str] = Counter()
    texts = [(banners, 5), (sheets[0].body.plain, 5), *((sheet.body.plain, 1) for sheet in sheets[1:_OPENING_SHEETS])]
    for text, weight in texts:
        for state in states_named(text):
            before = text[max(0, state.start() - 20) : state.start()]
            if _ITS_REGULATOR.match(text, state.end()) or _STATE_OF.search(before):
                votes[state_code(state[0])] += weight
        for abbreviation in filter(text.__contains__, ABBREVIATIONS):
            votes[ABBREVIATIONS[abbreviation]] += weight
    printed = "\n".join(dict.fromkeys(line for frame in frames for line in frame.printed))
    for designation in {found[0] for found in DESIGNATION.finditer(printed)}:
        if code := state_designated(designation):
            votes[code] += 5
    return next((code for code, count in votes.most_common(1) if count and code), None)


def read_carrier(frames: Sequence[PageFurniture], sheets: Sequence[Sheet]) -> tuple[str, str]:
    """The carrier's name and its d/b/a."""
    banners = [line for frame in frames[:200] for line in frame.banner]
    lines = [*banners, *sheets[0].body.plain.split("\n"), *sheets[0].issuer.split("\n")]
    names = [name for line in lines for name in _company_names(line)]
    plain_banners = [line for line in banners if not DESIGNATION.search(line) and not any(map(str.isdigit, line))]
    name = most_common(names or plain_banners)
    trading = (match[1] for line in lines if (match := _DBA.search(line)))
    return name, most_common(trading)


def read_designation(frames: Sequence[PageFurniture], sheets: Sequence[Sheet]) -> str:
    banners = (line for frame in frames[:200] for line in frame.printed if "#" in line or _NUMBERED.search(line))
    for lines in (banners, sheets[0].body.plain.split("\n")):
        if found := most_common(match[0] for line in lines if (match := DESIGNATION.search(line))):
            return found
    return ""


def _company_names(line: str) -> Iterable[str]:
    for suffix in _SUFFIX.finditer(line[:1000]):
        before = _NAME_BEFORE.search(line, max(0, suffix.start() - 100), suffix.start())
        words: list[str] = []
        for word in reversed(before[0].split() if before else []):
            if _NOT_IN_A_NAME.fullmatch(word) or (word.islower() and word not in ("of", "and") and not line.islower()):
                break
            words.insert(0, word)
        while words and words[0].casefold() in ("of", "and"):
            del words[0]
        if words and words[-1].casefold() not in ("the", "a", "this"):
            # A period after LLC ends the sentence; after Inc it is part of the name.
            yield " ".join(words) + re.sub(r"(?i)(llc|company|corporation|incorporated)\.$", r"\1", suffix[0])
