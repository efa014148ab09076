"""Fields that several shapes share."""

from datetime import UTC
from typing import Any

from rest_framework import serializers

from apps.looseleaf.sheets import NumberSource

NUMBER_SOURCES = [source.value for source in NumberSource]


class Time(serializers.DateTimeField):
    def __init__(self, **options: Any) -> None:
        super().__init__(default_timezone=UTC, **options)


class Texts(serializers.ListField):
    child = serializers.CharField()


class Shape(serializers.Serializer[Any]):
    """Part of a reply. Every field is always there, and what is not known is null."""


class OfTariff(Shape):
    """A row that has a `tariff`."""

    id = serializers.IntegerField()
    tariff = serializers.CharField(source="tariff.slug")
    carrier = serializers.CharField(source="tariff.carrier.name")
    commission = serializers.CharField(source="tariff.commission.code")
