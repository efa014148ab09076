import re

import pytest

from apps.printing.html import sheet_html
from apps.printing.redline import lay_out_redline
from tests.builders import make_edition, make_sheet


def redline(old, new):
    """The body, with [-struck-] and [+inserted+] words."""
    sheet = make_sheet("2", new, revision=1)
    html = sheet_html(lay_out_redline(make_edition(sheet), sheet, old and make_sheet("2", old)))
    body = html.partition('<div class="body">')[2].partition("<footer>")[0]
    for tag, mark in (("<del>", "[-"), ("</del>", "-]"), ("<ins>", "[+"), ("</ins>", "+]")):
        body = body.replace(tag, mark)
    return " ".join(re.sub("<[^>]*>", " ", body).split())


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        ("2.1 It costs $20.00. [[T]]", "2.1 It costs $25.00. [[I]]", "2.1 It costs [-$20.00-][+$25.00+]. (I)"),
        ("2.1 Bills go by post.", "2.2 Bills go by post.", "[-2.1-][+2.2+] Bills go by post."),
        ("Pay in ten long days now.", "Pay in two short days now.", "Pay in [-ten long-][+two short+] days now."),
        ("Line\t$1\nTrunk\t$2\nPort\t$3", "Line\t$1\n[[D]]\nPort\t$3", "Line $1 [-Trunk-] [-$2-] (D) Port $3"),
        ("Keep this.\n\n2.4 Drop that one.", "Keep this.\n\n[[D]]", "Keep this. [-2.4-] [-Drop that one.-] (D)"),
        ("Drop that one.\nKeep this.", "Keep this.", "[-Drop that one.-] Keep this."),
        (None, "All <b>new</b>.", "[+All &lt;b&gt;new&lt;/b&gt;.+]"),
    ],
)
def test_deletions_are_struck_and_additions_underlined(old, new, shown):
    assert redline(old, new) == shown
