import re
from datetime import UTC, date, datetime, time

import pytest
from django.core.management.sql import emit_post_migrate_signal
from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import given
from hypothesis import strategies as st

from apps.looseleaf.search.queries import SearchQuery
from apps.looseleaf.search.terms import stem, tokens
from apps.portfolio.index import full_text
from apps.portfolio.index.full_text import match_query
from apps.portfolio.index.search import search
from apps.portfolio.models import IndexedRevision, IndexState, Passage
from apps.portfolio.rates.register import rates_on
from apps.portfolio.services import reindex
from apps.tariffs.models import Tariff
from tests.builders import make_sheet
from tests.filings.office import day
from tests.support.screens import address, link, marked, words

SHEETS = [
    "SECTION 2 - RULES\n\n2.1 Deposits\n\nDeposits are refunded under Section 2.5.3 and 2.5.5(A) within 20 days.\n\n"
    "2.2 Late Payment\n\nInterest is 1.5% a month, and a check returned twice costs $200. See Section 2.5.30.",
    "2.5.3 Returned Checks\n\nA returned check costs $20.00 at the café.\n\n"
    "2.5.5 Usage\n\nA. Each minute costs $0.0076.\n\nB. Calls near the border are rated as in (A) above.\n\n"
    "2.5.30 Other Rates\n\nService\tRate\nDirectory\t0.0768\nTrunk\t$1,250.00\n\n2.10 Taxes\n\nThe levy is 15%.",
]
FOUND = {
    "deposit refunds": ["2.1"],
    "returning checks": ["2.5.3", "2.2"],
    '"returned check"': ["2.5.3"],
    "“check returned” interest": ["2.2"],
    '"costs $20"': ["2.5.3"],
    "2.5.3": ["2.5.3", "2.1"],
    "Section 2.5.5 (a)": ["2.5.5", "2.1"],
    "2.5.5(B)": ["2.5.5"],
    "2.1": ["2.1"],
    "2.10": ["2.10"],
    "$20": ["2.5.3"],
    "$2": [],
    "$.0076": ["2.5.5"],
    "0.76 cents": ["2.5.5"],
    "$.0768": ["2.5.30"],
    "$1250": ["2.5.30"],
    "1.5%": ["2.2"],
    "CAFE": ["2.5.3"],
    "NEAR(border calls)": ["2.5.5"],
    "deposits OR taxes": [],
    "-levy* :\x00 ' \\ & !\"": ["2.10"],
    "税 ٣ " + "x" * 5000: [],
}


@pytest.fixture
def tariff(record):
    reindex(tariff := record(*(make_sheet(str(n), text) for n, text in enumerate(SHEETS, 1))))
    return tariff


def sections(typed, on=None):
    found = search(SearchQuery.parse(typed), Tariff.objects.all(), on, enough=100)
    return [Passage.objects.get(pk=key).section for key in found.keys]


def ask(client, q, **more):
    return client.get(address("portfolio_passage_changelist", q=q, **more))


def test_what_each_query_finds_and_that_each_result_is_marked(tariff, signed_in, rare_or_common):
    assert {typed: sections(typed) for typed in FOUND} == FOUND
    for typed, found in FOUND.items():
        assert len(marked(ask(signed_in, typed))) >= len(found), typed


@pytest.mark.parametrize(("today", "index"), [(False, "portfolio_passage_fts"), (True, "portfolio_passage_now_fts")])
def test_a_rare_word_is_found_through_the_databases_own_index(tariff, today, index):
    if connection.vendor == "postgresql":  # it would rather read so small a table
        connection.cursor().execute("SET LOCAL enable_seqscan = off; SET LOCAL enable_indexscan = off")
        if today:  # and here the two indexes cost the same
            connection.cursor().execute("SET CONSTRAINTS ALL IMMEDIATE; DROP INDEX portfolio_passage_fts")
    with CaptureQueriesContext(connection) as made:
        assert match_query(Passage, SearchQuery.parse("levy"), on=None if today else day(0)).rare
    with connection.cursor() as cursor:
        cursor.execute(f"{connection.ops.explain_query_prefix()} {made[-1]['sql']}")
        assert index in str(cursor.fetchall())


