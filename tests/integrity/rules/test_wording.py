"""Each rule on wording: the slips that it must find, and the look-alikes that it must pass."""

from dataclasses import replace
from datetime import date

import pytest

from apps.integrity.rules import WordingChoices, check, wording_rules
from apps.looseleaf.edition import Draft
from apps.looseleaf.sheets import Masthead
from tests.builders import make_edition, make_sheet

DEFINITIONS = "SECTION 1 - DEFINITIONS\n\n" + "\n\n".join(
    f"{term} - {meaning}."
    for term, meaning in {
        "Access Line": "A circuit that joins the Customer to the network",
        "Company": "Eelgrass Networks, Inc., the issuer of this tariff",
        "Customer": "The person who orders service and pays for it",
        "Premises": "The building in which service is used",
        "Evening Period": "5:00 p.m. to 11:00 p.m. on weekdays",
        "Holidays": "New Year's Day, Independence Day, Labor Day, Thanksgiving Day and Christmas Day",
    }.items()
)
RULES = (
    "SECTION 2 - REGULATIONS\n\n2.1 Deposits\n\nNo deposit is required.\n\n2.2 Late Payment\n\n"
    "A late payment charge of 1.5% applies each month.\n\n2.3 Restoration of Service\n\n"
    "A fee of $25.00 applies when service is restored.\n\n2.4 Paper Bills\n\nA paper invoice fee of $2.00 applies."
)
RATES = (
    "SECTION 3 - RATES\n\n3.1 Plan 1\n\nCalls are billed in six (6) second increments after an initial period of "
    "thirty "
    "(30) seconds. The monthly fee is $5.00.\n\n3.2 Plan 2\n\nCalls are billed in 60 second increments.\n\n"
    "3.3 Harbor Saver Service\n\nEach minute is $0.10."
)


def edition_with(added, to=3, **details):
    """The tariff above, with some text at the end of one sheet."""
    texts = [
        f"{text}\n\n{added}" if number == to else text for number, text in enumerate((DEFINITIONS, RULES, RATES), 1)
    ]
    sheets = (make_sheet(str(number), text.strip()) for number, text in enumerate(texts, 1))
    return replace(make_edition(*sheets), carrier="Eelgrass Networks, Inc.", **details)


def found(edition, rule="", **options):
    report = check(edition, (rule,) if rule else tuple(each.id for each in wording_rules()), **options)
    assert not report.crashed
    return report.findings


def drafted(old, new, before=None):
    """The tariff as a draft would leave it."""
    before = before or edition_with("")
    sheets = [
        replace(sheet, text=sheet.text.replace(old, new), drafted=True, previous=sheet) if old in sheet.text else sheet
        for sheet in before.sheets
    ]
    return replace(before, sheets=tuple(sheets), draft=Draft(before, date(2026, 1, 1), date(2026, 2, 1)))


