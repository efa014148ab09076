"""The pages that make a new edition of a large tariff: a preview, a save, and the first page after a change."""

import gc
from collections.abc import Callable
from functools import partial
from itertools import count

from django.db import connections, transaction

from benchmarks.measure import Targets, forget
from benchmarks.screens.visiting import Cost, Visitor, compare, medians

SHARE_OF_A_COLD_READ = 0.2


class Clerk:
    """Works on one tariff and its draft."""

    def __init__(self, visitor: Visitor, slug: str | None) -> None:
        from benchmarks.consultancy import edited_sheet, first_draft

        connections["default"] = visitor.connection
        self.visitor, self.draft, self.turns = visitor, first_draft(slug), count(1)
        numbers = list(self.draft.tariff.sheets.values_list("number", flat=True))
        self.last, self.middle = edited_sheet(self.draft.tariff), numbers[len(numbers) // 2]

    def types(self, button: str, *, midway: bool = False) -> Cost:
        """A new paragraph, which may move the numbering of the sheets that follow."""
        from apps.filings.services import working_text

        number = self.middle if midway else self.last
        stored = working_text(self.draft, number)
        text = f"{stored}\n\n(a) This is try {next(self.turns)}."
        address = f"/admin/filings/filing/{self.draft.pk}/sheets/{number}/edit/"
        cost = self.visitor.visit(address, text=text, started_from=stored, **{button: "1"})
        if cost.status != (302 if button == "save" else 200):
            raise SystemExit(f"{address} answered {cost.status} to {button}.")
        return cost

    def opens_a_sheet_cold(self) -> Cost:
        forget()
        return self.visitor.visit(f"/admin/tariffs/tariff/{self.draft.tariff_id}/sheets/{self.last}/")

    def saves_and_opens_the_draft(self) -> Cost:
        self.types("save")
        return self.visitor.visit(f"/admin/filings/filing/{self.draft.pk}/")

    def files_and_opens(self, page: str) -> Cost:
        """The page was open before, so only the tariff's new version is missing from the cache."""
        from django.contrib.auth.models import User

        from benchmarks.consultancy import file_a_change

        address = f"/admin/tariffs/tariff/{self.draft.tariff_id}/{page.format(sheet=self.last)}"
        self.visitor.visit(address)
        file_a_change(self.draft.tariff, User.objects.get(username="superuser"))
        gc.collect()  # what the filing left is not this page's
        return self.visitor.visit(address)


WORK: dict[str, Callable[[Clerk], Cost]] = {
    "a preview": partial(Clerk.types, button="live"),
    "a preview midway": partial(Clerk.types, button="live", midway=True),
    "saving a sheet": partial(Clerk.types, button="save"),
    "the draft after a save": Clerk.saves_and_opens_the_draft,
    "the tariff after a filing": partial(Clerk.files_and_opens, page=""),
    "a sheet after a filing": partial(Clerk.files_and_opens, page="sheets/{sheet}/"),
    "the check sheet after a filing": partial(Clerk.files_and_opens, page="check-sheet/"),
}


def while_changing(small: Visitor, large: Visitor, rounds: int, targets: Targets) -> None:
    """At 500 sheets each is held to a sample's time, and at 5,000 to a share of a read with empty caches."""
    from benchmarks.consultancy import LARGEST, LONG
    from tariffsite.serving.warmup import warm_up

    clerks = Clerk(small, None), Clerk(large, LONG), Clerk(large, LARGEST)
    (cold,) = medians([[clerks[-1].opens_a_sheet_cold()] for _ in range(3)])
    warm_up()
    for name, work in WORK.items():
        sample, long, largest = medians([[_undone(work, clerk) for clerk in clerks] for _ in range(rounds)])
        compare(f"500 sheets, {name}", targets, sample, long)
        times = f"{largest.seconds * 1000:.0f} ms over a cold read's {cold.seconds * 1000:.0f} ms"
        targets.at_most(f"5,000 sheets, {name}, {times}", largest.seconds / cold.seconds, SHARE_OF_A_COLD_READ)


def _undone(work: Callable[[Clerk], Cost], clerk: Clerk) -> Cost:
    """So that every turn, and every later run, starts from the same record."""
    connections["default"] = clerk.visitor.connection
    with transaction.atomic():
        cost = work(clerk)
        transaction.set_rollback(True)
    return cost
