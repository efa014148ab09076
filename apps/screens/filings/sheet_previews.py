"""The rows and rendered sheets that a filing's page shows."""

from dataclasses import dataclass

from django.utils.safestring import SafeString

from apps.filings.models import DraftFinding, Filing
from apps.looseleaf.edition import Edition
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.looseleaf.sheets import Sheet
from apps.printing.blocks import lay_out
from apps.printing.html import sheet_html
from apps.printing.redline import lay_out_redline
from apps.screens.base.filing_status import filing_url
from apps.screens.base.sheet_links import quoted_span

PER_PAGE = 10


@dataclass(frozen=True, slots=True)
class FilingSheetRow:
    """One sheet in the list on a filing's page."""

    sheet: Sheet
    label: str
    cancels: str
    automatic: bool
    in_conflict: bool
    url: str


def sheet_rows(filing: Filing, edition: Edition, *, clean: bool) -> list[FilingSheetRow]:
    """The filing's sheets. Those that staff wrote come first, since the rest follow from them."""
    rows = {row.sheet_number: row for row in filing.sheets.only("filing", "number", "automatic", "conflicts")}
    automatic = {number for number, row in rows.items() if row.automatic and not filing.whole_tariff}
    sheets = sorted((sheet for sheet in edition.sheets if sheet.drafted), key=lambda sheet: sheet.number in automatic)
    view = {"view": "clean"} if clean else {}
    return [
        FilingSheetRow(
            sheet,
            edition.label(sheet),
            "" if sheet.cancels is None else edition.style.revision(sheet.cancels),
            automatic=sheet.number in automatic,
            in_conflict=bool(filing.is_open and sheet.number in rows and rows[sheet.number].conflicts),
            url=filing_url(filing, f"sheet-{sheet.number}", p=str(index // PER_PAGE + 1), **view),
        )
        for index, sheet in enumerate(sheets)
    ]


def sheet_preview(edition: Edition, sheet: Sheet, *, clean: bool, against: Sheet | None = None) -> SafeString:
    """The sheet as it prints, or its redline: against the revision that it cancels, unless another text is given."""
    return sheet_html(lay_out(edition, sheet) if clean else lay_out_redline(edition, sheet, against or sheet.previous))


def finding_preview(finding: DraftFinding, edition: Edition) -> tuple[str, SafeString] | None:
    """The label and rendering of the sheet that a finding is on, which need not be in the filing."""
    number = SheetNumber.read(finding.sheet_number)
    sheet = edition.by_number.get(number) if number else None
    if sheet is None:
        return None
    return edition.label(sheet), sheet_html(lay_out(edition, sheet), marked=quoted_span(finding, sheet))
