"""Random drafts, filings and outcomes, against a model that knows only numbers and days."""

from dataclasses import dataclass, field
from math import inf

import pytest
from django.db import transaction
from hypothesis import HealthCheck, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from apps.filings import services
from apps.integrity.rules import check
from apps.tariffs.editions import TariffRecord
from apps.tariffs.models import SheetRevision
from tests.filings.office import day

pytestmark = pytest.mark.full

ANCHORS = {"5": "one month", "6": "twelve bills", "8": "ten days", "10": "each check"}
DAYS = (0, 30, 40, 50, 60, 70, 200)


@dataclass
class Filed:
    filing: object
    effective: int
    revisions: dict
    suspended: range = range(0)
    rejected: float = inf

    def in_force(self, offset):
        return self.effective <= offset < self.rejected and offset not in self.suspended


@dataclass
class Model:
    imported: dict
    filed: list = field(default_factory=list)

    def revisions_on(self, offset):
        standing = dict(self.imported)
        for each in self.filed:
            standing |= each.revisions if each.in_force(offset) else {}
        return standing

    def next_revision(self, number):
        return max([self.imported.get(number, -1), *(each.revisions.get(number, -1) for each in self.filed)]) + 1

    @property
    def orderly(self):
        days = [each.effective for each in self.filed]
        return days == sorted(days) and not any(each.suspended or each.rejected < inf for each in self.filed)


class Filings(RuleBasedStateMachine):
    def __init__(self, office, tally):
        super().__init__()
        self.savepoint = transaction.savepoint()
        self.office, self.tally, self.drafts, self.edits, self.texts = office, tally, [], 0, {}
        self.model = Model({str(sheet.number): sheet.revision for sheet in self.edition(0).sheets})

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    def edition(self, offset):
        return TariffRecord(self.office.tariff).edition_on(day(offset))

    @rule(number=st.sampled_from(list(ANCHORS)), effective=st.sampled_from([30, 40, 40, 50]), insert=st.booleans())
    def draft(self, number, effective, insert):
        self.edits += 1
        filing = self.office.draft(number, ANCHORS[number], f"{ANCHORS[number]} {'q' * self.edits}", effective)
        if insert:
            services.insert_sheet(filing, number, f"A note of {'y' * self.edits}.", by=self.office.preparer)
        self.drafts.append((filing, effective))

    @precondition(lambda self: self.drafts)
    @rule(choice=st.integers(0, 9))
    def file(self, choice):
        filing, effective = self.drafts.pop(choice % len(self.drafts))
        services.refresh_if_stale(filing, by=self.office.preparer)
        for row in filing.sheets.exclude(conflicts=[]):
            services.revise_sheet(filing, row.number, row.source, by=self.office.preparer)
        if not self.model.orderly or any(each.effective > effective for each in self.model.filed):
            services.check_now(filing, by=self.office.preparer)
            for error in services.blocking_errors(filing):
                services.waive(filing, error.identity, "To be corrected.", by=self.office.preparer)
        self.office.file(filing)
        revisions = dict(filing.issuance.revisions.values_list("sheet__number", "revision"))
        assert revisions == {number: self.model.next_revision(number) for number in revisions}
        self.model.filed.append(Filed(filing, effective, revisions))
        self.tally["orderly" if self.model.orderly else "upset"] += len(self.model.filed) > 1

    @precondition(lambda self: any(each.filing.state == "filed" for each in self.model.filed))
    @rule(choice=st.integers(0, 9), on=st.sampled_from([5, 45]), until=st.sampled_from([None, 60, 70]))
    def fail(self, choice, on, until):
        untouched = [each for each in self.model.filed if each.filing.state == "filed"]
        each = untouched[choice % len(untouched)]
        if until:
            self.office.then(each.filing, "suspend", on=day(on), until=day(until))
            each.suspended = range(on, until)
        else:
            self.office.then(each.filing, "reject", on=day(on))
            each.rejected = on

    @invariant()
    def one_revision_of_each_sheet_is_in_effect(self):
        record = TariffRecord(self.office.tariff)
        for offset in DAYS:
            edition = record.edition_on(day(offset))
            standing = sorted((str(sheet.number), sheet.revision) for sheet in edition.sheets)
            assert standing == sorted(self.model.revisions_on(offset).items())
            if self.model.orderly:
                report = check(edition, only=("check-sheet-", "symbol-", "revision-"))
                assert (report.findings, report.crashed) == ((), {})

    @invariant()
    def filed_text_never_changes(self):
        texts = dict(SheetRevision.objects.values_list("pk", "text"))
        assert texts.items() >= self.texts.items()
        self.texts = texts


def test_the_record_agrees_with_a_simple_model(office):
    tally = {"orderly": 0, "upset": 0}
    bounds = settings(
        derandomize=True,
        max_examples=20,
        stateful_step_count=12,
        deadline=None,
        database=None,
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(seed(3)(lambda: Filings(office, tally)), settings=bounds)
    assert min(tally.values()) > 0, "The runs never filed twice, in order and out of it."
