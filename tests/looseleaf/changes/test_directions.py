"""Which way a changed amount bears on the bill. In each case, {a|b} reads a before the change and b after it."""

import re

import pytest

from apps.looseleaf.changes import ChangeKind
from apps.looseleaf.changes.proposals import propose
from apps.looseleaf.numbering.sheet_numbers import TITLE
from tests.support.marking import marked, symbols

EDIT = re.compile(r"\{(.*?)\|(.*?)\}", re.DOTALL)

INCREASES = [
    "The returned check charge is {$20.00|$25.00}.",
    "Per minute\t{$.0076|$.0080}",
    "Per minute\t{$0.9|$0.95}",
    "Installation\t{$999.00|$1,000.00}",
    "Calls cost {5¢|6¢} a minute.",
    "Calls cost {5¢|$0.06} a minute.",
    "Calls cost {five|seven} cents a minute.",
    "A fee of {ten dollars ($10.00)|twelve dollars ($12.00)} applies.",
    "Day\t{.1200|.1300}",
    "Access line\t{12.50|13.50}",
    "Plan\tMonthly Rate\nBasic\t{12|13}",
    "Directory listing\t{No charge|$1.00}",
    "Directory listing\t{N/C|$1.00}",
    "Monthly fee\t{Waived|$1.00}",
    "Blocking: {No Charge|$2.00}",
    "Blocking is provided at {no charge|$2.00}.",
    "A late payment charge of {1.5%|2%} per month applies.",
    "Past due balances bear interest at {1.5%|2%} per month.",
    "Interest of {1.5%|2%} a month is added to bills that are not paid on time.",
    "A late fee of {one and one-half percent (1.5%)|two percent (2%)} applies.",
    "A late fee of {1 1/2%|2%} applies.",
    "A late fee of {one and one-half|two} percent applies.",
    "Universal service surcharge\t{3%|4%}",
    "Credit card surcharge\t{$0.50|$0.75}",
    "Credit Card Calls\n\nPer call\t{$0.50|$0.75}",
    "Calls billed to a credit card are {$0.50|$0.75} each.",
    "Commercial Credit/Charge Card\t{$0.50|$0.75}",
    "Credit check\t{$10.00|$15.00}",
    "A non-refundable fee of {$10|$15} applies.",
    "Super Savings Plan\n\nPer minute\t{$0.10|$0.11}",
    "Discount Plan\n\nMonthly\t{$4.00|$5.00}",
    "Term\tDiscounted Rate\n1 year\t{$0.10|$0.11}",
    "Term\tRate\tDiscount\n1 year\t{$0.10|$0.11}\t5%",
    "The monthly charge, before discounts, is {$5|$6}.",
    "The minimum monthly charge is {$5|$6}.",
    "The deposit will not exceed {$100|$150}.",
    "Calls are billed in {6|60} second increments.",
    "Calls are billed in {six (6)|thirty (30)} second increments.",
    "Calls are billed in {six-second|one-minute} increments.",
    "Calls are rounded up to the next {6 seconds|1 minute}.",
    "The minimum call duration is {18|30} seconds.",
    "Calls are billed in {six second|full minute} increments.",
    "Plan\tInitial Increment\nBasic\t{18|30} seconds",
    "Plan\tIncrement (seconds)\nBasic\t{6|60}",
    "The minimum service period is {one month|three months}.",
    "Term\tDiscount\n1 year\t{10%|5%}",
    "The plan includes {500|400} minutes.",
    "Rates\n\n0.072\n\n{0.969|1.069}",
    "{.10|.11} Per Minute",
    "Customers may buy a 10% discount for a one time fee of {$100|$110}.",
    "As a bonus, Customers get their first 100 minutes for {$1.00|$2.00}.",
    "Installation:\tNot applicable\nBilling increment:\t{6|30} seconds",
    "Volume\t\tRate\nFrom\tTo\n$0\t$500\t{$0.18|$0.19}",
    "Day\tEvening\tNight\n$0.20\t{$0.15|$0.16}\t$0.10",
    "The service has {six|thirty} second incremental billing.",
]
REDUCTIONS = [
    "Term\tDiscount\n1 year\t{5%|10%}",
    "Term Discounts\n\n1 year\t{5%|10%}",
    "Volume Discounts\n\nMonthly usage\tPercent\n$0 - $99.99\t{5|10}",
    "Discounts\n\nUsage\t1 Year\t2 Years\n$100 - $199\t5%\t{7%|8%}",
    "Customers receive a {10%|15%} discount on all usage charges.",
    "Evening calls are {25%|30%} off the day rate.",
    "Rates are reduced by {10%|15%}.",
    "Eligible Customers receive a credit of {$5.00|$7.00} on each bill.",
    "The Company will credit the account {$5.00|$7.00}.",
    "Lifeline credit\t{$5.25|$9.25}",
    "Paperless billing\t{($1.00)|($2.00)}",
    "Paperless billing\t{-$1.00|-$2.00}",
    "A {$25|$50} credit is applied against installation charges.",
    "Each line has an allowance of {3|5} calls a month.",
    "Each line has an allowance of {three (3)|five (5)} directory assistance calls.",
    "New Customers get {one month|two months} free.",
    "Plan\tIncluded Minutes\tMonthly Rate\nBasic\t{100|200}\t$5.00",
    "Volume\t\tDiscount\nFrom\tTo\n$0\t$500\t{2%|3%}",
    "The plan includes {800|900} calls.",
]
UNCLEAR = [
    "Usage\tRate\n{$0 - $100|$0 - $200}\t$0.10",
    "Miles\tRate\n{0-10|0-12}\t$0.10",
    "Customers who spend over {$100|$200} a month qualify.",
    "The Company's liability is limited to {$100|$500}.",
    "Deposits earn interest at {5%|6%} a year.",
    "The factor is {50%|60%}.",
    "The fee is {$5.00|2%}.",
    "The fee is {$5.00 per month|$50.00 per year}.",
    "Installation\t{$50.00|ICB}",
    "The rate is $0.10 per {30|60} seconds.",
    "A {charge|credit} of $5.00 applies.",
    "Volume\t\tDiscount\nFrom\tTo\n$0\t{$500|$600}\t2%",
    "Volume\t\tDiscount\n$0\t{$500|$600}\t2%",
    "Volume\t\tRate\nFrom\tTo\n$0\t{$500|$600}\t$0.18",
    "Volume\t\tDiscount\nFrom\tTo\n0\t{4,999|5,999}\t2%",
    "Billing\t\tVolume Discount\nFrom\tTo\n{$100|$200}\t$500\t2%",
    "Group\tCard Value\tRate\nGold\t{$10|$20}\t$0.50",
    "Rates and Charges\n\nTerm\tPercent\n1 year\t{5%|6%}",
    "Usage Charges\n\nThe plan is offered where {60%|70%} of all usage is off-peak.",
    "The fee is {$20.00|$20,50}.",
    "Plan\tBilling Requirement\tRate\nGold\t{$50|$60}\t$0.10",
]
NO_AMOUNTS = [
    "See Section {2.10|2.11} for the charges.",
    "Charges are set out in {4.1.1|4.1.2}.",
    "The rates in {3.10|3.20} apply.",
    "{2.10|2.11} Returned Check Charge",
    "{2.10|2.11}\tReturned Check Charge",
    "{4.10|4.11}\tReturned check\t$20.00",
    "{.10|.11} Returned Check Charge",
    "Service\tSection\tRate\nToll\t{4.10|4.20}\t$0.10",
    "Returned checks\t{2.10|2.11}\nDeposits\t2.5.1\nTaxes\t2.6",
    "Table of Contents\n\nRates and Charges\t{14.10|14.20}",
    "Table of Contents\n\nSection 4 - Rates\t{28|29}",
    "The rates are on Page {14.1|14.2}.",
    "This rate is offered until {June 1, 2003|July 15, 2004}.",
    "Offer\tEnds\tRate\nSpring\t{6/1/03|7/1/03}\t$5.00",
    "For billing questions call {1-800-555-0100|1-800-555-0199}.",
    "For billing questions call {(401) 555.0100|(401) 555.0199}.",
    "Day rates apply from {8:00|9:00} a.m.",
    "Features include the routing of {800|888} calls.",
    "Payment is due within {20|30} days.",
    "The line runs at {1.544|2.048} Mbps.",
    "Charges follow 47 C.F.R. {64.1100|64.1200}.",
    "The charge is {$5|$5.00}.",
    "Calls cost {5¢|$.05} a minute.",
    "Calls are billed in {60 second|one minute} increments.",
]


