from datetime import timedelta

from apps.looseleaf.sheets import NumberSource
from apps.portfolio.models import IndexedRevision, Tenure
from apps.portfolio.services import unindexed
from apps.portfolio.tasks import catch_up_index
from apps.tariffs.editions import edition_on
from apps.tariffs.models import SheetRevision, Tariff
from apps.tariffs.services import cancel_tariff, confirm_sheet
from tests.builders import make_sheet
from tests.filings.office import day


def test_tenures_agree_with_the_edition_on_every_day_that_matters(office, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        first = office.file(office.draft("5", "Company", "Carrier"))
        office.then(first, "suspend", on=day(50), until=day(60))
        office.then(office.file(office.draft("6", "Company", "Carrier", effective=70)), "reject", on=day(80))
        cancel_tariff(office.tariff, on=day(100), docket="1", by=office.preparer)
    assert not unindexed(Tariff.objects.all()).exists()
    edges = {edge for tenure in Tenure.objects.all() for edge in (tenure.since, tenure.until) if edge}
    assert edges >= set(map(day, (45, 50, 60, 70, 80, 100)))
    for on in (edge + timedelta(offset) for edge in edges for offset in (-1, 0)):
        standing = {sheet.key for sheet in edition_on(office.tariff, on).sheets if sheet.on_record}
        assert set(Tenure.objects.filter(Tenure.covering(on)).values_list("indexed", flat=True)) == standing


def test_the_sweep_catches_up_and_reads_again_only_what_was_corrected(record, paralegal):
    record(make_sheet("1", number_source=NumberSource.INFERRED), make_sheet("2"))
    assert unindexed(Tariff.objects.all()).count() == 1
    catch_up_index()
    before = set(IndexedRevision.objects.values_list("pk", "seal"))
    confirm_sheet(page := SheetRevision.objects.get(sheet__number="1"), by=paralegal, number="3")
    catch_up_index()
    assert [key for key, _ in set(IndexedRevision.objects.values_list("pk", "seal")) - before] == [page.pk]
    assert Tenure.objects.count() == 2
