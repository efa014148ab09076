import pickle
from datetime import date

from tests.builders import make_edition, make_sheet


def test_an_edition_that_has_been_read_goes_whole_to_another_process():
    edition = make_edition(make_sheet("1", "2.1 Deposits"), make_sheet("2", "2.2 Refunds\nSee Section 2.1."))
    assert [found.target for found in edition.references] == ["2.1"]
    assert edition.once(lambda edition: len(edition.sheets)) == 2

    sent = pickle.loads(pickle.dumps(edition))

    assert [sheet.text for sheet in sent.sheets] == [sheet.text for sheet in edition.sheets]
    for arrived in (sent, sent.dated(date(2030, 1, 1))):
        assert [found.cited_sheet for found in arrived.references] == [sent.sheets[0]]
        assert arrived.outline.on(sent.sheets[1])[0].title == "Refunds"


def test_a_heading_that_is_retitled_far_above_is_no_longer_repeated_below():
    first, middle, last = make_sheet("1", "2.1 Deposits"), make_sheet("40", "Due."), make_sheet("80", "2.1 Deposits")
    before = make_edition(first, middle, last)
    assert before.outline.on(last)[0].continued
    assert not before.with_sheets([make_sheet("1", "2.1 Late Payment")]).outline.on(last)[0].continued


def test_sheets_out_of_order_still_have_one_place_each():
    first, twin = make_sheet("1", "One."), make_sheet("1", "Its twin.")
    edition = make_edition(make_sheet("90"), first, make_sheet("40"), twin)
    assert list(map(str, edition.by_number)) == ["1", "40", "90"]
    assert edition.by_number[first.number] is first