def rate_changes(old, new):
    return [rate for proposal in propose({TITLE: (old, new)})[TITLE].proposals for rate in proposal.rates]


def sides(case):
    return EDIT.sub(r"\1", case), EDIT.sub(r"\2", case)


@pytest.mark.parametrize("case", INCREASES)
def test_increases_and_their_reverse(case):
    old, new = sides(case)
    assert (symbols(old, new), symbols(new, old)) == ("I", "R")


@pytest.mark.parametrize("case", REDUCTIONS)
def test_reductions_and_their_reverse(case):
    old, new = sides(case)
    assert (symbols(old, new), symbols(new, old)) == ("R", "I")


@pytest.mark.parametrize("case", UNCLEAR)
def test_an_unclear_direction_is_asked_and_not_guessed(case):
    assert symbols(*sides(case)) == "?"


@pytest.mark.parametrize("case", NO_AMOUNTS)
def test_look_alikes_are_changes_of_text(case):
    assert (symbols(*sides(case)), rate_changes(*sides(case))) == ("T", [])


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("A {fee|charge} of {$20|$25} applies to each returned check.", "IT"),
        ("Toll\t{$0.10|$0.12}\t{$0.08|$0.07}", "IR"),
        ("Plan\tDay\tNight\nToll\t$0.10\t{N/A|$0.07}", "N"),
        ("Plan\tDay\tNight\nToll\t$0.10\t{$0.07|N/A}", "D"),
        ("Plan\tDay{|\tNight}\nToll\t$0.10{|\t$0.07}", "T N"),
        ("Plan\t{Day\tNight|Night\tDay}\nToll\t{$0.10\t$0.07|$0.07\t$0.10}", "T T"),
        ("The fee is $5 for homes and {$9|$10} for offices.", "I"),
        ("The fee is {$5 for homes and $9 for offices|$9 for offices and $5 for homes}.", "?"),
        ("The fee is $5.00 {per month|per week}.", "?"),
    ],
)
def test_combinations(case, expected):
    assert symbols(*sides(case)) == expected


