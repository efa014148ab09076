from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.accounts.eventlog.hashing import FIRST_PREVIOUS, chain_hash, digest_of
from apps.accounts.models import Event
from apps.commissions.models import NoticeRule
from apps.core import history
from apps.integrity.services import check_now, waive
from tests.audit.api import API, LISTS, Reader, reword
from tests.builders import make_sheet
from tests.filings.office import day


@pytest.fixture
def reader(paralegal):
    return Reader(paralegal)


@pytest.fixture
def auditor(office, person):
    return Reader(person("auditor", office.tariff.carrier))


def sheets(count):
    return [make_sheet(str(number + 1), "Calls are $0.10. [[X]]") for number in range(count)]


def test_filters(record, reader, paralegal):
    first = record(make_sheet("14.1", "Calls are $0.10. [[X]]"), slug="first", legend={"N": "New"})
    later = make_sheet("14.10", effective=date(2010, 1, 1))
    second = record(later, slug="second", carrier="Abbey Telephone", commission="MO")
    for tariff in (first, second):
        check_now(tariff, by=paralegal)

    def slugs(route, **query):
        return {row.get("slug") or row["tariff"] for row in reader.rows(route, **query)} - {None}

    for route in ("tariffs/", "revisions/", "findings/", "events/"):
        assert slugs(route, carrier="") == {"first", "second"}
        assert slugs(route, carrier="abbey telephone") == slugs(route, commission="mo") == {"second"}
        assert slugs(route, carrier=first.carrier_id) == {"first"}
    assert slugs("revisions/", sheet="14.10") == slugs("revisions/", from_="2010-01-01") == {"second"}
    assert slugs("revisions/", to="2009-12-31", status="imported") == {"first"}
    assert slugs("findings/", severity="error", rule="symbol-undefined", status="open") == {"first"}
    today = timezone.now().date()
    assert slugs("events/", from_=today - timedelta(1), to=today, kind="import") == {"first", "second"}
    assert slugs("tariffs/", status="archived") == slugs("findings/", to=today - timedelta(2)) == set()
    assert [row["code"] for row in reader.rows("commissions/", commission="RI") if row["notice_rules"]] == ["RI"]


@pytest.mark.parametrize("few", [0, 50], ids=["many tariffs", "few tariffs"])
def test_revisions_by_filing_and_status_keep_to_the_auditors_carrier(office, auditor, record, monkeypatch, few):
    monkeypatch.setattr("apps.tariffs.access.FEW", few)
    record(make_sheet("6"), carrier="Hidden Telephone")
    first, second = office.file(reword(office)), office.file(reword(office, effective=50))
    office.then(second, "reject", on=day(10), reason="Unfair.")

    def found(**query):
        rows = auditor.rows("revisions/", page_size=3, **query)
        return [(row["filing"], row["status"]) for row in rows if row["sheet"] == "6"]

    expected = [(None, "imported"), (first.pk, "filed"), (second.pk, "rejected")]
    assert found() == found(sheet="6") == found(tariff=office.tariff.slug) == expected
    assert {row["sheet"] for row in auditor.rows("revisions/", sheet="title")} == {"Title"}
    assert auditor.rows("revisions/", sheet="no number") == []
    assert [found(status=status) for _, status in expected] == [[row] for row in expected]
    assert found(filing=first.pk) == [expected[1]]


@pytest.mark.parametrize(
    "query",
    [
        *("cursor=x", "cursor=1_1", "page_size=0", "page_size=1001", "page_size=a", "format=pdf", "color=red"),
        *("carrier=%00", "carrier=Nobody", "commission=ZZ", "tariff=absent", "status=lost", "sheet=1%00"),
        *("since=soon", "since=0000-01-01", "since=0001-01-01T00:00%2B05:00", "from=99999-01-01", "to=2024-02-30"),
        *("to=2020-01-01&from=2021-01-01", "sheet=1&sheet=2", "page_size=5&format=csv", f"filing={10**30}"),
    ],
)
def test_a_bad_parameter_is_a_400_that_names_it(reader, query):
    response = reader.client.get(
        f"{API}revisions/?{query}", headers={"Accept": "text/csv"} if "size" not in query else {}
    )
    assert (response.status_code, list(response.json())) == (400, [query.split("=")[0]])


def test_paging_neither_drops_nor_repeats_while_others_write(record, reader):
    record(*sheets(5))
    seen, marks = [], set()
    for turn, page in enumerate(reader.pages("revisions/", page_size=2)):
        seen += [row["id"] for row in page["results"]]
        marks.add(page["next_since"])
        if turn < 2:
            record(carrier=f"Abbey {turn}", commission="FL")
    assert len(seen) == 7
    assert seen == [row["id"] for row in reader.rows("revisions/")]
    assert len(reader.rows("revisions/", since=marks.pop())) == 2
    assert not marks


