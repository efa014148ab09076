"""Two colleagues and a tariff, for tests that take filings through their whole life."""

from datetime import date, timedelta

from apps.accounts.models import Carrier
from apps.filings import services
from apps.filings.composing import composition_of
from apps.integrity.rules import check
from apps.integrity.services import check_now
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.tariffs.editions import edition_on
from apps.tariffs.models import Tariff

ISSUED = date(2100, 3, 1)


def day(offset):
    return ISSUED + timedelta(offset)


class Office:
    def __init__(self, tariff, preparer, reviewer):
        self.key, self.preparer, self.reviewer = tariff.pk, preparer, reviewer

    @property
    def tariff(self):
        return Tariff.objects.get(pk=self.key)

    def open(self, effective=45, issued=0):
        return services.open_filing(
            self.tariff, by=self.preparer, title="A change", issued=day(issued), effective=day(effective)
        )

    def change(self, filing, number, old, new):
        text = services.working_text(filing, number)
        assert old in text
        services.revise_sheet(filing, number, text.replace(old, new), by=self.preparer)
        return filing

    def draft(self, number, old, new, effective=45):
        return self.change(self.open(effective), number, old, new)

    def approve(self, filing):
        services.advance(filing, "submit", by=self.preparer)
        return services.advance(filing, "approve", by=self.reviewer)

    def file(self, filing):
        return self.then(self.approve(filing), "file", on=filing.issued)

    def then(self, filing, action, **details):
        return services.advance(filing, action, by=self.preparer, **details)

    def sheet(self, number, offset):
        return edition_on(self.tariff, day(offset)).by_number.get(SheetNumber.parse(number))

    def faults(self, offset):
        report = check(edition_on(self.tariff, day(offset)))
        assert not report.crashed
        return {(finding.rule, finding.subject) for finding in report.findings}

    def open_findings(self):
        assert check_now(self.tariff, by=self.preparer).state == "done"
        return set(self.tariff.findings.filter(state="open").values_list("rule", "subject"))

    def found(self, filing, **wanted):
        assert services.check_now(filing, by=self.preparer).state == "done"
        return list(filing.findings.filter(**wanted).values_list("rule", "subject", "severity"))


def drafted(filing):
    return {str(sheet.number): sheet for sheet in composition_of(filing).sheets}


def starred(sheet):
    return [str(entry.sheet) for entry in sheet.entries if entry.in_filing]


def new_owner():
    details = {"officer_title": "General Counsel", "address": "1 Harbor Street"}
    return Carrier.objects.get_or_create(name="Eelgrass Networks, Inc.", defaults=details)[0]
