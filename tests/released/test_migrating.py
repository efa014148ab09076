"""The migration that derives what release 0.1 did not keep, on rows made as that release made them."""

from importlib import import_module

from django.apps import apps

from apps.filings import services
from apps.filings.services import review
from apps.tariffs.editions import edition_on
from apps.tariffs.services import issue, save_legend
from tests.filings.office import Office, day

migration = import_module("apps.filings.migrations.0006_copies_and_legends_of_release_0_1")


def test_a_legend_that_a_filing_wrote_is_taken_back_and_a_correction_by_hand_stays(office, monkeypatch):
    def issue_as_then(issuance, edition, *, by):
        save_legend(issuance.tariff, edition.legend, by=by)
        return issue(issuance, edition, by=by)

    legend = edition_on(office.tariff, day(0)).legend | {"Q": "By hand"}
    save_legend(office.tariff, legend, by=office.preparer)
    monkeypatch.setattr(review, "issue", issue_as_then)
    office.file(office.draft("3", "(C) Changed regulation", "(S) Reissued matter"))
    assert "S" in edition_on(office.tariff, day(0)).legend
    migration.restore_legends(apps, None)
    assert edition_on(office.tariff, day(44)).legend == legend
    assert edition_on(office.tariff, day(45)).legend.keys() ^ legend.keys() == {"C", "S"}


def test_a_replacement_that_was_open_follows_the_old_tariff(office):
    filing = services.replace_tariff(
        office.tariff, by=office.preparer, carrier=office.tariff.carrier, designation="No. 2"
    )
    new = Office(filing.tariff, office.preparer, office.reviewer)
    new.change(filing, "10", "8%", "9%")
    filing.tariff.copied_sheets.all().delete()
    migration.note_copied_sheets(apps, None)
    office.file(office.draft("10", "$20.00", "$25.00"))
    services.refresh_if_stale(filing, by=office.preparer)
    assert all(text in services.working_text(filing, "10") for text in ("9%", "$25.00"))
    assert not filing.sheets.exclude(conflicts=[]).exists()
