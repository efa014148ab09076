"""A tariff as of the date in the query string."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Self

from django import forms
from django.contrib import messages
from django.http import HttpRequest

from apps.looseleaf.edition import Edition
from apps.looseleaf.sheets import Sheet
from apps.screens.base.links import sheet_url
from apps.tariffs.cache import cached_record
from apps.tariffs.models import Tariff
from apps.tariffs.services import unconfirmed_revisions


@dataclass(frozen=True)
class TariffAsOf:
    """A tariff's edition on the date that the request asks for. The links that it makes keep that date."""

    tariff: Tariff
    edition: Edition
    as_of: date | None  # None: the latest edition, which is the one that is checked

    @classmethod
    def open(cls, request: HttpRequest, tariff: Tariff) -> Self:
        as_of = None
        try:
            as_of = forms.DateField(required=False).clean(request.GET.get("as_of"))
        except forms.ValidationError:
            messages.error(request, "That is not a date, so the latest sheets are shown. Write it like 2024-06-30.")
        record = cached_record(tariff)
        return cls(tariff, record.edition_on(as_of) if as_of else record.sheets_on(record.last_effective_date), as_of)

    @property
    def query(self) -> str:
        return f"?as_of={self.as_of}" if self.as_of else ""

    @cached_property
    def unconfirmed(self) -> list[int]:
        """The keys of the revisions whose numbers await confirming."""
        doubtful = unconfirmed_revisions(self.tariff).values_list("pk", flat=True)
        return cached_record(self.tariff).keep("unconfirmed", lambda: list(doubtful))

    @property
    def looks_ahead(self) -> bool:
        """Whether the latest edition holds sheets that are not in effect yet."""
        return not self.as_of and self.edition.as_of is not None and self.edition.as_of > self.tariff.commission.today()

    def url(self, sheet: Sheet, anchor: str | None = None) -> str:
        revision = sheet.key if sheet.left_in else None
        return sheet_url(self.tariff.pk, sheet.number, anchor, as_of=self.as_of, revision=revision)
