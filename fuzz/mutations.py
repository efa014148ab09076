"""Changes that keep an input's structure. Each takes the input and a source of chance."""

import json
import re
from copy import deepcopy
from functools import cache
from pathlib import Path
from random import Random

from lxml import etree

import apps.intake.reading.formats.word

FIGURES = ["0", "-1", "1", "9", "13", "32", "0000", "9999", "999999999", "0.0001", "9" * 40, "9" * 5000, "²", "٣", "①"]
WORDS = [
    *FIGURES,
    *"\t\n\f\r\0 .,-–()*$%¢§|#\\_İıſKß\u0301\u00a0\u2028\ufeff",
    *("", "\n\n", "**", "[[N]]", " [[M,T]]", " [[|]]", "(N)", "(A)", "(iv)", "A.", "1.", "2.1.1", ".....", "(Cont'd.)"),
    *("Section 2.1", "Sections 2.1 through 2.3", "paragraph (B) above", "SECTION 4 - ", "Page 3", "Sheet No. 1.1"),
    *("Original Page 1", "1st Revised", "Twenty-First Revised", "Cancels", "CHECK SHEET", "TABLE OF CONTENTS"),
    *("Issued:", "Effective:", "February 30, 2019", "December 31, 9999", "January 1, 0001", "13/45/99", "expires"),
    *("Promotion", "for 90 days", "$1.00", "$.", "1/2", "5 cents", "per minute", "0 - 10", "Over 10", "Miles", "ICB"),
    *("| a | b |\n|---|---|\n", "<sup>1</sup>", "<br>", "<table><tr><td>", "$\\frac{1}{2}$", "~~", "&#0;", "## "),
    "Material now appearing on Page 8 was moved from Page 7.",
]
VALUES = [*FIGURES, "", "nan", "inf", "1e999", "-999999999", "12pt", "50%", "%1.%9%0", "true", "page", "auto"]
OPERATORS = [
    "q",
    "Q",
    "BT",
    "ET",
    "0 0 0 0 0 0 cm",
    "0 1 -1 0 600 0 cm",
    "0 Tz",
    "3 Tr",
    "/F2 0 Tf",
    "0 0 612 792 re f",
]


def text(data: bytes, chance: Random) -> bytes:
    lines = data.decode(errors="replace").split("\n")
    for _ in range(chance.randint(1, 6)):
        at = chance.randrange(len(lines))
        if chance.random() < 0.3:
            _shuffle(lines, chance)
        else:
            lines[at] = _reworded(lines[at], chance)
        lines = lines or [""]
    return "\n".join(lines).encode()


def word(data: bytes, chance: Random) -> bytes:
    if not data:
        return data
    pieces = data.split(b"\0")
    ours = [at + 1 for at in range(0, len(pieces), 2) if re.fullmatch(rb"word/\w+\.xml", pieces[at])]
    at = chance.choice([ours[0], chance.choice(ours), chance.randrange(1, len(pieces), 2)])
    root, names = etree.fromstring(pieces[at]), _names_in_word()
    space = root.tag[: root.tag.index("}") + 1]
    for _ in range(chance.randint(1, 8)):
        elements = list(root.iter())
        element, other, way = chance.choice(elements), chance.choice(elements), chance.randrange(6)
        value = chance.choice(chance.choice([VALUES, names]))
        if way == 0 and element is not root:
            element.getparent().remove(element)
        elif way == 1:
            element.insert(chance.randint(0, len(element)), deepcopy(other))
        elif way == 2:
            etree.SubElement(element, space + chance.choice(names), {f"{space}val": value})
        elif way == 3 and element is not root:
            element.tag = space + chance.choice(names)
        elif way == 4 and (worded := [each for each in elements if each.text]):
            element = chance.choice(worded)
            element.text = re.sub("[\0-\x08\x0b-\x1f]", "", _reworded(element.text, chance))
        elif settings := [(each, name) for each in elements for name in each.attrib]:
            element, name = chance.choice(settings)
            element.set(name, chance.choice([value, _renumbered(element.get(name), chance)]))
    pieces[at] = etree.tostring(root)
    return b"\0".join(pieces)


def boxes(data: bytes, chance: Random) -> bytes:
    pages = json.loads(data or "[[[], [], false]]")
    for _ in range(chance.randint(1, 12)):
        words, strokes, _ = page = chance.choice(pages)
        way, left, top = chance.randrange(7), chance.uniform(0, 612), chance.uniform(0, 792)
        width, height = chance.choices([0, 0.01, 1, 11, 40, 500], k=2)
        if way == 0 or not words:
            words.append(["(N)", left, top, left + width, top + height, False, False, True, 0, True, False])
        elif way == 1:
            strokes.append([left, top, left + width, top + height])
        elif way == 2:
            _shuffle(words, chance)
        elif way == 3:
            chance.choice(words)[0] = "".join(chance.choice(WORDS).split()) or "."
        elif way == 4:
            box = chance.choice(words)
            left, top = chance.choice([box[1], left]), chance.choice([box[2], top])
            box[1:5] = left, top, left + width, top + height
        elif way == 5:
            chance.choice(words)[chance.choice([5, 6, 7, 9, 10])] ^= True
        else:
            page[2] ^= True
    return json.dumps(pages).encode()


def pdf(data: bytes, chance: Random) -> bytes:
    lines = data.decode(errors="replace").split("\n")
    for _ in range(chance.randint(1, 6)):
        at, way = chance.randrange(len(lines)), chance.randrange(5)
        if way == 0:
            _shuffle(lines, chance)
        elif way == 1:
            lines.insert(at, chance.choice(OPERATORS))
        elif way == 2:
            lines[at] = re.sub(r"(?<=\().*(?=\) Tj)", lambda found: _reworded(found[0], chance), lines[at])
        else:
            lines[at] = _renumbered(lines[at], chance)
        lines = lines or [""]
    return "\n".join(lines).encode()


def _shuffle(items: list, chance: Random) -> None:
    """Drop a stretch, or copy it to another place."""
    start = chance.randrange(len(items))
    stretch = slice(start, start + chance.choice([1, 1, 2, 5, 30]))
    if chance.random() < 0.5:
        del items[stretch]
    else:
        at = chance.randint(0, len(items))
        items[at:at] = deepcopy(items[stretch])


def _reworded(line: str, chance: Random) -> str:
    if chance.random() < 0.3:
        return _renumbered(line, chance)
    if chance.random() < 0.1:  # these match without regard to case, but are not what `lower` gives
        return line.replace(*chance.choice(["iı", "iİ", "Iİ", "sſ", "Sſ", "kK"]), chance.randint(1, 3))
    pieces = re.split(r"\b", line)
    at = chance.randint(0, len(pieces))
    pieces[at : at + chance.choice([0, 1, 2, 99])] = [chance.choice(WORDS), chance.choice(["", " "])]
    return "".join(pieces)


def _renumbered(line: str, chance: Random) -> str:
    if not (figures := list(re.finditer(r"\d+", line))):
        return line
    start, end = chance.choice(figures).span()
    return line[:start] + chance.choice(FIGURES) + line[end:]


@cache
def _names_in_word() -> list[str]:
    """The tags and values that our reader knows, among other words."""
    source = "".join(path.read_text() for path in Path(apps.intake.reading.formats.word.__file__).parent.rglob("*.py"))
    return sorted(set(re.findall(r'(?<=["/:}])[a-z][A-Za-z]*(?=["/])', source)))
