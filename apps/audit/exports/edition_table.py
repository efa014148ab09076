"""An edition as a table, with one row for each sheet."""

from apps.audit.exports.tables import ExportTable
from apps.looseleaf.edition import Edition
from apps.looseleaf.export import sheet_json

COLUMNS = (
    *("number", "label", "revision", "cancels", "number_source", "issued", "effective", "issuer"),
    *("sections", "symbols", "stamps", "left_in", "on_record", "text", "last_known"),
)


def edition_table(edition: Edition) -> ExportTable:
    rows = (
        sheet_json(edition, sheet)
        | {"label": edition.label(sheet), "issued": sheet.issued, "effective": sheet.effective}
        for sheet in edition.sheets
    )
    return ExportTable("Sheets", COLUMNS, rows)
