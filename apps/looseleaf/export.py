"""The JSON form of an edition, which the commands and the API share."""

from typing import Any

from apps.looseleaf.edition import Edition
from apps.looseleaf.sheets import CheckSheetEntry, Sheet


def edition_json(edition: Edition) -> dict[str, Any]:
    ending = edition.ending
    return {
        "commission": edition.commission,
        "carrier": edition.carrier or None,
        "designation": edition.designation or None,
        "as_of": edition.as_of and edition.as_of.isoformat(),
        "ended": ending and {"how": ending.kind, "on": ending.on.isoformat(), "docket": ending.docket or None},
        **edition.gaps.as_json(),
        "legend": sorted(edition.legend),
        "check_sheet": [entry_json(entry) for entry in edition.check_sheet],
        "sheets": [sheet_json(edition, sheet) for sheet in edition.sheets],
        "references": [
            {
                "kind": reference.kind.value,
                "text": reference.text,
                "target": reference.target,
                "status": reference.status.value,
                "sheet": str(reference.sheet.number),
            }
            for reference in edition.references
        ],
    }


def entry_json(entry: CheckSheetEntry) -> dict[str, Any]:
    return {"sheet": str(entry.sheet), "revision": entry.revision, "in_filing": entry.in_filing}


def sheet_json(edition: Edition, sheet: Sheet) -> dict[str, Any]:
    return {
        "number": str(sheet.number),
        "printed_number": None if sheet.inferred else edition.style.printed_number(sheet.number),
        "part": edition.style.part(sheet.number),
        "revision": sheet.revision,
        "cancels": sheet.cancels,
        "number_source": sheet.number_source.value,
        "issued": sheet.issued and sheet.issued.isoformat(),
        "effective": sheet.effective and sheet.effective.isoformat(),
        "issuer": sheet.issuer or None,
        "sections": [str(number) for number in edition.outline.starting_on(sheet)],
        "symbols": list(sheet.symbols),
        "stamps": list(sheet.stamps),
        "left_in": sheet.left_in,
        "on_record": sheet.on_record,
        "text": sheet.text if sheet.on_record else None,
        "last_known": sheet.last_known,
    }
