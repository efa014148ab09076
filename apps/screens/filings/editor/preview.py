"""The editor's preview: unsaved text as the sheet that it would make, with its changes and symbols."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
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
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import Sheet
from apps.looseleaf.text.body import normalize_text
from apps.looseleaf.text.word_diff import DiffText, diff_in_brief
from apps.printing.blocks import lay_out
from apps.printing.html import sheet_html
from apps.printing.pdf import Fit, fit
from apps.printing.redline import lay_out_redline

_ANSWERS = {"raises": ChangeKind.INCREASE, "lowers": ChangeKind.REDUCTION}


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


def fingerprint(text: str) -> str:
    return sha256(normalize_text(text).encode()).hexdigest()


def preview_of(filing: Filing, number: SheetNumber, text: str) -> Preview:
    if not text.strip():
        return Preview()
    try:
        composition = services.preview(filing, number, text)
    except Refused as refusal:
        return Preview(notices=[str(refusal)])
    edition, marked = composition.edition, composition.marked.get(number)
    sheet = edition.by_number[number]
    changes = [(change, *diff_in_brief(change.old, change.new)) for change in marked.changes] if marked else None
    page = lay_out(edition, sheet)
    fitted = fit(page)
    return Preview(
        paper=sheet_html(page),
        overflows=fitted.overflow is not None and not is_check_sheet(sheet),
        redline=sheet_html(lay_out_redline(edition, sheet, sheet.previous)),
        notices=[*_misprints(sheet, fitted), *_notices(edition, sheet)],
        changes=changes,
        legend=_legend(edition),
        seen=fingerprint(text),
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
        letters = [*change.symbols, *SymbolLookup(composition.edition.legend).of([_ANSWERS[button]])]
    return with_override(normalize_text(text), marked, change.line, letters)


def _legend(edition: Edition) -> list[tuple[str, str]]:
    """A tariff that defines no symbols is offered the customary ones."""
    return sorted(
        edition.legend.items() or ((SymbolLookup({}).of([each])[0], each.capitalize()) for each in ChangeKind)
    )


def _notices(edition: Edition, sheet: Sheet) -> list[str]:
    if is_check_sheet(sheet):
        return ["The list on the check sheet is kept up to date for you. Change only the words around it."]
    return [f"({letter}) is not in this tariff’s legend." for letter in sheet.symbols if letter not in edition.legend]


def _misprints(sheet: Sheet, fitted: Fit) -> Iterator[str]:
    """From the very layout that the PDF is drawn with."""

    def place(line: int) -> str:
        return f"“{shorten(sheet.body.texts[line], 60, placeholder='…')}”" if line >= 0 else "the header or footer"

    if fitted.overflow is not None:
        yield f"This does not fit on one page. There is no room from {place(fitted.overflow)} on."
    for character, line in fitted.missing:
        yield f"The font has no “{character}”, in {place(line)}, so it will print as a mark."
