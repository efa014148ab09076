"""Services that change what a draft's package holds: its parts, reasons, exhibit and enclosures."""

from collections.abc import Collection, Mapping
from hashlib import sha256

from django.contrib.auth.models import User
from django.core.files.base import File
from django.db import transaction

from apps.accounts.eventlog import events
from apps.accounts.eventlog.seals import file_seal
from apps.accounts.models import EventKind
from apps.core import history
from apps.core.storage import display_name, store_file
from apps.filings.composing import compose, sources_of
from apps.filings.models import Enclosure, Filing
from apps.filings.package.contents import PackageContents
from apps.filings.package.exhibit import EDITABLE
from apps.filings.package.parts import usual_parts
from apps.filings.services.recompute import editing
from apps.looseleaf.refusal import Refused

MAX_ENCLOSED = 50 * 2**20  # bytes, in all
MAX_ENCLOSURES = 30
MAX_CELL_LENGTH = 1000


def choose_parts(filing: Filing, parts: Collection[str], *, by: User) -> None:
    """Say which of the optional parts the package has. Only a departure from the usual is stored."""
    with editing(filing, by=by):
        usual = usual_parts(filing)
        if unknown := set(parts) - usual.keys():
            raise Refused(f'This package cannot have a part "{min(unknown)}". Choose from {", ".join(usual)}.')
        filing.package_parts = {part.value: part in parts for part in usual if (part in parts) != usual[part]}


def save_reasons(filing: Filing, reasons: Mapping[str, str], *, by: User) -> None:
    """Reword the letter's reason for some sheets, by number. An empty one goes back to being derived."""
    with editing(filing, by=by) as baseline:
        contents = PackageContents(filing, compose(baseline, sources_of(filing)))
        derived = {str(reason.sheet.number): reason.derived for reason in contents.reasons}
        if unknown := reasons.keys() - derived.keys():
            raise Refused(f"Sheet {min(unknown)} is no longer in this filing.")
        typed = {number: {"text": _cell(text), "derived": derived[number]} for number, text in reasons.items()}
        filing.reasons = {
            number: own
            for number, own in (filing.reasons | typed).items()
            if number in derived and own["text"] not in ("", derived[number])
        }


def save_exhibit(filing: Filing, edits: Mapping[str, Mapping[str, object]], *, by: User) -> None:
    """Set some rows of the rate exhibit, by key: any of their `EDITABLE` cells, and `dropped`."""
    with editing(filing, by=by) as baseline:
        rows = {row.key: row for row in PackageContents(filing, compose(baseline, sources_of(filing))).derived_rows}
        if edits.keys() - rows.keys():
            raise Refused("The rates have changed since the exhibit was opened. Look it over again.")
        stored = {key: cells for key, cells in filing.exhibit_edits.items() if key in rows}
        for key, cells in edits.items():
            typed = {name: _cell(str(cells[name])) for name in EDITABLE if name in cells}
            wanted = typed | {"dropped": bool(cells.get("dropped"))}
            stored[key] = {name: value for name, value in wanted.items() if value != getattr(rows[key], name)}
        filing.exhibit_edits = {key: cells for key, cells in stored.items() if cells}


def enclose(filing: Filing, file: "File[bytes]", *, by: User, kind: str, title: str = "") -> Enclosure:
    """Add an exhibit, an affidavit or a proof of notice to the package."""
    name = display_name(file.name)
    with editing(filing, by=by):
        sizes = [paper.size for paper in filing.enclosures.all()]
        if not file.size:
            raise Refused(f"{name} is empty.")
        if sum(sizes) + file.size > MAX_ENCLOSED or len(sizes) >= MAX_ENCLOSURES:
            limit = f"{MAX_ENCLOSURES} enclosures, of {MAX_ENCLOSED >> 20} MB in all"
            raise Refused(f"{name} was not added: a package can have {limit}.")
        data, title = b"".join(file.chunks()), _cell(title) or name.rsplit(".", 1)[0][:200] or name
        paper = Enclosure(filing=filing, kind=kind, title=title, name=name, size=len(data), file="unsaved")
        paper.sha256 = sha256(data).hexdigest()
        history.validate(paper)
        store_file(paper.file, data, name)
        paper.save()
        events.log(EventKind.DRAFT, f"Enclosed “{paper}”", by=by, about=filing, seals=[file_seal(name, data)])
    return paper


def remove_enclosure(paper: Enclosure, *, by: User) -> None:
    with editing(paper.filing, by=by):
        events.log(EventKind.DRAFT, f"Took out the enclosure “{paper}”", by=by, about=paper.filing)
        Enclosure.objects.filter(pk=paper.pk).delete()
        transaction.on_commit(lambda: paper.file.delete(save=False))


def _cell(text: str) -> str:
    if len(text) > MAX_CELL_LENGTH:
        raise Refused(f"A reason, or a cell of the exhibit, can be at most {MAX_CELL_LENGTH:,} characters long.")
    return " ".join(text.replace("\0", "").split())
