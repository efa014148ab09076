"""An auditor's program."""

import csv
from io import BytesIO, StringIO

from django.test import Client
from openpyxl import load_workbook

from apps.accounts.services.tokens import issue_token
from apps.filings import services

API = "/api/v1/"
LISTS = ["commissions/", "tariffs/", "revisions/", "filings/", "findings/", "events/", "events/chain/"]


class Reader:
    def __init__(self, user):
        self.user = user
        self.token, self.secret = issue_token(user, by=user)
        self.client = Client(headers={"Authorization": f"Bearer {self.secret}"})

    def get(self, route, headers=None, **query):
        return self.client.get(API + route, {name.rstrip("_"): value for name, value in query.items()}, headers=headers)

    def json(self, route, **query):
        response = self.get(route, **query)
        assert response.status_code == 200, response.content
        return response.json()

    def pages(self, route, **query):
        yield (page := self.json(route, **query))
        while page["next"]:
            yield (page := self.client.get(page["next"]).json())

    def rows(self, route, **query):
        return [row for page in self.pages(route, **query) for row in page["results"]]

    def file(self, route, **query):
        response = self.get(route, **query)
        assert response.status_code == 200, response.content
        return b"".join(response.streaming_content)


def csv_rows(data):
    return list(csv.DictReader(StringIO(data.decode(), newline="")))


def excel_rows(data, worksheet=0):
    heading, *rows = load_workbook(BytesIO(data)).worksheets[worksheet].values
    return [dict(zip(heading, row, strict=True)) for row in rows]


def reword(office, effective=45):
    """A draft that adds a sentence to one sheet."""
    filing = office.open(effective)
    text = f"{services.working_text(filing, '6')}\n\nBills are sent on day {effective}."
    services.revise_sheet(filing, "6", text, by=office.preparer)
    return filing