SLIPS = [
    ("words-figures", "Bills are due in five (8) days.", "five (8)"),
    ("words-figures", "The deposit is one hundred ($150.00) dollars.", "$150.00"),
    ("words-figures", "The fee is Twenty-Five Dollars ($52.00).", "$52.00"),
    ("words-figures", "Interest is one and one-half percent (2%).", "2%"),
    ("words-figures", "Notice is given 30 (sixty) days ahead.", "sixty"),
    ("words-figures", "It costs fifty cents ($0.05) a call.", "fifty cents"),
    ("words-figures", "The term is twenty-four (12) months, or one (1) year.", "(12)"),
    ("placeholder", "This offer ends on [INSERT DATE].", "[INSERT DATE]"),
    ("placeholder", "The setup fee is TBD.", "TBD"),
    ("placeholder", "The setup fee is $XX.XX a line.", "$XX.XX"),
    ("placeholder", "Docket XXX governs.", "XXX"),
    ("placeholder", "Service ends [Confirm with counsel].", "Confirm"),
    ("placeholder", "It applies to <<Company Name>> alone.", "Company Name"),
    ("reference-title", "See Section 2.1, Late Payment, for more.", "Perhaps 2.2"),
    ("reference-title", "Then Section 2.2 (Deposits) applies.", "Perhaps 2.1"),
    ("reference-title", 'See Section 2.1, entitled "Taxes and Surcharges".', "Taxes"),
    ("charge-conflict", "3.4 Other Charges\n\nA reconnection fee of $40.00 applies.", "$25.00"),
    ("charge-conflict", "3.4 Other Charges\n\nItem\tCharge\nReconnection Charge\t$40.00", "$25.00"),
    ("charge-conflict", "Past due bills bear a late fee of 2% a month.", "1.5%"),
    ("charge-conflict", "3.4 Other Charges\n\nThe paper invoice fee is $3.00.", "$2.00"),
    ("charge-conflict", "The $7.00 monthly fee set forth in Section 3.1 applies.", "$5.00"),
    (
        "term-conflict",
        "Calls are billed in 6 second increments.\n\nEach call is timed in one minute increments.",
        "6 and 60",
    ),
    ("term-conflict", "The Evening rate applies from 6:00 PM to 11:00 PM.", "5:00 p.m."),
    (
        "term-conflict",
        "The holidays are New Year's Day, Memorial Day, July 4, Labor Day, Thanksgiving and Christmas.",
        "Memorial",
    ),
    ("service-missing", "Customers may also choose Plan 7.", "Plan 7"),
    ("service-missing", "It may be combined with Plans 1 through 4.", "3 or 4"),
    ("service-missing", "Customers who subscribe to Beacon Premier Service pay less.", "Beacon"),
    ("foreign-carrier", "Tidewater Telecom, Inc. shall not be liable for delay.", "Tidewater"),
    ("foreign-carrier", "Service is provided by Granite Peak Communications, LLC.", "Granite"),
    ("foreign-carrier", "Verizon reserves the right to block calls.", "Verizon"),
    ("foreign-carrier", "Checks are payable to Zentrafone.", "Zentrafone"),
    ("spelling", "3.4 MISCELANEOUS CHARGES\n\nMiscellaneous charges follow.", "MISCELLANEOUS"),
    ("spelling", "The Customer will recieve a bill.", "receive"),
    ("spelling", "The Custmer pays.", "Customer"),
    (
        "term-undefined",
        "Use of the Service Gateway ends. " + "It goes through the Billing Portal, if open. " * 3,
        "Billing Portal",
    ),
]
LOOK_ALIKES = [
    "Bills are due in thirty (30) days, and twenty-four (24) hours' notice is given.",
    "The deposit is one hundred fifty dollars ($150.00), or One Hundred and Ten ($110) Dollars.",
    "It is ten cents ($.10), fifty (50) cents, five cents (5¢), or two dollars and fifty cents ($2.50).",
    "Interest is one and one-half percent (1.5%), or one-half of one percent (0.5%).",
    "The limit is one million five hundred thousand dollars ($1,500,000).",
    "Either (1) a new one (2) the old one, or line one ($20.00).",
    "3.4 [Reserved for Future Use]",
    "Dial 1+8XX+NXX-XXXX, 101XXXX, 10XXX or (800) XXX-XXXX.",
    "Rates are to be determined case by case.",
    "Name: __________ Date: __________ [Date]",
    "See Section 2.2, Late Payment Charges, and Section 2.1 (Deposits).",
    "Under Section 2.1, Customers pay nothing. See Section 2, Regulations.",
    "A reconnection fee of $25.00 applies.",
    "A reconnection fee of $60.00 applies after hours.",
    "The monthly fee is $9.00. A deposit of $100 may be asked before service is restored.",
    "The $5.00 monthly fee set forth in Section 3.1 applies. A $9.00 fee applies in addition to those in Section 3.1.",
    "Calls are billed in 6 second increments. Calling card calls are billed in 60 second increments.",
    "The Evening rate applies from 5:00 PM up to but not including 11:00 PM, or 5:00 pm - 10:59 pm.",
    "On holidays, Evening rates apply from 8:00 AM to 5:00 PM.",
    "The holidays are January 1, July 4th, Labor Day, Thanksgiving and December 25.",
    "Customers of Plans 1 and 2 may subscribe to Harbor Saver Service. Plan 9 is in the interstate tariff.",
    "Eelgrass shall not be liable. Eelgrass Networks reserves the right to block calls.",
    "Service is provided by Tidewater Telecom, Inc., the underlying carrier.",
    "The Company, formerly Granite Peak Communications, LLC, offers service.",
    "The Subscriber shall not be liable. The Commission may require more.",
    "IntraLATA payphone and Centrex calls from Woonsocket are postalized, coinless and nonrecurring.",
    "The Access Line, the Access Line and the Access Line, like the Public Utilities Commission, are known.",
]


