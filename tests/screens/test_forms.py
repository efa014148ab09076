"""What the walk of every form does not reach: fields left alone, inline rows, refusals, secrets and sign-in."""

from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.db.models import F
from django.test import Client

from apps.accounts.models import Submission, Token
from apps.filings import services
from apps.filings.models import Filing
from apps.screens.base import submissions
from apps.tariffs.services import archive, restore, save_legend
from tests.filings.office import day
from tests.support.forms import form_on
from tests.support.screens import address, words
from tests.support.signing_in import PASSWORD, Phone


def test_sending_again_keeps_their_fields_and_mine(signed_in, office):
    filing = office.open()
    mine, theirs = (form_on(signed_in, address("filings_filing_details", filing.pk)) for _ in range(2))
    theirs.send(purpose="Their purpose.", effective=day(60), kinds=["promotion", "text"])
    refused = mine.send(title="My title")
    assert "Theirs: “Their purpose.”. Yours: “”. You had not changed it" in words(refused)
    assert "Theirs: “Promotion, Text change”" in words(refused)
    mine.again(refused).send()
    filing.refresh_from_db()
    assert (filing.title, filing.purpose, filing.effective) == ("My title", "Their purpose.", day(60))
    assert set(filing.chosen_kinds) == {"promotion", "text"}


def test_inline_rows_that_a_colleague_added_or_removed_stay_so(signed_in, office):
    mine = form_on(signed_in, address("tariffs_tariff_change", office.key))
    legend = dict(office.tariff.legend.values_list("letter", "meaning"))
    del legend["C"], legend["D"]
    save_legend(office.tariff, legend | {"A": "Added", "T": "Their words"}, by=office.reviewer)
    refused = mine.send(**{"legend-1-meaning": "My deletion", "legend-2-meaning": "My increase"})
    assert "(A) Added" in words(refused)
    assert mine.again(refused).send().status_code == 302
    wanted = legend | {"A": "Added", "T": "Their words", "D": "My deletion", "I": "My increase"}
    assert dict(office.tariff.legend.values_list("letter", "meaning")) == wanted


def test_an_outcome_is_not_recorded_over_one_that_a_colleague_has_just_recorded(signed_in, office):
    filing = office.file(office.draft("10", "8%", "9%"))
    mine = form_on(signed_in, address("filings_filing_step", filing.pk, "suspend"))
    office.then(filing, "suspend", on=day(0), until=day(50))
    assert "Latest step: Suspended on March 1, 2100 until April 20, 2100" in words(refused := mine.send())
    assert mine.again(refused).send().status_code == 302


def test_an_open_editor_shows_a_new_conflict_and_keeps_the_text(signed_in, office):
    filing = office.draft("10", "$55.00", "$60.00", effective=50)
    editor = form_on(signed_in, address("filings_filing_edit", filing.pk, "10"))
    office.file(office.draft("10", "$35.00", "$40.00"))
    refused = editor.send(text=editor.values["text"][0].replace("8%", "9%"), save=True)
    assert "Now on fileConnection $40.00" in words(refused)
    assert filing.sheets.get(number="10").conflicts
    assert editor.again(refused).send(save=True).status_code == 302
    assert "9%" in services.working_text(filing, "10")


def test_an_editor_brings_in_their_changes_to_other_lines(signed_in, office):
    filing = office.open(50)
    editor = form_on(signed_in, address("filings_filing_edit", filing.pk, "10"))
    office.file(office.draft("10", "$35.00", "$40.00"))
    refused = editor.send(text=editor.values["text"][0].replace("8%", "9%"), save=True)
    editor.again(editor.again(refused).send(combine=True)).send(save=True)
    assert all(text in services.working_text(filing, "10") for text in ("$40.00", "9%"))


def test_a_stale_editor_does_not_reserve_the_sheet_that_took_its_number(signed_in, office):
    mine, theirs = office.open(), office.open()
    for filing, text in ((mine, "Calls are free."), (theirs, "Lines are tested.")):
        services.append_sheet(filing, text, by=office.preparer)
    page = address("filings_filing_edit", mine.pk, "11")
    editor, reserve = (
        form_on(signed_in, page),
        form_on(signed_in, page, address("filings_filing_reserve", mine.pk, "11")),
    )
    office.file(theirs)
    reserve.send()
    assert editor.send(text="Calls cost nothing.", save=True).url == address("filings_filing_edit", mine.pk, "12")
    assert list(mine.sheets.filter(automatic=False).values_list("number", "source")) == [("12", "Calls cost nothing.")]


def test_a_repeat_says_so_and_other_answers_are_no_repeat(signed_in, office):
    form = form_on(signed_in, address("filings_filing_start", office.key))
    first = form.send(title="One")
    Submission.objects.update(sent_at=F("sent_at") - timedelta(minutes=1))
    assert form.send(title="One").url == first.url
    assert submissions.SENT_BEFORE in words(signed_in.get(first.url))
    form.send(title="Two")
    assert Filing.objects.count() == 2


def test_a_form_that_was_refused_can_be_sent_again_as_it_is(signed_in, office):
    button = form_on(
        signed_in, address("tariffs_tariff_page", office.key), address("tariffs_tariff_archive", office.key)
    )
    archive(office.tariff, by=office.reviewer)
    button.send()
    restore(office.tariff, by=office.reviewer)
    button.send()
    assert office.tariff.archived_on


def test_a_secret_is_shown_again_for_a_while_and_is_not_stored(signed_in):
    form = form_on(signed_in, address("accounts_token_issue"))
    secret = form.send(name="Audit").context["secret"]
    assert secret in form.send(name="Audit").text
    assert secret not in str(list(Submission.objects.values()))
    Submission.objects.update(sent_at=F("sent_at") - timedelta(hours=1))
    Submission.sweep()
    assert (form.send(name="Audit").url, Token.objects.count()) == (address("accounts_token_changelist"), 1)
    Submission.objects.update(sent_at=F("sent_at") - timedelta(days=15))
    Submission.sweep()
    assert not Submission.objects.exists()


def test_a_repeat_waits_for_the_first_unless_that_was_abandoned(signed_in, office, monkeypatch):
    monkeypatch.setattr(submissions, "SECONDS_TO_WAIT", 0)
    form = form_on(signed_in, address("filings_filing_start", office.key))
    form.send(title="One")
    Submission.objects.update(location="")
    assert (form.send(title="One").status_code, Filing.objects.count()) == (409, 1)
    Submission.objects.update(sent_at=F("sent_at") - timedelta(minutes=5))
    assert form.send(title="One").status_code == 302


def test_signing_out_is_never_taken_for_done(signed_in, paralegal):
    form = form_on(signed_in, address("index"), address("logout"))
    for _ in range(2):
        signed_in.force_login(paralegal)
        form.send()
        assert signed_in.get(address("index")).status_code == 302


@pytest.mark.django_db
def test_a_code_that_is_sent_twice_signs_in_and_any_other_old_form_is_explained():
    phone = Phone(User.objects.create_superuser("clerk", password=PASSWORD))
    client = Client(enforce_csrf_checks=True)
    code = form_on(client, form_on(client, "/admin/login/").send(username="clerk", password=PASSWORD).url)
    assert [code.send(code=phone.code).url for _ in range(2)] == [address("index")] * 2
    expired = client.post(address("accounts_token_issue"), code.values)
    assert (expired.status_code, "That form has expired" in expired.text) == (403, True)
