"""Grandfathering, discontinuance, promotions and a change of name."""

import pytest

from apps.commissions.models import NoticeRule
from apps.filings import services
from apps.filings.composing import composition_of
from apps.filings.models import Filing
from apps.filings.services import Refused
from apps.looseleaf.drafting.company_names import name_forms, renamed
from apps.looseleaf.promotions import promotions_in
from apps.looseleaf.rates import read_rates
from apps.tariffs.editions import edition_on
from tests.builders import make_sheet
from tests.filings.office import day, drafted
from tests.filings.test_package import files, pages
from tests.filings.test_package_contents import reasons, rows
from tests.support.forms import form_on
from tests.support.screens import address, client_for, words


def errors(office, filing):
    return office.found(filing, introduced=True, severity="error")


def test_a_grandfathered_service_moves_and_its_references_follow(office):
    filing = services.grandfather_service(office.tariff, ["3.2"], by=office.preparer, effective=day(45))
    sheets = drafted(filing)
    assert "3.2 Reserved for Future Use" in sheets["9"].text
    assert "Call Waiting" not in sheets["9"].text
    assert sheets["11"].body.plain.startswith(
        "SECTION 4 - GRANDFATHERED SERVICES\n\n4.1 Calling Features\n\nAs of April 15, 2100, this service"
    )
    assert "Sections 3.1 and 4.1" in sheets["8"].text
    assert {rate.grandfathered for rate in read_rates(composition_of(filing).edition, sheets["11"])} == {True}
    assert (filing.kinds, rows(filing)[0][-1], errors(office, filing)) == (
        ["grandfathering"],
        "Closed to new customers",
        [],
    )
    office.file(filing)
    assert office.faults(45) == set()
    with pytest.raises(Refused, match="among the grandfathered services already"):
        services.grandfather_service(office.tariff, ["4.1"], by=office.preparer, effective=day(50))
    assert Filing.objects.count() == 1


def test_a_long_service_joins_the_tariffs_own_grandfathered_section(real):
    office = real("ri-business-telecom")
    filing = services.grandfather_service(office.tariff, ["4.8"], by=office.preparer)
    sheets = drafted(filing)
    assert "4.8 [Reserved for Future Use]" in sheets["23"].text
    assert "5.11 Econocall Service, (CONT'D.)" in sheets["90.2"].body.plain
    assert (reasons(filing)["23"], errors(office, filing)) == (
        "Moves Econocall Service, Section 4.8, to Page 90.1. Reserves Section 4.8",
        [],
    )


def test_a_discontinued_service_is_reserved_and_its_mentions_are_shown(office):
    office.file(office.draft("6", "in writing or by telephone", "with any calling features", effective=40))
    NoticeRule.objects.filter(kind="discontinuance").update(days=60)
    client, page = client_for(office.preparer), address("filings_filing_discontinue", office.key, section="3.2")
    shown = words(client.get(page))
    assert "Page 8 , Section 2.8.1 By number".replace(" ,", ",") in shown.replace(" ,", ",")
    assert "By name" in shown
    form_on(client, page).send(effective=day(90))
    filing = Filing.objects.first()
    sheets = drafted(filing)
    assert (filing.title, filing.kinds) == ("Discontinuance of Calling Features", ["discontinuance"])
    assert (filing.effective - filing.file_by).days >= 60
    assert ("Call Waiting" in sheets["9"].text, "Residence line" in sheets["9"].text) == (False, True)
    assert [str(line) for line in sheets["2"].body.lines if line.margin] == ["3.2 Reserved for Future Use\t9 [[T]]"]
    assert "Page 6: “" in filing.comments.get().text
    assert "Discontinued" in pages(files(filing)["customer-notice.pdf"])[0]


