import pytest

from apps.looseleaf.front_matter.legend import read_legend
from apps.looseleaf.text.body import Body


def legend(text):
    return {definition.letter: definition.meaning for definition in read_legend(Body.parse(text))}


@pytest.mark.parametrize("form", ["({}) {}", "{} - {}", "{}\t-\t{}", '"{}" {}', "• ({}): {}", "{} {}", "\t{} = {}"])
def test_forms(form):
    meanings = {"D": "Discontinued rate", "I": "Increase", "MT": "Moved text"}
    assert legend("\n".join(["SYMBOLS", *(form.format(*item) for item in meanings.items())])) == meanings


@pytest.mark.parametrize(
    "text",
    [
        "(D) Discontinued rate\n(I) Increase",
        "Symbols\n(A) Rates may change.\n(B) New rates are filed.\n(C) Text is reissued.",
        "Symbols\nA change is marked.\nIf rates increase, so are they.",
        "Symbols\n(V) Vertical coordinate\n(H) Horizontal coordinate",
    ],
)
def test_look_alikes(text):
    assert legend(text) == {}
