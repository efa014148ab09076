"""The forms in which a tariff's text names its carrier, and their replacement. Mentions of the past are left alone."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from apps.looseleaf.sheets import Sheet, full_name

_SUFFIX = r"(?:inc(?:orporated)?|corp(?:oration)?|co(?:mpany)?|l\.?l\.?[cp]|l\.?p|ltd|limited)\b\.?"
_ENDS_IN_SUFFIX = re.compile(rf",? {_SUFFIX}$", re.IGNORECASE)
_TRADE_WORDS = re.compile(
    r"(?: (?:(?:tele)?communications?|telecom|telephone|long distance|networks?|sales|services|of \w+)){1,8}$",
    re.IGNORECASE,
)
_COMMON_WORDS = {"american", "business", "national", "united", "general", "global", "first", "the"}
_JOINTS = (" d/b/a ", ", d/b/a ", " dba ", ", dba ")
_SAYS_FORMERLY = re.compile(
    r"\b(?:formerly(?: known as| named)?|f/k/a|fka|successor(?: in interest)? to)\W{1,3}$", re.I
)
_TELLS_HISTORY = re.compile(
    r"\b(?:replaces|supersedes|cancels|adopts)\b.{0,200}\b(?:tariff|price list|entirety)\b", re.I
)
_GLUED = re.compile(r"[\w^@&/.-]*")


class NameForm(NamedTuple):
    """One way in which the text names the carrier."""

    old: str
    new: str  # what is proposed in its place
    places: int
    example: str
    is_sure: bool  # False for one that is part of another name, or of a web address


def short_name(name: str) -> str:
    return _ENDS_IN_SUFFIX.sub("", name)


def usual_names(old: tuple[str, str], new: tuple[str, str]) -> dict[str, str]:
    """What the legal name and the d/b/a become, alone and together."""
    (carrier, dba), (new_carrier, new_dba) = old, new
    names = {dba: new_dba or new_carrier, carrier: new_carrier}
    names |= {carrier + joint + dba: full_name(*new) for joint in _JOINTS if carrier and dba}
    return {was: now for was, now in names.items() if was and now}


def name_forms(sheets: Iterable[Sheet], old: tuple[str, str], new: tuple[str, str]) -> list[NameForm]:
    """The forms of the old name and d/b/a that are in the text, the longest first."""
    lines = [text for sheet in sheets for text in sheet.body.texts if text]
    short, new_short = short_name(old[0]), new[1] or short_name(new[0])
    names = dict.fromkeys(nicknames(lines, short), new_short)
    names |= {found[0]: new[0] for text in lines for found in re.finditer(rf"(?i){re.escape(short)},? {_SUFFIX}", text)}
    names = {was: now for was, now in (names | {short: short_name(new[0])} | usual_names(old, new)).items() if was}
    distinct = list({was.casefold(): was for was in names}.values())
    forms: dict[str, NameForm] = {}
    for text in lines:
        for found, was in _mentions(text, distinct):
            whole = _whole_word(text, found)
            form = (
                NameForm(was, names[was], 0, text, True) if whole == found[0] else NameForm(whole, "", 0, text, False)
            )
            known = forms.setdefault(form.old.casefold(), form._replace(example=_around(text, found)))
            forms[form.old.casefold()] = known._replace(places=known.places + 1)
    return sorted(
        (form for form in forms.values() if form.old != form.new), key=lambda form: (not form.is_sure, -len(form.old))
    )


def renamed(text: str, names: Mapping[str, str]) -> str:
    """In one pass, longest name first, so that a new name which holds an old one is not replaced again."""
    return "\n".join(_renamed_line(line, names) for line in text.split("\n"))


def _renamed_line(text: str, names: Mapping[str, str]) -> str:
    pieces, done = [], 0
    for found, old in _mentions(text, [old for old, new in names.items() if old and new]):
        if names[old] == old or _whole_word(text, found) != found[0] or (found[0].islower() and not old.islower()):
            continue  # it stays, or is part of another name or of a web address, or is an ordinary word
        new = names[old].upper() if found[0].replace("d/b/a", "").isupper() and not old.isupper() else names[old]
        rest = text[found.end() :]
        if found[0].endswith(".") and not new.endswith(".") and re.match(r"\**$| +(?:The|This|It|All|Any) ", rest):
            new += "." * (len(text) - len(found[0]) > 30)  # the period of "Inc." closed a sentence too
        pieces += [text[done : found.start()], new]
        done = found.end() + (new.endswith(".") and rest.startswith("."))
    return "".join([*pieces, text[done:]])


def _mentions(text: str, names: Iterable[str]) -> Iterator[tuple[re.Match[str], str]]:
    olds = sorted(names, key=len, reverse=True)
    if not olds or _TELLS_HISTORY.search(text):
        return
    pattern = "|".join(rf"((?<!\w){re.escape(old)}(?!\w|\.\d))" for old in olds)
    for found in re.finditer(pattern, text, re.IGNORECASE):
        if not _SAYS_FORMERLY.search(text[max(found.start() - 40, 0) : found.start()]):
            yield found, olds[(found.lastindex or 1) - 1]


def _whole_word(text: str, found: re.Match[str]) -> str:
    """The mention, with whatever is joined to it, as in a web address."""
    before = (_GLUED.match(text[: found.start()][::-1][:60]) or [""])[0][::-1]
    after = (_GLUED.match(text[found.end() : found.end() + 60]) or [""])[0].rstrip("./-")
    is_joined = re.search(r"[\^@&.]", before.lstrip(".") + after) and not found[0].endswith(".")
    return before + found[0] + after if is_joined else found[0]


def nicknames(lines: list[str], short: str) -> Iterator[str]:
    """The name without its words of the trade, and whatever the text calls it in quotation marks."""
    core = _TRADE_WORDS.sub("", short)
    if core.casefold() not in _COMMON_WORDS:
        yield core
    aside = re.compile(rf"{re.escape(short)}(?:,? {_SUFFIX})?[, ]+(\([^()]{{2,100}}\)|[\"“][^\"”]{{2,30}}[\"”])", re.I)
    for found in (found for text in lines for found in aside.findall(text)):
        names = re.findall(r"[\"“]([^\"”]{2,30}?)[,.]?[\"”]", found) or re.findall(r"^\(([A-Z&]{2,8})\)$", found)
        yield from (name for name in names if not re.search(r"(?i)company|carrier|utility", name))


def _around(text: str, found: re.Match[str]) -> str:
    before, after = text[: found.start()].split(" "), text[found.end() :].split(" ")
    return " ".join(["…"] * (len(before) > 6) + before[-6:]) + found[0] + " ".join(after[:6] + ["…"] * (len(after) > 6))
