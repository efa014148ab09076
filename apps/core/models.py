"""The base model of immutable rows, which are written once and which the application cannot alter."""

from typing import Any, ClassVar, NoReturn, Self

from django.db import models

from apps.looseleaf.refusal import Refused

ON_RECORD = "What is on record cannot be changed or deleted."


class ImmutableQuerySet(models.QuerySet[Any]):
    def update(self, **changes: Any) -> NoReturn:
        raise Refused(ON_RECORD)

    def delete(self) -> NoReturn:
        raise Refused(ON_RECORD)


class ImmutableModel(models.Model):
    """A row that is written once."""

    objects: ClassVar[models.Manager[Self]] = ImmutableQuerySet.as_manager()

    class Meta:
        abstract = True
        base_manager_name = "objects"

    def save(self, *args: Any, **options: Any) -> None:
        if self.pk:
            raise Refused(ON_RECORD)
        super().save(*args, **options)

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise Refused(ON_RECORD)
