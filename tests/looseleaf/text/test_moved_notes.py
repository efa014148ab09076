import pytest

from apps.looseleaf.text.moved_notes import moves_in


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("Material on this page was originally found on Page 13.3", {"from": "13.3"}),
        ("Certain material previously on this sheet now appears on Sheet No. 14.", {"to": "14"}),
        ("Material now on this page formerly appeared on 2nd Revised Page 9.", {"from": "9"}),
        ("(M) Text moved to Pages 11 and 12.", {"to": "11 12"}),
        ("Material moved from Page 3; other material moved to Page 5.", {"from": "3", "to": "5"}),
        ("The rates are listed on Page 14 of this tariff.", {}),
        ("M - Material moved from another tariff location.", {}),
        ("Service moved to a new address is charged as on Page 9.", {}),
    ],
)
def test_notes(note, expected):
    assert {way.value: " ".join(map(str, sheets)) for way, sheets in moves_in(note).items()} == expected
