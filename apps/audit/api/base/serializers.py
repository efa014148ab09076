"""The base serializers and fields of the API's responses."""

from datetime import UTC
from typing import Any

from rest_framework import serializers

from apps.looseleaf.sheets import NumberSource

NUMBER_SOURCES = [source.value for source in NumberSource]


class TimeField(serializers.DateTimeField):
    def __init__(self, **options: Any) -> None:
        super().__init__(default_timezone=UTC, **options)


class TextListField(serializers.ListField):
    child = serializers.CharField()


class ResponseSerializer(serializers.Serializer[Any]):
    """Part of a reply. Every field is always there, and what is not known is null."""


class TariffRowSerializer(ResponseSerializer):
    """A row that has a `tariff`."""

    id = serializers.IntegerField()
    tariff = serializers.CharField(source="tariff.slug")
    carrier = serializers.CharField(source="tariff.carrier.name")
    commission = serializers.CharField(source="tariff.commission.code")
