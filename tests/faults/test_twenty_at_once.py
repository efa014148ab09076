import pytest

from apps.audit.verification import verify
from tests.faults.crowd import PEOPLE, SHARED, SHEETS

pytestmark = pytest.mark.full


def in_sequence(last):
    return [[revision, revision - 1 if revision else None] for revision in range(last + 1)]


def test_no_edit_is_lost_and_no_number_is_repeated(either_site):
    record = either_site.ask("crowd_in")

    for n in range(PEOPLE):
        assert record["text"].count(f"Plan {n} is offered by day.") == 1
        assert record["text"].count(f"Note {n} applies.") == 1
    latest = {str(n + 1): 2 for n in range(SHEETS)} | {SHARED: 1, record["check sheet"]: PEOPLE + 1}
    assert record["revisions"] == {number: in_sequence(last) for number, last in latest.items()}
    assert record["listed"] == latest
    assert record["faults"] == []
    either_site.assert_sound()


def test_a_filing_sent_back_by_another_is_logged(transactional_db, office, sent):
    overtaken = office.approve(office.draft("5", "Company", "Carrier"))
    office.file(office.draft("5", "Company", "Utility"))
    overtaken.refresh_from_db()
    assert (overtaken.state, verify().problems) == ("draft", [])
