"""One invented tariff, set in any house style. `pages` knows no file format, so every reader can be held to it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest

from apps.looseleaf.numbering.numerals import ordinal, ordinal_words
from apps.looseleaf.text.body import Body

CARRIER = "Larkspur Telephone Company, Inc."
DESIGNATION = "Idaho P.U.C. Tariff No. 4"
ISSUER = ("Director of Regulatory Affairs", "210 Canal Street", "Nampa, Idaho 83651")
FOUNDED = (date(2015, 3, 2), date(2015, 3, 12))
AMENDED = (date(2019, 10, 21), date(2019, 11, 1))

TITLE = f"""{CARRIER}
INTRASTATE TELECOMMUNICATIONS TARIFF
This tariff holds the rates and rules for service within the State of Idaho, and is on file with the Idaho Public \
Utilities Commission, where anyone may read it during office hours."""
SYMBOLS = """EXPLANATION OF SYMBOLS
These symbols stand in the right margin:
(D) To signify a discontinued rate or rule.
(I) To signify an increase in a rate.
(M) To signify material moved without change.
(N) To signify a new rate or rule.
(R) To signify a reduction in a rate.
(T) To signify a change in text only."""
DEFINITIONS = """SECTION 1 - DEFINITIONS
1.1 Terms
Customer - The person or firm that orders service from the Company and that answers for the payment of every \
charge made for it under Section 3.1 of this tariff.
Premises - The building or the part of a building at which the Customer takes service, with the land around it."""
RULES = """SECTION 2 - REGULATIONS
2.1 Undertaking
2.1.1 The Company carries calls between points in the state at all hours, so far as its facilities allow, and \
on the terms that are set forth in Section 2.2 and elsewhere in this tariff.
2.1.2 The Company may refuse an order from a person who owes it money for earlier service. [[T]]"""
DEPOSITS = """SECTION 2 - REGULATIONS (Cont'd.)
2.2 Deposits
(A) A deposit may be asked of a Customer who has no record of credit, and is held until twelve bills in a row \
have been paid on time.
(B) A deposit is no more than two months of estimated charges.
(C) A deposit earns interest.
(D) The deposit named in (A) above is returned when service ends."""
PAYMENT = """SECTION 2 - REGULATIONS (Cont'd.)
2.3 Payment
2.3.1 A bill is due thirty days after it is sent. A late charge of 1.5% a month is added to any sum that is \
still unpaid on that day and is not in dispute. [[N]]"""
RATES = """SECTION 3 - RATES
3.1 Calling Plans
Plan\tMonthly\tPer Minute
Meadow\t$4.95\t$0.089 [[I]]
Orchard\t$12.50\t$0.045 [[R]]
Summit\t$30.00\t$0.021
3.2 Returned Checks
A charge of $20.00 applies to each check that a bank returns unpaid."""
OPERATOR = """SECTION 3 - RATES (Cont'd.)
3.3 Directory Assistance
A charge of $1.25 applies to each call, whether or not the number is found, on top of the rates in Section 3.1."""

# The revision and text of each sheet after the contents.
MATTER = [(0, SYMBOLS), (0, DEFINITIONS), (1, RULES), (0, DEPOSITS), (0, PAYMENT), (21, RATES), (0, OPERATOR)]
CONTENTS = {1: "Section 1 - Definitions", 2: "Section 2 - Regulations", 5: "Section 3 - Rates"}
CHECK_SHEET_REVISION = 22
NUMBERS = {
    "decimal": ["3", "4", "5", "6", "6.1", "7", "8"],
    "lettered": ["3", "4", "5", "6", "6A", "7", "8"],
    "by section": ["3", "1-1", "2-1", "2-2", "2-2.1", "3-1", "3-2"],
    "thousandths": ["3", "4.000", "5.000", "5.010", "5.100", "6.005", "6.020"],
    "prefixed": ["3", "D-1.00", "R-1.00", "R-2.00", "R-2.01", "C-9.00", "C-10.00"],
    "doubled letters": ["3", "4", "4Y", "4Z", "4AA", "4BB", "5"],
}


def in_figures(revision):
    return f"{ordinal(revision)} Revised" if revision else "Original"


def in_words(revision):
    return f"{ordinal_words(revision)} Revised" if revision else "Original"


@dataclass(frozen=True)
class Style:
    word: str = "Page"
    revision: Callable[[int], str] = in_figures
    label: str = "{revision} {name}"
    number_word: str = ""
    cancels: str = "Cancels {label}"
    numbering: str = "decimal"  # a key of NUMBERS
    caption: str = ""  # "Section {}": the header names the section, and numbers the page within it
    authority: str = ""  # a line of the footer
    day: str = "{0:%B} {0.day}, {0.year}"
    date_words: tuple[str, str] = ("Issued:", "Effective:")
    dates_at_top: bool = False
    label_at_foot: bool = False
    label_by_carrier: bool = False
    check_heading: str = "CHECK SHEET"
    check_columns: tuple[str, ...] = ("Page", "Revision")
    check_entry: str = "{number}\t{revision}{star}"
    check_revision: Callable[[int], str] | None = None
    check_pairs: int = 1
    check_sheets: int = 1

    def name(self, number, revision):
        name = f"Title {self.word}" if number == "Title" else f"{self.word} {self.number_word}{number}"
        return self.label.format(revision=self.revision(revision), name=name)


@dataclass(frozen=True)
class Page:
    """What is printed. Header and footer are rows of a left and a right part."""

    number: str
    revision: int
    dates: tuple[date, date]
    text: str
    header: tuple[tuple[str, str], ...]
    footer: tuple[tuple[str, str], ...]

    @property
    def body(self):
        return Body.parse(self.text)


def pages(style=None):
    style = style or Style()
    checks = ["1", "1A" if style.numbering == "lettered" else "1.1"][: style.check_sheets]
    numbers = NUMBERS[style.numbering]
    contents = "\n".join(["TABLE OF CONTENTS", *(f"{title}\t{numbers[index]}" for index, title in CONTENTS.items())])
    sheets = {"Title": (0, TITLE), **dict.fromkeys(checks, (CHECK_SHEET_REVISION, "")), "2": (0, contents)}
    sheets |= dict(zip(numbers, MATTER, strict=True))
    amended = {number for number, (revision, text) in sheets.items() if revision or "[[N]]" in text}
    entries = [_entry(style, number, revision, number in amended) for number, (revision, _) in sheets.items()]
    for number, share in zip(checks, _shares(entries, len(checks)), strict=True):
        sheets[number] = (CHECK_SHEET_REVISION, _check_sheet(style, share))
    return [
        page(style, number, revision, text, AMENDED if number in amended else FOUNDED)
        for number, (revision, text) in sheets.items()
    ]


def page(style, number, revision, text, dates=FOUNDED):
    part, _, printed = number.rpartition("-") if style.caption else ("", "", number)
    labels = [style.caption.format(part)] * bool(part) + style.name(printed, revision).split("\n")
    if revision and style.cancels:
        cancelled = style.name(printed, revision - 1).replace("\n", " ")
        labels += style.cancels.format(label=cancelled, revision=style.revision(revision - 1)).split("\n")
    dated = tuple(f"{word} {style.day.format(day)}" for word, day in zip(style.date_words, dates, strict=True))
    right = [DESIGNATION] if style.label_at_foot else [DESIGNATION, *labels]
    header = list(zip_longest([CARRIER], right[1:] + right[:1] if style.label_by_carrier else right, fillvalue=""))
    footer = [(f"Issued by: {ISSUER[0]}", ""), *((line, "") for line in ISSUER[1:])]
    if style.dates_at_top:
        header.append(dated)
    else:
        footer.insert(0, dated)
    footer += [(style.authority, "")] * bool(style.authority)
    footer += [("", label) for label in labels if style.label_at_foot]
    return Page(number, revision, dates, text, tuple(header), tuple(footer))


def _entry(style, number, revision, starred):
    printed = (style.check_revision or style.revision)(revision)
    day = style.day.format((AMENDED if starred else FOUNDED)[1])
    return style.check_entry.format(number=number, revision=printed, star="*" * starred, day=day)


def _check_sheet(style, entries):
    rows = ["\t".join(filter(None, row)) for row in zip_longest(*_shares(entries, style.check_pairs))]
    opening = "The sheets listed below are in effect as of the date that each of them shows."
    columns = "\t".join(style.check_columns * style.check_pairs)
    return "\n".join([style.check_heading, opening, columns, *rows, "* Included in this filing."])


def _shares(items, count):
    size = -(-len(items) // count)
    return [items[start : start + size] for start in range(0, len(items), size)]
