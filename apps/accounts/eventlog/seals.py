"""Seals: hashes of rows, kept in the event log so that a change made outside the application shows."""

from collections.abc import Iterable, Iterator, Sequence
from hashlib import sha256
from operator import attrgetter
from typing import Any, ClassVar, Self

from django.db import models

from apps.accounts.eventlog.hashing import digest_of
from apps.accounts.models import Seal
from apps.core.db import in_batches
from apps.looseleaf.refusal import Refused


class SealedModel(models.Model):
    """A row whose `sealed_fields` are hashed into the event that writes it. What they are is a stored format."""

    seal_kind: ClassVar[str]
    # Stored hashes rest on these. A field added to the model later must stay out, or come under a new kind.
    sealed_fields: ClassVar[tuple[str, ...]]

    class Meta:
        abstract = True

    @classmethod
    def sealed_rows(cls) -> models.QuerySet[Self]:
        """Every row that must have a seal, with whatever its content needs."""
        return cls._default_manager.all()

    def sealed_content(self) -> dict[str, Any]:
        return {name: attrgetter(name)(self) for name in self.sealed_fields}

    def seal(self) -> Seal:
        return Seal(kind=self.seal_kind, key=self.pk, label=str(self), sha256=digest_of(self.sealed_content()))


def seals_of(rows: Iterable[SealedModel]) -> list[Seal]:
    """The seals of these rows, computed from them as stored, which is how they will be verified."""
    return [row.seal() for batch in _stored(rows) for row in batch]


def removal_seal(row: SealedModel) -> Seal:
    seal = row.seal()
    seal.sha256 = ""
    return seal


def file_seal(name: str, data: bytes) -> Seal:
    """The seal of a file that is handed out and not stored."""
    return Seal(kind="file", label=name, sha256=sha256(data).hexdigest())


def text_seal(label: str, sheet: str, text: str) -> Seal:
    """The seal of a sheet's text at one moment, such as a draft when it was approved."""
    return Seal(kind="text", label=label, sheet=sheet, sha256=sha256(text.encode()).hexdigest())


def latest_seals(kind: str, keys: Iterable[int]) -> dict[int | None, Seal]:
    return {seal.key: seal for seal in Seal.objects.filter(kind=kind, key__in=list(keys))}


def refuse_if_altered(rows: Iterable[SealedModel]) -> None:
    """Refuse if a row no longer matches its seal. Call it before an update, whose new seal would hide that."""
    for batch in _stored(rows):
        sealed = latest_seals(batch[0].seal_kind, (row.pk for row in batch))
        for row in batch:
            if row.pk not in sealed or sealed[row.pk].sha256 != digest_of(row.sealed_content()):
                raise Refused(f"{row} was altered outside this application. Tell your administrator.")


def _stored(rows: Iterable[SealedModel]) -> Iterator[Sequence[SealedModel]]:
    keys: dict[type[SealedModel], list[int]] = {}
    for row in rows:
        keys.setdefault(type(row), []).append(row.pk)
    for model, its in keys.items():
        for some in in_batches(its):
            if batch := list(model.sealed_rows().filter(pk__in=some).order_by("pk")):
                yield batch