def test_a_common_word_is_counted_only_a_few_pages_ahead(record, signed_in, monkeypatch):
    reindex(record(*(make_sheet(str(n), f"2.{n} Rule\n\nPay the levy.") for n in range(1, 11))))
    monkeypatch.setattr("apps.screens.search.admin.PER_PAGE", 2)
    assert "10 passages in effect" in words(ask(signed_in, "levy"))
    monkeypatch.setattr(full_text, "RARE", 3)
    assert "Over 8 passages in effect" in words(ask(signed_in, "levy"))
    last = words(ask(signed_in, "levy", p=5))
    assert all(said in last for said in ("10 passages in effect", "2.9 Rule", "2.10 Rule"))


def test_a_result_leads_to_its_line(tariff, signed_in):
    response = ask(signed_in, "$.0076")
    assert marked(response) == ["$0.0076"]
    url, _, anchor = link(response, "2.5.5 Usage · Original Page 2").partition("#")
    assert "Each minute" in re.search(f'id="{anchor}">(.*?)</div>', signed_in.get(url).text)[1]
    assert marked(ask(signed_in, "2.5.5(A)")) == ["A.", "(A)", "2.5.5(A)"]


def test_it_searches_what_is_in_effect_on_the_date_and_no_draft(office, sent):
    draft = office.draft("5", "Company", "Zeppelin")
    reindex(office.tariff)
    assert not sections("zeppelin", day(50))
    office.file(draft)
    reindex(office.tariff)
    assert sections("zeppelin", day(45))
    assert not sections("zeppelin", day(44))
    assert not sections("zeppelin")


def test_the_index_gives_a_rare_word_only_on_the_days_of_its_revision(office, sent):
    office.file(office.draft("5", "Company", "Zeppelin", effective=40))
    office.file(office.draft("5", "Zeppelin", "Balloon", effective=45))
    reindex(office.tariff)
    found = {n: match_query(Passage, SearchQuery.parse("zeppelin"), on=day(n)).condition for n in (39, 40, 44, 45)}
    assert [n for n, condition in found.items() if Passage.objects.filter(condition)] == [40, 44]


def test_a_cancelled_revision_leaves_todays_index_and_comes_back_with_a_suspension(
    office, sent, monkeypatch, rare_or_common
):
    def today_is(offset):
        monkeypatch.setattr("django.utils.timezone.now", lambda: datetime.combine(day(offset), time(17), UTC))

    def in_todays_index():
        return Passage.objects.filter(
            match_query(Passage, SearchQuery.parse("zeppelin"), on=None).condition, past=False
        )

    today_is(0)
    office.file(office.draft("5", "Company", "Zeppelin", effective=40))
    filing = office.file(office.draft("5", "Zeppelin", "Balloon", effective=45))
    today_is(50)
    IndexState.objects.update(version=0)  # as the tariff's next change would
    reindex(office.tariff)
    assert (bool(sections("balloon")), sections("zeppelin"), in_todays_index().count()) == (True, [], 0)
    assert sections("zeppelin", day(44))
    office.then(filing, "suspend", on=day(44))
    reindex(office.tariff)
    assert (sections("balloon"), bool(sections("zeppelin")), in_todays_index().exists()) == ([], True, True)


@pytest.mark.parametrize(
    ("utc_hour", "states"), [(3, []), (6, ["RI"]), (8, ["ID", "RI"])], ids=["before", "between midnights", "after"]
)
def test_today_begins_at_each_commissions_own_midnight(record, monkeypatch, rare_or_common, utc_hour, states):
    sheet = make_sheet("1", "2.1 Levy\n\nThe levy is $5.00.", effective=date(2021, 1, 5))
    for state in ("RI", "ID"):
        reindex(record(sheet, commission=state))
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2021, 1, 5, utc_hour, tzinfo=UTC))
    found = search(SearchQuery.parse("levy"), Tariff.objects.all(), enough=100).keys
    for rows in (Passage.objects.filter(pk__in=found), rates_on(Tariff.objects.all())):
        assert sorted(rows.values_list("indexed__tariff__commission__code", flat=True)) == states


