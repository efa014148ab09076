"""An edition as a table, with one row for each sheet."""

from apps.audit.tables import Table
from apps.looseleaf.edition import Edition
from apps.looseleaf.export import edition_json

COLUMNS = (
    *("number", "label", "revision", "cancels", "number_source", "issued", "effective", "issuer"),
    *("sections", "symbols", "stamps", "left_in", "on_record", "text"),
)


def edition_table(edition: Edition) -> Table:
    rows = (
        row | {"label": edition.label(sheet), "issued": sheet.issued, "effective": sheet.effective}
        for sheet, row in zip(edition.sheets, edition_json(edition)["sheets"], strict=True)
    )
    return Table("Sheets", COLUMNS, rows)
