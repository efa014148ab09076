import re

import pytest

from apps.looseleaf.numbering.revisions import REVISION_IN_HEADER, REVISION_IN_LIST, revision_number


@pytest.mark.parametrize(
    ("text", "number", "in_header"),
    [
        ("Original", 0, True),
        ("Orig.", 0, True),
        ("1 st Revised", 1, True),
        ("2d Rev.", 2, True),
        ("304TH REVISED", 304, True),
        ("Second Revision", 2, True),
        ("Twenty-First Revised", 21, True),
        ("One Hundred and Twelfth Revised", 112, True),
        ("Thirtieth", 30, False),
        ("Revision 4", 4, False),
        ("Release: 0", 0, False),
    ],
)
def test_forms(text, number, in_header):
    assert re.fullmatch(REVISION_IN_LIST, text, re.IGNORECASE)
    assert bool(re.fullmatch(REVISION_IN_HEADER, text, re.IGNORECASE)) is in_header
    assert revision_number(text) == number


@pytest.mark.parametrize("text", ["Revised", "Originating", "Seconds", "1st Revenue", "14.1"])
def test_look_alikes(text):
    assert not re.fullmatch(REVISION_IN_LIST, text, re.IGNORECASE)