def test_midnight_in_a_state_where_we_have_no_tariff_changes_nothing(tariff, monkeypatch):
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2021, 1, 5, 6, tzinfo=UTC))
    assert sections("levy") == ["2.10"]


def test_nobody_finds_another_carriers_sheets(tariff, record, client_of):
    reindex(other := record(make_sheet("1", "The levy is secret."), carrier="Other Company"))
    client = client_of("auditor", tariff.carrier)
    assert "1 passage in effect today" in words(ask(client, "levy"))
    assert "secret" not in words(ask(client, "levy", tariff=other.pk))


def test_archived_tariffs_are_searched_only_when_chosen_and_a_late_index_is_owned_up_to(tariff, record, signed_in):
    Tariff.objects.update(archived_on=date(2020, 1, 1))
    record(carrier="Other Company")
    assert "1 tariff is still being indexed" in (page := words(ask(signed_in, "levy")))
    assert "Nothing found" in page
    assert marked(ask(signed_in, "levy", tariff=tariff.pk)) == ["levy"]


def test_what_cannot_be_searched_is_explained(tariff, signed_in):
    assert "Punctuation is not searched" in words(ask(signed_in, '"*:\x00'))
    assert "more than 100 words" in words(ask(signed_in, " ".join(map(str, range(3000)))))
    assert "Enter a valid date" in words(ask(signed_in, "levy", as_of="soon"))
    assert "Nothing found" in words(ask(signed_in, " ".join(f"1.{n}" for n in range(1, 101))))


def test_queries_do_not_grow_with_the_results(tariff, signed_in):
    def queries(typed):
        with CaptureQueriesContext(connection) as made:
            words(ask(signed_in, typed))
        return len(made)

    assert queries("levy") == queries("costs")


@given(st.text(st.one_of(st.characters(), st.sampled_from("$%.,()0129 Aa"))))
def test_no_text_makes_a_term_that_an_engine_would_alter(text):
    assert all(re.fullmatch("[a-z0-9]+", term) for token in tokens(text) for term in (token.term, *token.senses))


@pytest.mark.parametrize(
    "forms",
    ["charge charges charged charging", "facility facilities", "tax taxes", "cancel canceled cancelled", "fee fees",
     "bill billed billing", "use used using uses", "business businesses", "apply applies applied", "day days"],
)  # fmt: skip
def test_inflections_share_a_stem(forms):
    assert len(set(map(stem, forms.split()))) == 1


def test_sqlites_index_survives_deletes_bulk_loads_and_a_table_rebuild(transactional_db, sent, tariff):
    def indexed():
        """Of all rows, and of those that are not past."""
        count = "(SELECT count(*) FROM portfolio_passage_{0} WHERE portfolio_passage_{0} MATCH 'levi')".format
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT {count('fts')}, {count('now_fts')}")
            return cursor.fetchone()

    rows = list(Passage.objects.all())
    Passage.objects.all().delete()
    assert indexed() == (0, 0)
    with connection.schema_editor() as editor:
        editor._remake_table(Passage)
    Passage.objects.bulk_create(rows)
    assert indexed() == (0, 0)
    emit_post_migrate_signal(0, False, "default")
    assert sections("levy") == ["2.10"]
    for past in (True, False):
        Passage.objects.update(past=past)
        assert indexed() == (1, 0 if past else 1)
    IndexedRevision.objects.all().delete()
    assert indexed() == (0, 0)


def test_common_words_are_told_by_one_query_and_are_rare_if_they_never_meet(
    record, monkeypatch, django_assert_num_queries
):
    reindex(record(*(make_sheet(str(n), "Pay the levy." if n % 2 else "Pay the toll.") for n in range(1, 11))))
    monkeypatch.setattr(full_text, "RARE", 1)
    monkeypatch.setattr(full_text, "_SAMPLED", 1)
    with django_assert_num_queries(1):
        assert not match_query(Passage, SearchQuery.parse("pay levy")).rare
    assert match_query(Passage, SearchQuery.parse("toll levy")).rare
    assert match_query(Passage, SearchQuery.parse('"levy pay"')).rare
