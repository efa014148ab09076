"""The Passage model, which is what search finds."""

from collections.abc import Iterator

from django.db import models

from apps.looseleaf.edition import Edition
from apps.looseleaf.search.passages import passages_of
from apps.looseleaf.sheets import Sheet
from apps.portfolio.models.index import IndexedRevision, SearchableModel


class Passage(SearchableModel):
    """What search finds: one section's lines on one sheet."""

    indexed = models.ForeignKey(IndexedRevision, models.CASCADE, related_name="passages")
    first_line = models.PositiveIntegerField()
    last_line = models.PositiveIntegerField()
    section = models.TextField(blank=True)
    title = models.TextField(blank=True)
    repeats = models.BooleanField(help_text="It is only running headings or contents.")
    terms = models.TextField()
    places = models.JSONField(help_text="Where its paragraphs start, and where it cites others.")

    def __str__(self) -> str:
        return f"Passage at line {self.first_line}"


def read_passages(edition: Edition, sheet: Sheet) -> Iterator[Passage]:
    for stretch in passages_of(edition, sheet):
        read = stretch._asdict()
        lines = read.pop("lines")
        yield Passage(first_line=lines[0], last_line=lines[-1], **read | {"indexed_id": sheet.key})
