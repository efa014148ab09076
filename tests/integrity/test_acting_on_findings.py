"""Findings with one cause, fixes in a draft, a carrier's choices, the report, and the one notice."""

from io import BytesIO

import pypdfium2
import pytest
from openpyxl import load_workbook

from apps.accounts.models import Event, Role
from apps.filings import services as filings
from apps.filings.models import Filing
from apps.integrity.services import check_now, save_wording_choices
from apps.looseleaf.refusal import Refused
from apps.portfolio.models import KnownFaults, Notice
from apps.portfolio.services.check_notices import post_check_notices
from tests.builders import make_sheet
from tests.support.forms import form_on
from tests.support.screens import address, words

LEGEND = "EXPLANATION OF SYMBOLS\n\n(D) - Deleted text\n\n(N) - New text\n\n(T) - Change in text"
FIRST = (
    "2.1 Deposits\n\nThe **Custmer** pays none within the State of Idaho. [[I]]\n\n2.2 Late Payment\n\nThe "
    "Customer pays TBD."
    "\n\n2.3 Notices\n\nSee Section 2.1, Late Payment."
)


@pytest.fixture
def tariff(record, paralegal):
    sheets = (
        make_sheet("1", LEGEND),
        make_sheet("2", FIRST),
        make_sheet("3", "2.4 Bills\n\nEach Custmer, or Customer, gets one."),
    )
    made = record(
        *sheets,
        make_sheet("4", "The Customer may call."),
        legend={"D": "Deleted text", "N": "New text", "T": "Change in text"},
    )
    check_now(made, by=paralegal)
    return made


def listing(tariff):
    return f"{address('integrity_finding_changelist')}?tariff={tariff.pk}"


def keys(tariff, **wanted):
    return [str(key) for key in tariff.findings.filter(**wanted).values_list("pk", flat=True)]


def test_lost_pages_and_their_gaps_are_one_finding(real, client_of):
    office = real("ri-business-telecom")
    check_now(office.tariff, by=office.preparer)
    lost = office.tariff.findings.filter(cause__contains="Get the missing pages")
    assert sorted(lost.values_list("subject", flat=True)) == ["4.48", "4.54", "65", "66", "71"]
    assert not lost.filter(message__icontains="reserved").exists()
    page = words(client_of(Role.PREPARER, office.tariff.carrier).get(listing(office.tariff)))
    assert page.count("Pages 65, 66 and 71 are on the check sheet") == 1


def test_the_evident_fixes_become_one_filing(tariff, signed_in):
    assert "Misspelled word, in several places: custmer.2 places" in words(signed_in.get(listing(tariff)))
    reply = signed_in.post(address("integrity_finding_selected"), {"finding": keys(tariff), "fix": ""}, follow=True)
    assert "No evident fix was found for" in words(reply)
    filing = Filing.objects.get()
    assert filings.working_text(filing, "1") == LEGEND.replace("(N)", "(I) - Increase to a customer's bill\n\n(N)")
    assert filings.working_text(filing, "2") == (
        FIRST.replace("Custmer", "Customer")
        .replace("Idaho. [[I]]", "Rhode Island.")
        .replace("Section 2.1", "Section 2.2")
    )
    assert "Custmer" not in filings.working_text(filing, "3")


def test_a_fix_never_lands_on_text_that_has_changed(tariff, paralegal):
    finding = tariff.findings.filter(rule="spelling").first()
    finding.fix = "Change “a” to “b”"
    with pytest.raises(Refused, match="Nothing was drafted"):
        filings.fix_findings([finding], by=paralegal)
    assert not Filing.objects.exists()


def test_several_are_waived_together_by_staff_alone(tariff, signed_in, client_of):
    sent = {"finding": [",".join(keys(tariff, rule="spelling"))], "waive": "", "reason": "As the commission has it"}
    assert client_of(Role.AUDITOR, tariff.carrier).post(address("integrity_finding_selected"), sent).status_code == 403
    signed_in.post(address("integrity_finding_selected"), sent | {"reason": ""})
    assert keys(tariff, state="waived") == []
    signed_in.post(address("integrity_finding_selected"), sent)
    assert keys(tariff, state="waived") == keys(tariff, rule="spelling")


def test_a_carriers_choices_are_logged_and_heeded(tariff, signed_in, paralegal, person):
    signed_in.post(address("integrity_finding_accept", keys(tariff, rule="spelling")[0]))
    form_on(signed_in, address("integrity_finding_wording", tariff.pk)).send(turned_off="placeholder")
    run = check_now(tariff, by=paralegal)
    assert not {"spelling", "placeholder"} & set(tariff.findings.filter(state="open").values_list("rule", flat=True))
    assert any("turned off" in sentence for sentence in run.coverage["not_checked"])
    summaries = set(Event.objects.values_list("summary", flat=True))
    assert {"Accepted the words: custmer.", "Turned off the rules: Drafting matter left in."} <= summaries
    with pytest.raises(Refused):
        save_wording_choices(tariff.carrier, accepted_words="", turned_off=[], by=person(Role.PREPARER, tariff.carrier))
    with pytest.raises(Refused, match="not a rule on wording"):
        save_wording_choices(tariff.carrier, accepted_words="", turned_off=["reference-missing"], by=paralegal)


def test_the_report_has_each_defect_and_what_was_not_checked(tariff, signed_in):
    url = address("integrity_finding_report", tariff.pk)
    pdf = pypdfium2.PdfDocument(signed_in.post(url, {"pdf": ""}).getvalue())
    rows = load_workbook(BytesIO(signed_in.post(url, {"excel": ""}).getvalue())).active.values
    for text in (" ".join(page.get_textpage().get_text_range() for page in pdf), " ".join(map(str, rows))):
        for said in ("The Customer pays TBD.", "No check sheet was found", "The wording of all 4 pages", "“Customer”"):
            assert said in " ".join(text.split())
    assert Event.objects.filter(summary__startswith=f"Exported {tariff.slug}-findings").count() == 2


def test_a_tariff_already_on_record_gets_one_notice(tariff, person):
    preparer = person(Role.PREPARER, tariff.carrier)
    post_check_notices()
    assert not Notice.objects.filter(key__startswith="wording").exists()
    KnownFaults.objects.update_or_create(tariff=tariff, defaults={"wording_is_new": True})
    post_check_notices()
    post_check_notices()
    [notice] = Notice.objects.filter(key__startswith="wording", user=preparer)
    assert "found 4 things" in notice.subject


def test_an_old_slip_does_not_stop_a_filing_of_its_sheet(tariff, paralegal):
    filing = filings.open_filing(tariff, by=paralegal, title="Notices")
    filings.revise_sheet(filing, "2", filings.working_text(filing, "2") + " They are written.", by=paralegal)
    filings.check_now(filing, by=paralegal)
    assert filing.findings.filter(rule="placeholder", introduced=False).exists()
    assert filings.blocking_errors(filing) == []
