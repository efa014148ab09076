import pytest
from django.db import IntegrityError, transaction
from django.db.models import ProtectedError

from apps.accounts.services import save_carrier
from apps.looseleaf.numbering.sheet_numbers import TITLE
from apps.looseleaf.refusal import Refused
from apps.looseleaf.sheets import CheckSheetEntry as Entry
from apps.tariffs import services
from apps.tariffs.editions import latest_edition
from apps.tariffs.models import ChangeSymbol, CheckSheetEntry, Sheet, SheetRevision, Tariff
from tests.builders import make_sheet


def version(tariff):
    return Tariff.objects.get(pk=tariff.pk).version


def test_every_row_has_history_that_names_the_user(record, paralegal):
    record(make_sheet(entries=(Entry(TITLE, 0),)), legend={"N": "New"})
    for model in (Tariff, ChangeSymbol, Sheet, SheetRevision, CheckSheetEntry):
        assert model.history.get().history_user == paralegal


def test_sheets_sort_in_binding_order(record):
    numbers = ["Title", "2", "14", "14A", "14.9", "14.10", "100", "2-1"]
    tariff = record(*map(make_sheet, reversed(numbers)))
    assert [sheet.number for sheet in tariff.sheets.all()] == numbers


def test_short_names_are_made_unique(record):
    assert [record().slug, record().slug] == ["ri-example-telephone-company", "ri-example-telephone-company-2"]


@pytest.mark.parametrize(
    ("sheets", "slug", "message"),
    [
        ([], "taken", "already has the short name"),
        ([], "a b/c", "Short name: "),
        ([make_sheet(), make_sheet()], None, "Original Page 1 is there 2 times"),
        ([make_sheet(on_record=False)], None, "without the text"),
    ],
)
def test_what_cannot_be_recorded_leaves_nothing(record, sheets, slug, message):
    record(slug="taken")
    with pytest.raises(Refused, match=message):
        record(*sheets, slug=slug)
    assert (Tariff.objects.count(), SheetRevision.objects.count()) == (1, 1)


@pytest.mark.parametrize(
    "attempt",
    [
        lambda revision: revision.save(),
        lambda revision: revision.delete(),
        lambda revision: SheetRevision.objects.update(text="altered"),
        lambda revision: SheetRevision.objects.bulk_update([revision], ["text"]),
        lambda revision: SheetRevision.objects.all().delete(),
        lambda revision: revision.sheet.revisions.update(text="altered"),
        lambda revision: revision.sheet.delete(),
        lambda revision: Tariff.objects.all().delete(),
        lambda revision: revision.sheet.tariff.carrier.delete(),
    ],
)
def test_a_revision_cannot_be_changed_or_deleted(record, attempt):
    record(make_sheet(text="as filed"))
    revision = SheetRevision.objects.get()
    revision.text = "altered"
    with pytest.raises((Refused, ProtectedError)), transaction.atomic():
        attempt(revision)
    assert SheetRevision.objects.get().text == "as filed"


def test_the_database_holds_one_standing_text_for_a_revision(record):
    record(make_sheet(), make_sheet(left_in=True))
    with pytest.raises(IntegrityError):
        SheetRevision.objects.update(left_in=False)


def test_marking_a_page_cancelled_takes_it_out_but_keeps_it(record, paralegal):
    tariff = record(make_sheet(text="new", revision=1), make_sheet(text="old", left_in=True))
    new, old = SheetRevision.objects.order_by("pk")
    services.mark_cancelled(old, by=paralegal)
    assert [sheet.text for sheet in latest_edition(tariff).sheets] == ["new"]
    assert (version(tariff), old.history.latest().history_user) == (2, paralegal)
    with pytest.raises(Refused, match="already marked"):
        services.mark_cancelled(old, by=paralegal)
    with pytest.raises(Refused, match="Only a new revision"):
        services.mark_cancelled(new, by=paralegal)


def test_saving_details_from_an_old_copy_undoes_nothing_else(record, paralegal):
    tariff = record()
    old_copy = Tariff.objects.get()
    services.save_legend(tariff, {"N": "New"}, by=paralegal)
    services.archive(tariff, by=paralegal)
    old_copy.designation = "Tariff No. 2"
    services.save_tariff(old_copy, by=paralegal)
    stored = Tariff.objects.get()
    assert (stored.designation, stored.version, stored.archived_on) == ("Tariff No. 2", 3, tariff.archived_on)
    assert SheetRevision.objects.get().designation == "Tariff No. 1"


def test_saving_what_is_already_so_is_no_change(record, paralegal):
    tariff = record(legend={"N": "New"})
    services.save_tariff(tariff, by=paralegal)
    services.save_legend(tariff, {"N": "New"}, by=paralegal)
    save_carrier(tariff.carrier, by=paralegal)
    assert (version(tariff), tariff.history.count()) == (1, 1)


def test_the_legend_is_replaced_whole_or_not_at_all(record, paralegal):
    tariff = record(legend={"D": "Deleted", "N": "New"})
    services.save_legend(tariff, {"C": "Changed", "N": "New rate"}, by=paralegal)
    with pytest.raises(Refused, match="capital letters"):
        services.save_legend(tariff, {"T": "Text", "?": "Doubt"}, by=paralegal)
    assert latest_edition(tariff).legend == {"C": "Changed", "N": "New rate"}
    assert ChangeSymbol.history.get(history_type="-").history_user == paralegal


def test_renaming_a_carrier_changes_its_tariffs_but_not_their_sheets(record, paralegal):
    tariff = record()
    tariff.carrier.name = "Successor Telephone"
    save_carrier(tariff.carrier, by=paralegal)
    assert (version(tariff), SheetRevision.objects.get().carrier_name) == (2, "Example Telephone Company")


def test_samples_are_archived_in_one_action_and_can_be_restored(record, paralegal):
    own, sample, _ = record(), record(is_sample=True), record(is_sample=True)
    assert (services.archive_samples(by=paralegal), services.archive_samples(by=paralegal)) == (2, 0)
    with pytest.raises(Refused, match="already archived"):
        services.archive(sample, by=paralegal)
    services.restore(sample, by=paralegal)
    assert set(Tariff.objects.filter(archived_on=None)) == {own, sample}
    with pytest.raises(Refused, match="not archived"):
        services.restore(own, by=paralegal)
