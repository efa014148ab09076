"""The drafting screens, without JavaScript."""

import re
from html import unescape

import pytest

from apps.filings import services
from apps.looseleaf.sheets import NumberSource
from apps.screens.filings.editor.preview import fingerprint
from tests.builders import make_sheet
from tests.filings.office import drafted
from tests.support.screens import address, link, marked, words

MARKUP = '</textarea>"><blink>x</blink>'
SCREENS = {"pick": [], "append": [], "token": [], "edit": ["10"], "insert": ["10"], "move": ["10"]}
BUTTONS = {"reserve": ["10"], "drop": ["10"]}


@pytest.fixture
def filing(office):
    return office.open()


def at(name, filing, *args, **query):
    return address(f"filings_filing_{name}", filing.pk, *args, **query)


def typed(response):
    return unescape(re.search(r"<textarea[^>]*>\n(.*?)</textarea>", response.text, re.DOTALL)[1])


def value(response, name):
    return unescape(re.search(rf'name="{name}" value="([^"]*)"', response.text)[1])


def edited(filing, old="$20.00", new="$25.00"):
    text = services.working_text(filing, "10")
    assert old in text
    return {"text": text.replace(old, new), "started_from": text}


def test_only_a_preparer_drafts(client, client_of, filing):
    reader = client_of("reviewer", filing.tariff.carrier)
    for name, args in (SCREENS | BUTTONS).items():
        method, url = "post" if name in BUTTONS else "get", at(name, filing, *args)
        assert getattr(client, method)(url).url.startswith("/admin/login/")
        assert getattr(reader, method)(url).status_code == 403
    assert reader.post(at("edit", filing, "10"), edited(filing) | {"save": ""}).status_code == 403
    assert not filing.sheets.exists()


def test_users_text_stays_text(signed_in, office, filing):
    form = edited(filing, "$20.00", f"mine {MARKUP}")
    office.change(filing, "10", "$20.00", MARKUP)
    filing.sheets.update(conflicts=[dict.fromkeys(("base", "ours", "theirs"), MARKUP)])
    pages = [
        signed_in.get(at("pick", filing, q=MARKUP)),
        signed_in.get(at("edit", filing, "10")),
        signed_in.get(at("move", filing, "10")),
        signed_in.post(at("edit", filing, "10"), form | {"save": ""}),
        signed_in.post(at("append", filing), form),
    ]
    live = signed_in.post(at("edit", filing, "10"), form | {"live": "1"}).json()["parts"]
    for html in [*(page.text for page in pages), live["changes"], live["papers"]]:
        assert "<blink" not in html
        assert "&lt;blink&gt;" in html
        assert not re.search(r"<style|\sstyle=|<script(?![^>]*\ssrc=)", html)


def test_a_preview_stores_nothing_and_a_save_does(signed_in, filing):
    url, form = at("edit", filing, "10"), edited(filing)
    assert typed(signed_in.get(url)) == form["started_from"]
    assert re.search(r"\(I\) Was: .*\$20.00.* Now: .*\$25.00", words(signed_in.post(url, form)))
    assert not filing.sheets.exists()
    saved = signed_in.post(url, form | {"save": ""}, follow=True)
    assert "Saved as" in words(saved)
    assert drafted(filing)["10"].symbols == ("I",)


def test_a_symbol_is_overridden_and_restored(signed_in, filing):
    url, form = at("edit", filing, "10"), edited(filing, "refused", "dishonored")
    shown = signed_in.post(url, form)
    line = value(shown, "override")
    choice = {"override": line, f"letters-{line}": "N", "seen": value(shown, "seen")}
    chosen = signed_in.post(url, form | choice)
    assert "dishonored. [[N]]" in typed(chosen)
    assert "Your choice, in place of T" in words(chosen)
    undone = signed_in.post(url, form | {"text": typed(chosen), "propose": line, "seen": value(chosen, "seen")})
    assert typed(undone) == form["text"]
    stale = signed_in.post(url, form | choice | {"text": f"More.\n{form['text']}"})
    assert "Choose the symbol again" in words(stale)
    assert "[[" not in typed(stale)


@pytest.mark.parametrize(("answer", "letter"), [("raises", "I"), ("lowers", "R")])
def test_an_unclear_direction_is_asked(signed_in, record, paralegal, answer, letter):
    text = "1.1 Factors\n\nThe factor is 12%."
    filing = services.open_filing(record(make_sheet("1", text)), by=paralegal, title="Factor")
    url, form = at("edit", filing, "1"), {"text": text.replace("12%", "15%"), "started_from": text}
    asked = signed_in.post(url, form)
    answered = signed_in.post(url, form | {answer: value(asked, answer), "seen": value(asked, "seen")})
    assert typed(answered).endswith(f"15%. [[{letter}]]")
    assert "It raises the bill" not in words(answered)


