"""Asking for an address as someone, and noting all that they could learn or change by it."""

import re
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from urllib.parse import urlencode
from zipfile import ZipFile, is_zipfile

from django.apps import apps
from django.contrib.messages import get_messages
from django.db import connection, transaction
from django.test import Client

from tests.support.screens import client_for

_WRITE = re.compile(r'(?:INSERT (?:OR \w+ )?INTO|UPDATE|DELETE FROM) "(\w+)"')
# Anyone's visit may write these. The chain's head and seals only follow an event, which is looked at itself.
_BOOKKEEPING = ("django_session", "axes_", "accounts_chainhead", "accounts_seal")
_OWNERS = {"accounts_token": "user", "audit_export": "requested_by", "otp_totp_totpdevice": "user"}


@dataclass(frozen=True)
class Reply:
    status: int
    location: str
    told: str  # headers, messages and body, with any archive unpacked
    changed: list  # the tables in which something changed that is not the visitor's own


class Visitor:
    """Holds both a session and a token. Each visit is undone, so every one meets the same record."""

    def __init__(self, world, who):
        self.user = world.people[who]
        self.client = client_for(self.user) if self.user else Client()
        self.client.raise_request_exception = False
        self.cookies = {name: cookie.value for name, cookie in self.client.cookies.items()}
        self.headers = {"Authorization": f"Bearer {world.tokens[who]}"} if self.user else {}

    def visit(self, method, address, data):
        self.client.cookies.clear()
        self.client.cookies.load(self.cookies)
        sent = {"query_params": data} if method == "GET" else {"data": urlencode(data)}
        with transaction.atomic():
            with tables_written() as tables:
                response = self.client.generic(
                    method, address, content_type="application/x-www-form-urlencoded", headers=self.headers, **sent
                )
                body = response.getvalue()
            after = {table: self._not_own(table) for table in tables if not table.startswith(_BOOKKEEPING)}
            transaction.set_rollback(True)
        changed = [table for table, rows in after.items() if rows != self._not_own(table)]
        told = [str(response.headers), *map(str, get_messages(response.wsgi_request)), _unpacked(body)]
        return Reply(response.status_code, response.get("Location", ""), " ".join(told), changed)

    def _not_own(self, table):
        model = next(model for model in apps.get_models(include_auto_created=True) if model._meta.db_table == table)
        rows = model._base_manager.order_by("pk")
        if self.user and table in _OWNERS:
            rows = rows.exclude(**{_OWNERS[table]: self.user})
        elif self.user and table == "accounts_event":
            rows = rows.exclude(by=self.user, kind__in=["account", "export"])
        return list(rows.values())


@contextmanager
def tables_written():
    tables = set()

    def note(execute, sql, *args):
        tables.update(_WRITE.findall(sql))
        return execute(sql, *args)

    with connection.execute_wrapper(note):
        yield tables


def _unpacked(data):
    if not data.startswith(b"PK") or not is_zipfile(BytesIO(data)):
        return data.decode(errors="replace")
    with ZipFile(BytesIO(data)) as archive:
        return " ".join(f"{name} {_unpacked(archive.read(name))}" for name in archive.namelist())
