"""Query parameter serializers. One declaration validates a parameter, documents it and, by its `source`, filters."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db.models import Q
from django.http import QueryDict
from rest_framework import serializers
from rest_framework.exceptions import ValidationError

from apps.accounts.access import carriers_for
from apps.accounts.models import Carrier
from apps.commissions.models import Commission
from apps.looseleaf.dates import iso_day
from apps.tariffs.access import tariffs_for

USUAL_PAGE = 100
LARGEST_PAGE = 1000
NO_CURSOR = 'This is not a cursor of this list. Follow the address in "next" as it is given.'


class Params(serializers.Serializer[Any]):
    """Every parameter is optional unless `needed` names it, and an empty one counts as not given."""

    needed: tuple[str, ...] = ()

    def get_fields(self) -> dict[str, Any]:
        fields = {name.rstrip("_"): field for name, field in super().get_fields().items()}  # "from" is a keyword
        for name, field in fields.items():
            field.required = name in self.needed
        return fields

    def to_internal_value(self, data: QueryDict) -> Any:
        known = ", ".join(self.fields) or "none"
        faults = {name: ["Give this only once."] for name in data if len(data.getlist(name)) > 1}
        faults |= {name: [f"No such parameter. This route takes: {known}."] for name in data if name not in self.fields}
        if faults:
            raise ValidationError(faults)
        given = {name: str(typed) for name, typed in data.items() if typed}
        asked = super().to_internal_value(given)
        if "to" in given and given.get("from", "") > given["to"]:
            raise ValidationError({"to": ['This must not be before "from".']})
        return asked


class DayParam(serializers.DateField):
    def to_internal_value(self, value: Any) -> date:
        if day := iso_day(value):
            return day
        raise ValidationError("Give a real date, written like 2024-06-30.")


class DayStartParam(DayParam):
    """A day in UTC, as the bound of a time."""

    at = time.min

    def to_internal_value(self, value: Any) -> datetime:
        return datetime.combine(super().to_internal_value(value), self.at, UTC)


class DayEndParam(DayStartParam):
    at = time.max


class ParsedParam(serializers.CharField):
    """A parameter whose text `read` turns into a value."""

    def run_validation(self, data: Any = serializers.empty) -> Any:
        return self.read(super().run_validation(data))

    def read(self, typed: str) -> Any:
        raise NotImplementedError


class TimeParam(ParsedParam):
    def read(self, typed: str) -> datetime:
        with suppress(ValueError, OverflowError):
            moment = datetime.fromisoformat(typed)
            return moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
        raise ValidationError("Give a date or a time, like 2024-06-30 or 2024-06-30T17:00:00Z. Write a + as %2B.")


class CursorPosition(NamedTuple):
    """Where a page of a list ends, which a cursor encodes."""

    after: tuple[str, ...]  # the keys of the last row given, if any
    next_since: str  # as of the first page, since a row behind the cursor may change meanwhile

    def __str__(self) -> str:
        return f"{'.'.join(self.after)}_{self.next_since}"


class CursorParam(ParsedParam):
    def read(self, typed: str) -> CursorPosition:
        if found := re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]{1,40}){0,3})_([-0-9T:.]{26}Z)", typed):
            return CursorPosition(tuple(found[1].split(".")), found[2])
        raise ValidationError(NO_CURSOR)


def carrier_named(typed: str, user: User) -> Carrier | None:
    named = Q(pk=typed) if re.fullmatch("[0-9]{1,18}", typed) else Q(name__iexact=typed)
    return carriers_for(user).filter(named).first()


# A misspelled name is refused, since an empty list would pass for an answer. Another carrier's is refused alike.
class CarrierParam(ParsedParam):
    def __init__(self, **options: Any) -> None:
        super().__init__(help_text="The carrier's name, or its `carrier_id`.", **options)

    def read(self, typed: str) -> Any:
        return _found(carrier_named(typed, self.context["user"]), "carrier of yours")


class TariffParam(ParsedParam):
    def __init__(self, **options: Any) -> None:
        super().__init__(help_text="The tariff's `slug`.", **options)

    def read(self, typed: str) -> Any:
        return _found(tariffs_for(self.context["user"]).filter(slug=typed).first(), "tariff of yours")


class CommissionParam(ParsedParam):
    def __init__(self, **options: Any) -> None:
        super().__init__(help_text="The state's two letters, like RI.", **options)

    def read(self, typed: str) -> Any:
        return _found(Commission.objects.filter(code=typed.upper()).first(), "commission")


def _found(row: Any, what: str) -> Any:
    if row is None:
        raise ValidationError(f"No {what} has this name.")
    return row.pk


def page_size_field(usual: int) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=LARGEST_PAGE, help_text=f"By default, {usual}.")


class TableParams(Params):
    format = serializers.ChoiceField(["json", "csv", "xlsx"], help_text="By default, as the Accept header asks.")


class ListParams(TableParams):
    since = TimeParam(
        help_text="Only rows added or changed after this date or time. Pass the last pull's `next_since`."
    )
    cursor = CursorParam(help_text="Comes in `next`.")
    page_size = page_size_field(USUAL_PAGE)


class AsOfParams(TableParams):
    as_of = DayParam(help_text="Past or future. By default, today at the commission.")


class PeriodParams(Params):
    needed = ("from",)

    from_ = DayParam(help_text="The earlier date.")
    to = DayParam(help_text="The later date. By default, today at the commission.")
