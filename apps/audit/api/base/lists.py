"""The base view of the API's lists, which gives a page in JSON or the whole list as CSV or Excel."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from operator import attrgetter
from typing import Any, ClassVar

from django.db.models import Q, QuerySet
from django.http.response import HttpResponseBase
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from apps.accounts.eventlog.hashing import json_value
from apps.audit.api.base import since
from apps.audit.api.base.parameters import NO_CURSOR, USUAL_PAGE, CursorPosition, ListParams, Params
from apps.audit.api.base.views import ReadOnlyView, SerializerClass, column_names
from apps.audit.exports.tables import ExportTable

NEXT_SINCE = "Next-Since"

_BATCH = 500

Keys = tuple[str, ...]


class ListView(ReadOnlyView):
    """In order of keys that are together unique and never change, so that no write can drop a row or repeat one."""

    params_serializer: ClassVar[type[Params]] = ListParams
    response_serializer: ClassVar[SerializerClass]  # of one row
    page_serializer: ClassVar[SerializerClass | None] = None  # of `page_facts`
    title: ClassVar[str]
    keys: ClassVar[tuple[str, ...]] = ("pk",)
    usual_page: ClassVar[int] = USUAL_PAGE

    def rows(self) -> QuerySet[Any]:
        """Every row that the user may see."""
        raise NotImplementedError

    def changed_after(self, moment: datetime) -> Q:
        raise NotImplementedError

    def settled_until(self) -> datetime:
        """A time such that every change not yet committed will count as after it."""
        return since.last_event_time()

    def narrowed(self, rows: QuerySet[Any], filters: dict[str, Any]) -> QuerySet[Any]:
        return rows.filter(**filters)

    def in_order(self, rows: QuerySet[Any]) -> QuerySet[Any]:
        return rows.order_by(*self.keys)

    def fetched(self, chosen: QuerySet[Any]) -> QuerySet[Any]:
        return self.rows().filter(pk__in=chosen)

    def complete(self, batch: Sequence[Any]) -> None:
        """Add to these rows whatever a join cannot fetch."""

    def page_facts(self) -> dict[str, Any]:
        """What each page says of the whole list."""
        return {}

    def get(self, request: Request) -> HttpResponseBase:
        paging: dict[str, Any] = {
            name: self.params.pop(name) for name in ("cursor", "page_size") if name in self.params
        }
        if paging and self.form != "json":
            raise ValidationError({name: ["Only JSON is paged. A file holds the whole list."] for name in paging})
        # Taken before any row is read.
        start = paging.get("cursor") or CursorPosition((), json_value(self.settled_until()).replace("+00:00", "Z"))
        if len(start.after) not in (0, len(self.keys)):
            raise ValidationError({"cursor": [NO_CURSOR]})
        moment = self.params.pop("since", None)
        rows = self.narrowed(self.rows(), self.params).filter(self.changed_after(moment) if moment else Q())
        if self.form == "json":
            response = self._page(rows, start, paging.get("page_size", self.usual_page))
        else:
            response = self.file(
                ExportTable(self.title, column_names(self.response_serializer()), self._every(rows)), self.title.lower()
            )
        response[NEXT_SINCE] = start.next_since
        return response

    def _page(self, rows: QuerySet[Any], start: CursorPosition, size: int) -> HttpResponseBase:
        results, last = self._batch(rows, start.after, size)
        address = self.request.build_absolute_uri()
        following = replace_query_param(address, "cursor", str(start._replace(after=last))) if last else None
        page = {"next": following, "next_since": start.next_since, **self.page_facts(), "results": results}
        return self.json(page, ignoring=[following, start.next_since])

    def _every(self, rows: QuerySet[Any]) -> Iterator[dict[str, Any]]:
        after: Keys | None = ()
        while after is not None:
            results, after = self._batch(rows, after, _BATCH)
            yield from results

    def _batch(self, rows: QuerySet[Any], after: Keys, size: int) -> tuple[list[dict[str, Any]], Keys | None]:
        """The rows after these keys and, if there are more, the keys of the last."""
        # Chosen by their keys alone, so that the database sorts narrow rows.
        chosen = self.in_order(rows.filter(self._beyond(after))).values("pk")[: size + 1]
        found = list(self.fetched(chosen).order_by(*self.keys))
        self.complete(batch := found[:size])
        serializer = self.response_serializer(context={"request": self.request})
        last = self._keys_of(batch[-1]) if len(found) > size else None
        return [serializer.to_representation(row) for row in batch], last

    def _keys_of(self, row: Any) -> Keys:
        return tuple(str(attrgetter(key.replace("__", "."))(row)) for key in self.keys)

    def _beyond(self, after: Keys) -> Q:
        """One condition for each key, so that the database can pass over a sheet without looking at its rates."""
        beyond, ahead = Q(), Q()
        for name, value in zip(self.keys, after, strict=False):
            past = ahead | Q((f"{name}__gt", value))
            beyond &= past if name == self.keys[-1] else ahead | Q((f"{name}__gte", value))
            ahead = past
        return beyond