def test_since_gives_what_was_added_or_changed(office, auditor):
    def pull():
        rows = {route: auditor.rows(route, since=mark) for route, mark in marks.items()}
        marks.update({route: auditor.json(route)["next_since"] for route in marks})
        return rows

    marks = dict.fromkeys(["revisions/", "filings/", "events/", "tariffs/"], "2000-01-01")
    assert pull()["revisions/"] == auditor.rows("revisions/")
    filing = office.approve(reword(office))
    assert not any(pull().values())
    office.then(filing, "file", on=filing.issued)
    filed = pull()
    assert {(row["status"], row["filing"]) for row in filed["revisions/"]} == {("filed", filing.pk)}
    assert {"draft", "approval", "filing"} <= {row["content"]["kind"] for row in filed["events/"]}
    office.then(filing, "suspend", on=day(10), until=day(90))
    held = pull()
    assert [row["id"] for row in held["revisions/"]] == [row["id"] for row in filed["revisions/"]]
    for row in held["revisions/"] + held["filings/"]:
        assert (row["status"], row["takes_effect"]) == ("suspended", str(day(90)))
    assert [row["content"]["kind"] for row in held["events/"]] == ["outcome"]
    auditor.file(f"filings/{filing.pk}/package/")
    assert [route for route, rows in pull().items() if rows] == ["events/"]


def test_since_loses_nothing_that_is_dated_before_a_pull_and_committed_after(record, reader, paralegal, monkeypatch):
    check_now(record(slug="first"), by=paralegal)
    marks = {route: reader.json(route)["next_since"] for route in ("revisions/", "findings/", "events/")}
    with monkeypatch.context() as patch:
        earlier = timezone.now() - timedelta(minutes=5)
        patch.setattr(timezone, "now", lambda: earlier)
        check_now(record(slug="late"), by=paralegal)
    for route, mark in marks.items():
        assert "late" in {row["tariff"] for row in reader.rows(route, since=mark)}


def test_a_waiver_is_a_change_and_a_quiet_check_is_not(record, reader, paralegal, monkeypatch):
    check_now(tariff := record(), by=paralegal)
    later = timezone.now() + timedelta(hours=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    mark = reader.json("findings/")["next_since"]
    check_now(tariff, by=paralegal)
    assert reader.rows("findings/", since=mark) == []
    waive(tariff.findings.get(), "None is required.", by=paralegal)
    (row,) = reader.rows("findings/", since=mark)
    assert (row["status"], row["waived_by"], row["waiver_reason"]) == ("waived", "paralegal", "None is required.")


def test_since_gives_a_commission_whose_rule_changed(reader, paralegal, monkeypatch):
    assert reader.rows("commissions/", since="2000-01-01") == reader.rows("commissions/")
    later = timezone.now() + timedelta(hours=1)
    monkeypatch.setattr(timezone, "now", lambda: later)
    mark = reader.json("commissions/")["next_since"]
    assert reader.rows("commissions/", since=mark) == []
    rule = NoticeRule.objects.filter(commission__code="MO").first()
    rule.days = 99
    history.save(rule, by=paralegal)
    assert [row["code"] for row in reader.rows("commissions/", since=mark)] == ["MO"]


def test_an_unchanged_reply_is_a_304(record, reader):
    record(slug="local")
    etags = {route: reader.get(route)["ETag"] for route in ("revisions/", "tariffs/local/edition/", "commissions/")}
    record(slug="other")
    statuses = [reader.get(route, {"If-None-Match": etag}).status_code for route, etag in etags.items()]
    assert statuses == [200, 304, 304]


def test_a_page_is_unchanged_by_later_rows_unless_it_was_the_last(record, reader):
    record(slug="local")
    record(slug="access")
    etags = {size: reader.get("tariffs/", page_size=size)["ETag"] for size in (1, 2)}
    record(slug="other")
    replies = [reader.get("tariffs/", {"If-None-Match": etag}, page_size=size) for size, etag in etags.items()]
    assert [reply.status_code for reply in replies] == [304, 200]


def test_a_page_takes_as_many_queries_however_long(office, auditor, record, paralegal):
    def counts():
        taken = {}
        for route in LISTS:
            with CaptureQueriesContext(connection) as queries:
                assert auditor.json(route, page_size=1000)["results"]
            taken[route] = len(queries)
        return taken

    def grow(effective):
        office.then(office.file(reword(office, effective)), "accept", on=day(5))
        check_now(record(*sheets(3), carrier=office.tariff.carrier.name, legend={"N": "New"}), by=paralegal)

    grow(45)
    auditor.get("")  # the day's first use of a token is noted
    before = counts()
    grow(60)
    assert counts() == before


def test_one_carriers_auditor_can_recompute_the_chain(record, person):
    ours = record(slug="ours", carrier="Łódź “Telephone”")
    record(slug="theirs")
    auditor = Reader(person("auditor", ours.carrier))
    chain, head = auditor.rows("events/chain/", page_size=2), FIRST_PREVIOUS
    for link in chain:
        assert set(link) == {"number", "digest", "previous", "hash"}
        assert (link["previous"], link["hash"]) == (head, head := chain_hash(head, link["digest"]))
    assert auditor.json("events/head/") == {"number": Event.objects.count(), "hash": head}
    events = auditor.rows("events/")
    assert 0 < len(events) < len(chain)
    assert all(digest_of(row["content"]) == chain[row["number"] - 1]["digest"] for row in events)
    (revision,) = auditor.rows("revisions/")
    assert revision["sha256"] in {seal["sha256"] for row in events for seal in row["content"]["seals"]}