def test_the_tariff_itself_is_clean():
    assert found(edition_with("")) == ()


@pytest.mark.parametrize(("rule", "added", "said"), SLIPS)
def test_a_slip_is_found(rule, added, said):
    [finding] = found(edition_with(added))
    assert (finding.rule, str(finding.sheet.number)) == (rule, "3")
    assert said in finding.message
    assert finding.severity == ("note" if rule in ("spelling", "term-undefined") else "warning")


@pytest.mark.parametrize("added", LOOK_ALIKES)
def test_a_look_alike_passes(added):
    assert [finding.message for finding in found(edition_with(added))] == []


def test_both_places_are_quoted():
    [finding] = found(edition_with("Customer - Anyone who places a call over the network.", to=1))
    assert "The person who orders service" in finding.message
    assert "Anyone who places a call" in finding.message


@pytest.mark.parametrize(("stamps", "count"), [(("CANCELLED", "XD-1"), 1), (("FILED", "XD-1"), 0)])
def test_a_cancelled_stamp(stamps, count):
    assert (
        len(found(make_edition(make_sheet("1", stamps=stamps), make_sheet("2", stamps=stamps)), "tariff-cancelled"))
        == count
    )


@pytest.mark.parametrize(("new", "count"), [("$2500", 1), ("$5.00", 1), ("$120.00", 0), ("$0.00", 0)])
def test_an_outsized_change(new, count):
    assert len(found(drafted("$25.00", new), "rate-outsized")) == count


def test_a_slip_is_an_error_only_on_a_drafted_sheet():
    findings = found(drafted("No deposit", "In five (8) days, no deposit", edition_with("The fee is TBD.")))
    assert [(each.rule, each.severity) for each in findings] == [("words-figures", "error"), ("placeholder", "warning")]


def test_a_draft_withdraws_a_service_that_is_still_named():
    before = edition_with("Harbor Saver customers pay no deposit.", to=2)
    [finding] = found(drafted("Harbor Saver Service\n\nEach minute is $0.10.", "Reserved for Future Use", before))
    assert (finding.rule, str(finding.sheet.number)) == ("service-missing", "2")


def test_an_old_name_is_left_only_on_sheets_filed_under_it():
    old, new = Masthead("Quahog Telephone, Inc.", "", ""), Masthead("Eelgrass Networks, Inc.", "", "")
    sheets = (make_sheet(number, "Bills come from Quahog.", masthead=name) for number, name in (("1", old), ("2", new)))
    [finding] = found(replace(make_edition(*sheets), carrier=new.carrier))
    assert (finding.rule, str(finding.sheet.number), finding.subject) == ("foreign-carrier", "2", "Quahog")


def test_a_carrier_accepts_a_word_or_turns_a_rule_off():
    edition = edition_with("The Custmer pays TBD.")
    assert [each.rule for each in found(edition, choices=WordingChoices(frozenset(["custmer"])))] == ["placeholder"]
    report = check(edition, choices=WordingChoices(turned_off=frozenset(["placeholder", "reference-missing"])))
    assert "placeholder" not in {*report.checked, *(each.rule for each in report.findings)}
    assert "reference-missing" in report.checked
    assert any("turned off the rule “Drafting matter left in”" in sentence for sentence in report.not_checked)