def test_a_save_over_a_newer_one_shows_both_and_can_then_be_made(signed_in, office, filing):
    url, form = at("edit", filing, "10"), edited(filing) | {"save": ""}
    office.change(filing, "10", "$20.00", "$22.00")
    refused = signed_in.post(url, form)
    assert (marked(refused), typed(refused)) == (["$22.00", "$25.00"], form["text"])
    assert "$22.00" in services.working_text(filing, "10")
    signed_in.post(url, form | {"started_from": value(refused, "started_from")})
    assert "$25.00" in services.working_text(filing, "10")


def test_a_refusal_gives_the_text_back(signed_in, office, filing):
    url, form = at("edit", filing, "10"), edited(filing) | {"save": ""}
    assert "cannot be left blank" in words(signed_in.post(url, form | {"text": " "}))
    office.file(office.change(filing, "9", "$24.50", "$22.00"))
    refused = signed_in.post(url, form)
    assert "can no longer be changed" in words(refused)
    assert typed(refused) == form["text"]
    assert signed_in.get(url).url == at("page", filing)


def test_a_conflict_shows_all_three_texts(signed_in, office, filing):
    office.change(filing, "10", "$20.00", "$25.00")
    office.file(office.draft("10", "$20.00", "$22.00"))
    shown = words(signed_in.get(at("edit", filing, "10")))
    assert re.search(r"Before either change.*\$20.00.* This filing.*\$25.00.* Now on file.*\$22.00", shown)


def test_a_sheet_is_found_by_its_words(signed_in, filing):
    found = signed_in.get(at("pick", filing, q="returned CHECK charge is"))
    assert link(found, "Revise") == at("edit", filing, "10")
    assert "Service Charges" in words(found)
    assert "No sheet matches" in words(signed_in.get(at("pick", filing, q="zebra")))


@pytest.mark.parametrize(
    ("typed", "found"),
    [("14.1", "14.1"), ("PAGE 14.1", "14.1"), ("title page", "Title"), ("day rate", "2"), ("straße 14.1", "3")],
)
def test_a_sheet_is_found_by_its_name_or_within_one_line(signed_in, record, paralegal, typed, found):
    texts = {"Title": "Tariff", "2": "Day\tRate", "3": "At Strasse 14.1", "4": "Day\nRate", "14.1": "Rules"}
    texts["3"] = texts["3"] if found == "3" else "Rules"
    filing = services.open_filing(record(*(make_sheet(*item) for item in texts.items())), by=paralegal, title="Find")
    choices = signed_in.get(at("pick", filing, q=typed)).context["choices"]
    assert [str(choice.sheet.number) for choice in choices] == [found]


def test_a_sheet_that_does_not_exist(signed_in, filing):
    for name in ("edit", "move"):
        assert "has no Page 99" in words(signed_in.get(at(name, filing, "99"), follow=True))
        assert signed_in.get(at(name, filing, "what")).status_code == 404


def test_an_inferred_number_is_confirmed_first(signed_in, record, paralegal):
    tariff = record(make_sheet("1", "Words.", number_source=NumberSource.INFERRED))
    filing, confirm = (
        services.open_filing(tariff, by=paralegal, title="A"),
        address("tariffs_tariff_confirm", tariff.pk),
    )
    assert {signed_in.get(at(name, filing, "1")).url for name in ("edit", "insert", "move")} == {confirm}
    assert link(signed_in.get(at("pick", filing)), "Confirm its number") == confirm


@pytest.mark.parametrize(("name", "args", "number"), [("insert", ["8"], "8.1"), ("append", [], "11")])
def test_a_sheet_is_added(signed_in, filing, name, args, number):
    url = at(name, filing, *args)
    assert f"New Page {number}," in words(signed_in.get(url))
    assert signed_in.post(url, {"text": "New words.", "save": ""}).url == at("edit", filing, number)
    assert drafted(filing)[number].symbols == ("N",)


def test_a_sheet_is_reserved_and_dropped(signed_in, filing):
    assert {signed_in.get(at(name, filing, "10")).status_code for name in BUTTONS} == {405}
    assert "reserved for future use" in typed(signed_in.post(at("reserve", filing, "10"), follow=True)).lower()
    assert "cannot be reserved" in words(signed_in.post(at("reserve", filing, "1"), follow=True))
    signed_in.post(at("drop", filing, "10"))
    assert not filing.sheets.exists()


@pytest.mark.parametrize(("to", "number"), [("", "11"), ("9", "9")])
def test_paragraphs_are_moved(signed_in, filing, to, number):
    url, text = at("move", filing, "10"), services.working_text(filing, "10")
    line = next(index for index, each in enumerate(text.split("\n")) if "$20.00" in each)
    form = {"seen": value(signed_in.get(url), "seen"), "to": to}
    assert "Select the paragraphs" in words(signed_in.post(url, form))
    assert "nothing was moved" in words(signed_in.post(url, form | {"lines": line, "seen": fingerprint("Older")}))
    assert signed_in.post(url, form | {"lines": line}).url == at("edit", filing, number)
    assert "$20.00" in drafted(filing)[number].text
    assert f"now appears on Page {number}" in drafted(filing)["10"].text