def test_the_question_names_the_amounts():
    [change] = marked("Installation\t$50.00", "Installation\t2%").changes
    assert change.question.startswith("Does the change from $50.00 to 2% (Installation) raise the customer's bill")


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("Plan\tDay\tNight\nToll\t$0.10\t{$.07|$.08}", (1, "Toll, Night", "$.07", "$.08", ChangeKind.INCREASE)),
        ("Day\tNight\nToll\t{$0.10|$0.09}\t$.07", (1, "Toll, Day", "$0.10", "$0.09", ChangeKind.REDUCTION)),
        ("\tDay\n\tFirst\tNext\nToll\t$1\t{$2|$3}", (2, "Toll, Day Next", "$2", "$3", ChangeKind.INCREASE)),
        (
            "A. The returned check charge is {$20|$25}.",
            (0, "The returned check charge", "$20", "$25", ChangeKind.INCREASE),
        ),
        ("Reconnection: {$20|$25}", (0, "Reconnection", "$20", "$25", ChangeKind.INCREASE)),
        ("4.2 Reconnection\n\n{$20|$25}", (2, "4.2 Reconnection", "$20", "$25", ChangeKind.INCREASE)),
        ("4.1.1\tReconnection\t{$20|$25}", (0, "Reconnection", "$20", "$25", ChangeKind.INCREASE)),
        ("From\tTo\tDiscount\n$0\t$99\t{2%|3%}", (1, "$0 to $99, Discount", "2%", "3%", ChangeKind.REDUCTION)),
        ("We add a {1%|2%} late payment fee.", (0, "late payment fee", "1%", "2%", ChangeKind.INCREASE)),
        ("Day\tNight\n$0.145\t{$0.090|$0.095}", (1, "Night", "$0.090", "$0.095", ChangeKind.INCREASE)),
        ("Day: $2 Night: {$1|$3}", (0, "Night", "$1", "$3", ChangeKind.INCREASE)),
        ("Plan 2\n\n0.072\n\n{0.069|0.070}", (4, "Plan 2", "0.069", "0.070", ChangeKind.INCREASE)),
        ("Toll\t$1{|\nFax\t$2}", (1, "Fax", None, "$2", ChangeKind.NEW)),
        ("Toll\t$1{\nFax\t$2|}", (0, "Fax", "$2", None, ChangeKind.DELETED)),
    ],
)
def test_rate_changes_say_what_each_amount_is_for(case, expected):
    assert [(one.line, one.label, one.old, one.new, one.kind) for one in rate_changes(*sides(case))] == [expected]
