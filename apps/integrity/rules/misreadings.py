"""The collapse of many findings of one rule into one, since on a file just read they suggest a misreading."""

from collections.abc import Iterator, Sequence

from apps.integrity.rules.base import Finding, NotChecked, Result
from apps.looseleaf.edition import Edition

_MANY = 10  # subjects
_SHARE_OF_SHEETS = 0.1  # a long tariff may well have ten wrong entries on its check sheet
_MAX_NAMED = 40
# Each rule that a misreading can set off, and what would then have been misread.
_MISREAD = {
    "check-sheet-revision": "the check sheet or the headers",
    "check-sheet-unlisted": "the check sheet",
    "check-sheet-absent": "the check sheet or the sheet numbers",
    "check-sheet-duplicate": "the check sheet",
    "sheet-duplicate": "the sheet numbers",
    "revision-sequence": "the headers",
    "date-order": "the dates",
    "reference-missing": "the section or sheet numbers",
    "numbering-gap": "the section numbers",
    "numbering-duplicate": "the section numbers",
    "contents-missing": "the table of contents or the section numbers",
    "contents-sheet": "the table of contents or the sheet numbers",
    "contents-title": "the table of contents",
}


def as_one_doubt(rule_id: str, results: Sequence[Result], edition: Edition) -> Iterator[Result]:
    """The rule's results, with the suspect findings replaced by one if they are many."""
    suspects = [each for each in results if isinstance(each, Finding) and _is_as_read(each)]
    subjects = list(dict.fromkeys(finding.subject for finding in suspects))
    is_about_sheets = rule_id.startswith(("check-sheet", "sheet", "revision"))
    many = max(_MANY, _SHARE_OF_SHEETS * len(edition.sheets) * is_about_sheets)
    count = len(suspects) if all(finding.doubt for finding in suspects) and not is_about_sheets else len(subjects)
    if rule_id not in _MISREAD or count < many:
        yield from results
        return
    replaced, first = set(map(id, suspects)), suspects[0]
    yield from (each for each in results if id(each) not in replaced)
    named = ", ".join(subjects[:_MAX_NAMED]) + (" and others" if subjects[_MAX_NAMED:] else "")
    message = f"The same fault appears {len(suspects):,} times, for {named}. For example: {first.message} {first.doubt}"
    doubt = f"So many alike suggest that {_MISREAD[rule_id]} may have been misread. Compare with the filed copy first."
    yield Finding("", first.sheet, message.strip(), first.quote, first.offset, doubt)
    yield NotChecked(f"{_MISREAD[rule_id].capitalize()} may have been misread, and could not be checked one by one.")


def _is_as_read(finding: Finding) -> bool:
    return finding.sheet is not None and bool(finding.sheet.furniture) and not finding.sheet.issuance
