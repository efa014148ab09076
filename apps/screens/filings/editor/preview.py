"""The editor's preview: unsaved text as the sheet that it would make, with its changes and symbols."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from textwrap import shorten

from django.http import QueryDict

from apps.filings import services
from apps.filings.models import Filing
from apps.looseleaf.changes import ChangeKind, MarkedChange, with_override
from apps.looseleaf.changes.symbol_lookup import SymbolLookup
from apps.looseleaf.drafting import is_check_sheet
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.outline.habits import first_markers, open_markers
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import Body, normalize_text
from apps.looseleaf.text.word_diff import DiffText, diff_in_brief
from apps.printing.blocks import SheetLayout, lay_out
from apps.printing.captions import issued_by
from apps.printing.editable.looks import looks_of
from apps.printing.editable.nodes import Json
from apps.printing.html import sheet_html
from apps.printing.pdf.sheets import Fit, SheetPages
from apps.printing.redline import lay_out_redline

_ANSWERS = {"raises": ChangeKind.INCREASE, "lowers": ChangeKind.REDUCTION, "neither": ChangeKind.TEXT}


@dataclass(frozen=True)
class Preview:
    """What the editor shows beside the text: the sheet, its redline, its changes and any warnings."""

    paper: str = ""
    redline: str = ""
    notices: Sequence[str] = ()  # about the sheet as a whole
    changes: Sequence[tuple[MarkedChange, list[DiffText], list[DiffText]]] | None = None  # None: it takes no symbols
    legend: Sequence[tuple[str, str]] = ()
    overflows: bool = False
    seen: str = ""  # the text that the changes' line numbers belong to
    errors: Sequence[str] = ()  # what would stop the filing
    page: SheetLayout | None = None  # for its header and footer
    looks: Json = field(default_factory=dict)  # of the text on the page
    edition: Edition | None = None

    @property
    def issuer(self) -> Sequence[str]:
        return issued_by(self.page.issuer) if self.page else ()


def fingerprint(text: str) -> str:
    return sha256(normalize_text(text).encode()).hexdigest()


def preview_of(filing: Filing, number: SheetNumber, text: str) -> Preview:
    if not text.strip():
        begun = preview_of(filing, number, "…")
        return Preview(page=begun.page, looks=begun.looks | {"lines": [], "takenOut": ""}, edition=begun.edition)
    try:
        composition = services.preview(filing, number, text)
    except Refused as refusal:
        return Preview(notices=[str(refusal)])
    edition, marked = composition.edition, composition.marked.get(number)
    sheet = edition.by_number[number]
    changes = [(change, *diff_in_brief(change.old, change.new)) for change in marked.changes] if marked else None
    page = lay_out(edition, sheet)
    fitted = (pages := SheetPages(page)).fit
    numbering = {"firstMarkers": first_markers(edition.outline), "openMarkers": open_markers(edition.outline, sheet)}
    return Preview(
        paper=sheet_html(page),
        overflows=fitted.overflow is not None and not is_check_sheet(sheet),
        redline=sheet_html(lay_out_redline(edition, sheet, sheet.previous)),
        notices=[*_misprints(sheet, fitted), *_notices(edition, sheet)],
        changes=changes,
        legend=_legend(edition),
        seen=fingerprint(text),
        errors=[
            f"The table that begins {_place(sheet, line)} is too wide for the page, even in small type. "
            "Split it, or take columns out: it cannot be filed like this."
            for line in fitted.too_wide
        ],
        page=page,
        looks=looks_of(edition, sheet, pages, Body.parse(normalize_text(text))) | numbering,
        edition=edition,
    )


def with_chosen_symbols(filing: Filing, number: SheetNumber, text: str, posted: QueryDict) -> str:
    """The text after a button in the list of changes was pressed, if one was. Each button's value is its line."""
    button = next((name for name in ("override", "propose", *_ANSWERS) if name in posted), None)
    if button is None:
        return text
    composition = services.preview(filing, number, text)
    marked = composition.marked.get(number)
    change = next((each for each in marked.changes if str(each.line) == posted[button]), None) if marked else None
    if marked is None or change is None or posted.get("seen") != fingerprint(text):
        raise Refused("The text has changed since that list was made. Choose the symbol again.")
    letters = posted.getlist(f"letters-{change.line}") if button == "override" else []
    if button in _ANSWERS:
        letters = [*change.symbols, *SymbolLookup(composition.edition.legend).of({*change.kinds, _ANSWERS[button]})]
    return with_override(normalize_text(text), marked, change.line, letters)


def _legend(edition: Edition) -> list[tuple[str, str]]:
    """A tariff that defines no symbols is offered the customary ones."""
    return sorted(
        edition.legend.items() or ((SymbolLookup({}).of([each])[0], each.capitalize()) for each in ChangeKind)
    )


def _notices(edition: Edition, sheet: Sheet) -> list[str]:
    if is_check_sheet(sheet):
        return ["The list on the check sheet is kept up to date for you. Change only the words around it."]
    undefined = (letter for letter in sheet.symbols if letter not in edition.legend)
    return [
        *(f"({letter}) is not in this tariff’s legend." for letter in undefined),
        *_numbers_used_twice(edition, sheet),
    ]


def _numbers_used_twice(edition: Edition, sheet: Sheet) -> Iterator[str]:
    """Only a number that the draft brings in, and that is printed in full: a list may start again at A."""
    starts = [
        each for each in edition.outline.paragraphs if each.in_full and not (each.continued or each.sheet.left_in)
    ]
    on_file = set(sheet.previous.body.texts if sheet.previous else ())
    for start in (each for each in starts if each.sheet is sheet and sheet.body.texts[each.line] not in on_file):
        other = next((each for each in starts if each.number == start.number and each is not start), None)
        if other and len(start.number) > 1:
            yield (
                f"{start.number} is also used on {edition.name(other.sheet)}. To make room for it, and have "
                "references follow, use “Renumber or move a section”."
            )


def _misprints(sheet: Sheet, fitted: Fit) -> Iterator[str]:
    """From the very layout that the PDF is drawn with."""
    if fitted.overflow is not None:
        yield f"This does not fit on one page. There is no room from {_place(sheet, fitted.overflow)} on."
    for character, line in fitted.missing:
        yield f"The font has no “{character}”, in {_place(sheet, line)}, so it will print as a mark."


def _place(sheet: Sheet, line: int) -> str:
    return f"“{shorten(sheet.body.texts[line], 60, placeholder='…')}”" if line >= 0 else "the header or footer"
