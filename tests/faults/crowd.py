"""Twenty people on one tariff, in four processes.

Each adds a line to a draft that they all share, and takes a filing of their own from draft to filed. Two people change
each sheet, so the later one's draft must be merged with what the earlier one filed.
"""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing, suppress

from django.contrib.auth.models import User
from django.db import connection

from apps.filings import services
from apps.filings.models import Filing
from apps.tariffs.editions import edition_on
from apps.tariffs.models import SheetRevision
from tests.filings.office import Office, day
from tests.support.processes import PATIENCE

PEOPLE, PROCESSES = 20, 4
SHEETS, SHARED = PEOPLE // 2, "11"
TEXTS = [
    *(f"Plan {n} is offered.\n\nBills are monthly.\n\nPlan {n + SHEETS} is offered." for n in range(SHEETS)),
    "These notes apply.",
]

_forking = multiprocessing.get_context("fork")
_together = _forking.Barrier(PEOPLE, timeout=PATIENCE)


def work(office):
    """What is on record at the end."""
    first = office.open()
    listing = services.add_check_sheet(first, by=office.preparer).number
    office.file(first)
    shared = office.open()
    people = [(n, office.key, shared.pk) for n in range(PEOPLE)]
    connection.close()
    with ProcessPoolExecutor(PROCESSES, _forking) as pool:
        list(pool.map(_in_threads, [people[n::PROCESSES] for n in range(PROCESSES)]))
    office.file(shared)
    revisions, edition = {}, edition_on(office.tariff, day(100))
    for row in SheetRevision.objects.filter(sheet__tariff=office.key).select_related("sheet").order_by("pk"):
        revisions.setdefault(row.sheet.number, []).append([row.revision, row.cancels])
    return {
        "text": "\n".join(sheet.body.plain for sheet in edition.sheets),
        "revisions": revisions,
        "check sheet": listing,
        "listed": {str(entry.sheet): entry.revision for entry in office.sheet(listing, 100).entries},
        "faults": sorted(office.faults(100)),
    }


def _in_threads(people):
    with ThreadPoolExecutor(len(people)) as pool:
        list(pool.map(lambda person: _one_person(*person), people))


def _one_person(n, tariff, shared):
    with closing(connection):
        _together.wait()
        user = User.objects.create_superuser(f"preparer-{n}")
        office = Office(Filing.objects.get(pk=shared).tariff, user, User.objects.get(username="reviewer"))
        number = str(n % SHEETS + 1)
        filing = office.draft(number, f"Plan {n} is offered.", f"Plan {n} is offered by day.")
        _add_note(Filing.objects.get(pk=shared), n, user)
        try:
            office.file(filing)
        except services.Refused:  # as it should be, if the other change to this sheet was filed first
            if not SheetRevision.objects.filter(sheet__tariff=tariff, sheet__number=number, revision=1).exists():
                raise
            services.refresh_if_stale(filing, by=user)  # as opening its page does, which sends it back to draft
            office.file(filing)


def _add_note(filing, n, user):
    for _ in range(PEOPLE):  # each refusal means that someone else has got theirs in
        with suppress(services.Overwritten):
            text = services.working_text(filing, SHARED)
            return services.revise_sheet(filing, SHARED, f"{text}\n\nNote {n} applies.", by=user, started_from=text)
    raise AssertionError("A save was refused, though nobody else had saved.")
