"""Several people press "File" at once, on a real server of each kind."""

import pytest

pytestmark = pytest.mark.full

SCRIPT = """
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier
from django.db import connection
from apps.filings.services import advance, open_filing, revise_sheet, working_text

preparer, reviewer = User.objects.get(username="admin"), User.objects.create_superuser("reviewer")
tariff, issued = Tariff.objects.get(commission__code="RI"), date(2100, 3, 1)
filings = []
for number in "5 6 8 9".split():
    filing = open_filing(tariff, by=preparer, title=number, issued=issued)
    revise_sheet(filing, number, working_text(filing, number) + "\\n\\nNote " + number + " applies.", by=preparer)
    filings.append(advance(advance(filing, "submit", by=preparer), "approve", by=reviewer))
together = Barrier(len(filings))

def file(filing):
    together.wait()
    try:
        advance(filing, "file", by=preparer, on=issued)
    finally:
        connection.close()

with ThreadPoolExecutor(len(filings)) as pool:
    list(pool.map(file, filings))
listings = SheetRevision.objects.filter(sheet__tariff=tariff, sheet__number="1").order_by("pk")
print(list(listings.values_list("revision", "cancels")))
"""


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_nobody_gets_the_same_revision_number(request, start_site, database):
    environment = {"DATABASE_URL": request.getfixturevalue("postgres_url")} if database == "postgresql" else {}
    site = start_site("--samples", **environment)
    assert site.shell(SCRIPT) == "[(3, 2), (4, 3), (5, 4), (6, 5), (7, 6)]"