def test_a_footnote_goes_with_the_text_that_calls_it(record, paralegal):
    text = "SECTION 1 - RATES\n\n1.1 Paging\n\nEach page*\t$1.00\n\n1.2 Telex†\n\nEach word\t$2.00"
    tariff = record(make_sheet("1", f"{text}\n\n* By day.\n\n† By night."))
    for section, kept, gone in (("1.1", "By night", "By day"), ("1.2", "By day", "By night")):
        after = drafted(services.discontinue_service(tariff, [section], by=paralegal))["1"].text
        assert (kept in after, gone in after) == (True, False)


def test_a_promotion_is_added_with_dates_that_are_read_back(office):
    form = form_on(client_for(office.preparer), address("filings_filing_promotion", office.key))
    answers = {"name": "Spring Offer", "terms": "Connection is free.", "starts": day(45)}
    assert "before its first" in words(form.send(ends=day(44), **answers))
    form.send(ends=day(100), **answers)
    filing = Filing.objects.get()
    [promotion] = promotions_in(composition_of(filing).edition)
    assert (str(promotion.section), promotion.title, promotion.starts, promotion.ends) == (
        "4.1",
        "Spring Offer",
        day(45),
        day(100),
    )
    assert (filing.kinds, filing.effective, errors(office, filing)) == (["promotion"], day(45), [])


def test_every_form_of_the_old_name_is_offered_and_the_past_is_left_alone(real):
    office = real("ri-deltacom")
    page = address("filings_filing_change_name", office.key, name="Harborlight, LLC", way="replacement")
    form = form_on(client_for(office.preparer), page)
    assert [form.values.get(f"change-{index}") for index in range(3)] == [["on"], ["on"], None]
    form.send(designation="Tariff No. 2")
    filing = Filing.objects.get()
    sheets = drafted(filing)
    left = [line for sheet in sheets.values() for line in sheet.body.texts if "deltacom" in line.lower()]
    assert len(left) == 4
    assert all("@deltacom.com" in line or "replaces" in line.lower() for line in left)
    assert "THE PREVIOUS P.U.C. ITC^DELTACOM COMMUNICATIONS, INC. RHODE ISLAND TARIFF NO. 1" in sheets["1"].text
    assert "replaces RHODE ISLAND TARIFF NO. 1 of DeltaCom, Inc." in pages(files(filing)["transmittal-letter.pdf"])[0]
    assert edition_on(office.tariff, day(0)).sheets[0].masthead.carrier == "DeltaCom, Inc."


def test_an_adoption_notice_is_one_sheet_under_the_new_name(office, person):
    with pytest.raises(Refused, match="Only an administrator can rename"):
        services.change_name(office.tariff, "Harborlight, LLC", by=person("preparer", office.tariff.carrier))
    filing = services.change_name(office.tariff, "Harborlight, LLC", by=office.preparer, by_adoption=True)
    notice, _ = pages(files(filing)["sheets.pdf"])
    assert "Harborlight, LLC, formerly Saltmarsh Light Telephone, LLC, adopts" in notice
    assert (list(drafted(filing)), errors(office, filing)) == (["Title 2", "1"], [])
    assert office.file(filing).state == "filed"


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("ACME TELEPHONE, INC.", "NEWCO LLC"),
        ("Acme's lines and Acme-owned poles", "Newco's lines and Newco-owned poles"),
        (
            "Service is furnished at all hours by Acme Telephone, Inc.",
            "Service is furnished at all hours by Newco LLC.",
        ),
        ('Acme Telephone Inc. ("ATI") bills. ATI collects.', 'Newco LLC ("Newco") bills. Newco collects.'),
        ("Write to help@acme.com, the acme of care.", None),
        ("Zeta Corp., formerly known as Acme Telephone, Inc., sells.", None),
        ("This tariff cancels and replaces the tariff of Acme Telephone, Inc.", None),
    ],
)
def test_renaming(text, wanted):
    forms = name_forms([make_sheet(text=text)], ("Acme Telephone, Inc.", ""), ("Newco LLC", ""))
    assert renamed(text, {form.old: form.new for form in forms if form.is_sure}) == (wanted or text)
