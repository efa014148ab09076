"""Detection of a tariff's house style from the labels of its sheets."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from apps.intake.reading.furniture.headers import CancelsClause, SheetLabel, cancels_another
from apps.intake.reading.furniture.terms import LabelTerm, TermKind
from apps.intake.reading.numbering.restarts import has_inner_pages
from apps.intake.reading.pagination.pages import PageFurniture
from apps.looseleaf.house_style import HouseStyle, LabelForm, RevisionStyle
from apps.looseleaf.sheets import Sheet

_REVISED = re.compile(r"(?:revised|revision|amended|rev\b\.?)", re.IGNORECASE)
_BEFORE_THE_SHEET_WORD = re.compile(r".*?(?=page|sheet|leaf|pg)", re.IGNORECASE)


def read_style(frames: Sequence[PageFurniture], sheets: Sequence[Sheet]) -> HouseStyle:
    """The house style, from the headers, or from the check sheet's wording where those were lost."""
    labels = [frame.label for frame in frames if frame.label]
    if has_inner_pages(labels):
        labels = list(map(_as_its_page, labels))
    listing = " ".join(sheet.body.plain for sheet in sheets if sheet.entries).casefold()
    rows = " ".join(
        line.plain for sheet in sheets if sheet.entries for line in sheet.body.lines if line.is_row
    ).casefold()
    styles = Counter(label.style for label in labels if label.style)
    if not styles:
        styles[RevisionStyle.FIGURES] = len(re.findall(r"\d(?:st|nd|rd|th)", listing))
        styles[RevisionStyle.WORDS] = len(re.findall(r"first|second|third|[a-z]{3}th\b", rows))
    named = [label for label in labels if label.sheet_word]
    style = HouseStyle(
        sheet_word=most_common(label.sheet_word for label in named) or ("Sheet" if "sheet" in rows else "Page"),
        number_word=most_common(label.number_word for label in labels if not label.number.is_title),
        revision_style=styles.most_common(1)[0][0],
        cancels_word=most_common(frame.cancels.verb for frame in frames if frame.cancels) or "Cancels",
        lettered_inserts=any(sheet.number.letter.isalpha() for sheet in sheets),
    )
    return replace(style, label_form=_label_form(style, labels, [frame.cancels for frame in frames if frame.cancels]))


def takes_new_numbers(frames: Sequence[PageFurniture]) -> bool:
    """Whether each revision has a sheet number of its own: the labels give no count, and cancel other numbers."""
    pairs = [(frame.label, frame.cancels) for frame in frames if frame.label and frame.cancels]
    return (
        2 * sum(not label.revision and cancels_another(label, cancels) for label, cancels in pairs) > len(pairs)
        and not any(frame.label and frame.label.revision for frame in frames)
        and any(label.revision is None for label, _ in pairs)
    )


def most_common(found: Iterable[str]) -> str:
    """The most common string, ignoring case. Of its spellings, one that is not all capitals."""
    spellings = Counter(found)
    totals: Counter[str] = Counter()
    for spelling, count in spellings.items():
        totals[spelling.casefold()] += count
    if not totals:
        return ""
    winner = totals.most_common(1)[0][0]
    return min((spelling for spelling in spellings if spelling.casefold() == winner), key=str.isupper)


def _as_its_page(label: SheetLabel) -> SheetLabel:
    """Under the caption "Sheet No. 11", the label that is revised is "Page 2"."""
    inner = label.inner_page
    return replace(label, sheet_word=inner.word, number_word=inner.number_word) if inner else label


def _label_form(style: HouseStyle, labels: Sequence[SheetLabel], clauses: Sequence[CancelsClause]) -> LabelForm:
    """Only what differs from the usual form of this style."""
    is_release = style.revision_style is RevisionStyle.RELEASE
    counted = [(label, term) for label in labels for term in label.terms if term.kind is TermKind.REVISION]
    revised = [(label, term) for label, term in counted if label.style is style.revision_style]
    originals = [(label, term) for label, term in counted if term.revision == 0 and not label.style]
    revision = most_common(_revision_template(term) for _, term in revised)
    label = most_common(_label_template(*pair) for pair in revised or originals)
    usual = "$sheet $revision" if is_release else "$revision $sheet"
    original_label = most_common(_label_template(*pair) for pair in originals) or label.replace(" of ", " ")
    with_revision = [clause for clause in clauses if clause.revision is not None]
    names_sheet = sum(any(term.kind is TermKind.SHEET for term in clause.terms) for clause in with_revision)
    return LabelForm(
        revision="" if revision in ("$count Revised", "Release $count") else revision,
        original="Original" if is_release and originals else "",
        label="" if label == usual else label,
        original_label="" if original_label == label else original_label,
        cancels="$verb $revision" if 2 * names_sheet < len(with_revision) else "",
    )


def _revision_template(term: LabelTerm) -> str:
    if term.text[-1].isdigit():
        return f"{' '.join(term.text.rstrip('0123456789').split()).title()} $count"
    word = _REVISED.search(term.text)
    return f"$count {word[0].title() if word else 'Revised'}"


def _label_template(label: SheetLabel, revision: LabelTerm) -> str:
    sheet = next(term for term in label.terms if term.number == label.number)
    if label.inner_page and label.inner_page.line == revision.line != sheet.line:
        sheet = label.inner_page
    if (sheet.line, sheet.start) < (revision.line, revision.start):
        return "$sheet $revision"
    link = _REVISED.split(revision.text)[-1].lower().replace("original", "Original") if revision.revision else ""
    agency = _BEFORE_THE_SHEET_WORD.match(sheet.text)
    return " ".join(
        f"$revision {'' if revision.text[-1].isdigit() else link} {agency[0] if agency else ''} $sheet".split()
    )
