"""A seeded generator of house styles: label forms, numbering, date wording, symbol placement and file type, crossed."""

import re
from dataclasses import dataclass
from random import Random

from apps.looseleaf.numbering.numerals import ordinal, ordinal_words
from tests.intake.reading import word_ways
from tests.intake.reading.press import Press, as_pdf
from tests.intake.reading.specimen import NUMBERS, Style, in_figures, in_words, pages
from tests.intake.reading.writers import as_text


def counted(wording, original="Original"):
    def revision(count):
        return wording.format(count=count, figures=ordinal(count), words=ordinal_words(count)) if count else original

    return revision


def numbered(word):
    return counted(f"{word} {{count}}", f"{word} 0")


ORDINALS = [in_figures, in_words, counted("{words} Revision"), counted("{figures} Rev.")]
CARDINALS = [numbered("Release"), numbered("Revision"), numbered("Revision:")]
LABELS = ["{revision} {name}", "{name} {revision}", "{name}\n{revision}", "{revision}\n{name}"]
CANCELS = [
    "",
    "Cancels {label}",
    "Superseding {label}",
    "Cancels and Replaces {label}",
    "Canceling\n{label}",
    "In Lieu of {label}",
    "Superseding {revision}",
]
DAYS = ["{0:%B} {0.day}, {0.year}", "{0:%m/%d/%Y}", "{0.month}/{0.day}/{0:%y}", "{0:%b}. {0.day}, {0.year}"]
DATE_WORDS = [
    ("Issued:", "Effective:"),
    ("ISSUE DATE:", "EFFECTIVE DATE:"),
    ("Date of Issue:", "Date Effective:"),
    ("Issued", "Effective on and after"),
    ("Filed:", "Effective with bills rendered"),
]
AUTHORITIES = ["", "Advice No. 19-04", "Filed pursuant to Order No. 34411 dated July 9, 2014"]
CHECK_SHEETS = [
    {},
    {"check_pairs": 2},
    {"check_sheets": 2},
    {
        "check_heading": "LIST OF EFFECTIVE SHEETS",
        "check_columns": ("Revision", "Sheet"),
        "check_entry": "{revision}\t{number}{star}",
    },
]
WORD_BODIES = [word_ways.body_of, word_ways.in_a_row_each, word_ways.in_one_tall_box]


@dataclass(frozen=True)
class HouseStyleCase:
    style: Style
    kind: str
    data: bytes


def house_style(seed):
    """The specimen tariff as a file. The same seed always gives the same style."""
    random = Random(seed)
    numbering = random.choice(list(NUMBERS))
    style = Style(
        word=random.choice(["Page", "Sheet", "Leaf", "PAGE"]),
        number_word=random.choice(["", "No. "]),
        revision=random.choice(ORDINALS + CARDINALS),
        label=random.choice(LABELS),
        cancels=random.choice(CANCELS),
        numbering=numbering,
        caption=random.choice(["", "Section {}", "Part {}", "Section No. {}"]) if numbering == "by section" else "",
        day=random.choice(DAYS),
        date_words=random.choice(DATE_WORDS),
        dates_at_top=random.random() < 0.25,
        label_by_carrier=random.random() < 0.25,
        authority=random.choice(AUTHORITIES),
        check_revision=random.choice([in_figures, in_words]),
        **random.choice(CHECK_SHEETS),
    )
    kind, is_bare = random.choice(["text", "pdf", "word"]), random.random() < 0.3
    return HouseStyleCase(style, kind, _written(pages(style), kind, is_bare, random))


def _written(printed, kind, is_bare, random):
    if kind == "word":
        return word_ways.a_section_each(printed, random.choice(WORD_BODIES))
    if kind == "pdf":
        font = random.choice(["Times-Roman", "Helvetica"])
        return as_pdf(printed, Press(font, 10, symbol="{}" if is_bare else "({})", justified=random.random() < 0.3))
    text = as_text(printed)
    return (re.sub(r"(?m)(?<=   )\(([A-Z])\)$", r"\1", text) if is_bare else text).encode()
