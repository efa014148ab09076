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
