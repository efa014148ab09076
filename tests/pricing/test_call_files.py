"""The audit of a file, with no database."""

from datetime import datetime, timedelta
from decimal import Decimal
from io import BytesIO, StringIO

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from xlsxwriter import Workbook

from apps.looseleaf.refusal import Refused
from apps.pricing.calculating.calls import PricedCall, price_call
from apps.pricing.callfiles import rows
from apps.pricing.callfiles.auditing import audit_call_file
from apps.pricing.callfiles.layout import CallLayout, inspect_calls
from apps.pricing.callfiles.results import CALL_COLUMNS, calls_in
from apps.pricing.plans.plan import NoPriceError, PlanRule
from tests.pricing.tariffs import RATES, RULES, FixedPlans, plan, plans_of

PLANS = plans_of(RULES, RATES)
HEAD = "answered,seconds,miles,billed\n"
PLAIN = f"{HEAD}2027-03-02 10:00:00,200,5,0.68\n2027-03-15 19:05:00,61,12,0.30\n"


def audit(data, plans=PLANS, **layout):
    file, detail = BytesIO(data.encode() if isinstance(data, str) else data), StringIO(newline="")
    found = inspect_calls(file, CallLayout(**{"section": "2.1"} | layout))
    assert found.questions == []
    result = audit_call_file(file, found, FixedPlans(plans), "America/New_York", detail)
    return result, [dict(zip(CALL_COLUMNS, each, strict=True)) for each in calls_in(detail.getvalue().splitlines())]


def sums(data, **layout):
    summary = audit(data, **layout)[0].summary
    return [summary[name] for name in ("calls", "unrated", "billed", "filed", "overcharged", "undercharged")]


def workbook(*sheets):
    with Workbook(file := BytesIO(), {"default_date_format": "m/d/yy h:mm"}) as book:
        for cells in sheets:
            sheet = book.add_worksheet()
            for at, row in enumerate(cells):
                sheet.write_row(at, 0, row)
    return file.getvalue()


CELLS = [HEAD.strip().split(","), [datetime(2027, 3, 2, 10), 200, 5, 0.68], [datetime(2027, 3, 15, 19, 5), 61, 12, 0.3]]  # noqa: DTZ001
SAVED = {
    "as it is": PLAIN,
    "with a mark and CRLF": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "semicolons and decimal commas": "sep=;\n" + PLAIN.replace(",", ";").replace(".", ","),
    "a title, blanks and a total": f"Calls of Caf\xe9 One\n\n{PLAIN},,,\nTotal,261,,0.98".encode("cp1252"),
    "American dates": "Call Date,Call Time,Duration (sec),Miles,Amount\n"
    '3/2/2027,10:00 AM,200,5,$0.68\n3/15/27,7:05 pm,61,12," $0.30 "',
    "day first": "Start,Length,Miles,Charge\n02/03/2027 10:00,0:03:20,5,0.68\n15/03/2027 19:05,00:01:01,12,.3",
    "named months": 'Answered,Minutes,Miles,Cost\n"March 2, 2027 10:00 AM",3.33,5,0.68\n15-Mar-27 19:05,1.02,12,0.30',
    "zones": f"{HEAD}2027-03-02T15:00:00Z,200,5,0.68\n2027-03-15T18:05:00-05:00,61,12,0.30",
    "a heading in UTC": "Answered (UTC),seconds,miles,billed\n2027-03-02 21:50,200,5,0.68\n2027-03-15 21:05,61,12,0.30",
    "a note over two lines": f'note,{HEAD}"one\ntwo",2027-03-02 10:00,200,5,0.68\nx,2027-03-15 19:05,61,12,0.30',
    "Excel": workbook([], CELLS),
}


@pytest.mark.parametrize("name", SAVED)
def test_a_file_gives_the_same_however_it_was_saved(name):
    assert sums(SAVED[name]) == [2, 0, "0.98", "0.85", "0.13", "0.00"]


def test_asterisks_own_file():
    line = (
        '"acme","4015550100","4015550199","out","""Desk, Front"" <100>","SIP/100-1","SIP/t-2","Dial","SIP/t/1,60",'
        '"2027-03-02 09:59:45",{},"2027-03-02 10:03:20",215,{},"{}","DOCUMENTATION","1.2",""\n'
    )
    data = line.format('"2027-03-02 10:00:00"', 200, "ANSWERED") + line.format("", 0, "NO ANSWER")
    result, calls = audit(data, section="2.2")
    assert [(each["account"], each["seconds"], each["filed"]) for each in calls] == [
        ("acme", 200, "0.41"),
        ("acme", 0, "0.00"),
    ]
    assert (result.summary["compared"], result.summary["unrated"]) == (0, 0)


@pytest.mark.parametrize(
    ("data", "questions"),
    [
        ("answered,seconds\n3/4/2027 10:00,5", ["date_order"]),
        ("answered,seconds\n13/4/2027 10:00,5\n4/13/2027 10:00,5", ["date_order"]),
        ("answered,duration\n2027-03-04 10:00,5", ["unit"]),
        ("answered,duration\n2027-03-04 10:00,3:20", ["unit"]),
        ("a,b\n2027-03-04 10:00,5", ["columns"]),
        ("2027-03-04 10:00,5", ["columns"]),
        ("answered,seconds\n" + "3/4/2027 10:00,5\n" * 20_000 + "3/14/2027 10:00,5", []),
    ],
    ids=range(7),
)
def test_what_could_be_read_in_two_ways_is_asked(data, questions):
    assert inspect_calls(BytesIO(data.encode()), CallLayout("2.1")).questions == questions


def test_the_answers_are_followed():
    layout = {
        "columns": {"answered": 1, "seconds": 0},
        "date_order": "dmy",
        "unit": "minutes",
        "zone": "America/Los_Angeles",
    }
    flat = plans_of(RULES, RATES.replace("Miles\t", "\t").replace("0-10", "All").replace("11-50\t$0.3000\t$0.1500", ""))
    assert [
        each["filed"] for each in audit("2,5/3/2027 13:00\n2,5/3/2027 15:00\n2,6/3/2027 9:00", flat, **layout)[1]
    ] == ["0.40", "0.20", "0.20"]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("4015550100,200,5,1", "date and time"),
        ("2027-02-30 10:00,200,5,1", "date and time"),
        ("2027-03-02,200,5,1", "date and time"),
        ("2027-03-02 25:00,200,5,1", "time of day"),
        ("2027-03-02 10:00 XYZ,200,5,1", "time zone"),
        ("2027-03-02 10:00,-5,5,1", "length"),
        ("2027-03-02 10:00,999999999,5,1", "seven days"),
        ("2027-03-02 10:00,200,4015550100,1", "miles"),
        ("2027-03-02 10:00,200,,1", "Give the miles"),
        ("2027-03-02 10:00,200,5,NaN", "billed amount"),
        ("2027-03-02 10:00,200,5,1,200.00", "more cells"),
        ('"No date,200,5,1', "date and time"),
        ("x" * 200_000, "date and time"),
    ],
    ids=range(13),
)
def test_a_bad_row_is_listed_by_its_line_and_the_rest_go_on(row, reason):
    first, second = PLAIN.splitlines()[1:]
    summary = audit(f"{HEAD}{first}\n{row}\n{second}\n")[0].summary
    [listed] = summary["not_priced"]
    assert (reason in listed["reason"], listed["lines"], summary["calls"], summary["filed"]) == (True, [3], 3, "0.85")
    assert "4015550100" not in str(summary)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "empty"),
        (HEAD.encode(), "no calls"),
        (b"%PDF-1.4\n1,2", "neither CSV"),
        (bytes(range(256)) * 9, "neither CSV"),
        (b"PK\x03\x04 cut off", "cannot be read"),
        (workbook(CELLS, CELLS), "several worksheets"),
    ],
    ids=range(6),
)
def test_a_file_that_is_not_of_calls_is_refused(data, reason):
    with pytest.raises(Refused, match=reason):
        inspect_calls(BytesIO(data), CallLayout("2.1"))


def test_a_file_over_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "calls.csv").open("w+b") as file:
        file.truncate(rows.MAX_BYTES + 1)
        with pytest.raises(Refused, match="up to 250 MB"):
            inspect_calls(file, CallLayout("2.1"))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("19:00,200,5,0.40", "Billed in whole minutes"),
        ("19:00,200,5,0.68", "Billed at the day rate"),
        ("19:00,200,5,0.51", "Billed in another mileage band"),
        ("19:00,200,5,0.35", "Billed for one increment more"),
        ("19:00,61,12,0.16", "Rounded down"),
        ("16:59,120,5,0.30", "Split between rate periods"),
        ("19:00,0,5,0.05", "An unanswered call was billed"),
        ("19:00,200,5,0", "Not billed"),
        ("19:00,200,5,9.99", "No cause was found"),
    ],
)
def test_the_likely_cause(row, cause):
    assert [each["cause"] for each in audit(f"{HEAD}2027-03-02 {row}")[0].summary["causes"]] == [cause]


def test_overcharges_and_undercharges_do_not_cancel_and_monthly_charges_stand_apart():
    lines = [
        "A,2027-03-02 10:00,60,5,0.30",
        "A,2027-03-03 10:00,60,5,0.10",
        "A,2027-04-02 10:00,60,5,0.20",
        "B,2027-03-02 10:00,60,5,0.20",
    ]
    result, _ = audit(f"account,{HEAD}" + "\n".join(lines))
    assert [
        [month[name] for name in ("account", "month", "overcharged", "undercharged", "monthly")]
        for month in result.months
    ] == [
        ["A", "2027-03", "0.10", "0.10", "4.00"],
        ["A", "2027-04", "0.00", "0.00", "4.00"],
        ["B", "2027-03", "0.00", "0.00", "4.00"],
    ]
    assert (result.summary["billed"], result.summary["filed"], result.summary["apart"]["monthly"]) == (
        "0.80",
        "0.80",
        "12.00",
    )


@pytest.mark.parametrize(
    ("tiers", "prices"),
    [("retroactive", ["3.60", "3.60", "7.20", "3.60"]), ("incremental", ["7.20", "7.20", "7.20", "3.60"])],
)
def test_a_tier_goes_by_the_accounts_month(tiers, prices):
    data = "account,answered,seconds\n" + "".join(f"{account},2027-03-02 10:00,3600\n" for account in "AABA")
    plans = {"2.2": PLANS["2.2"].with_rules({"tiers": PlanRule(tiers)})}
    assert [each["filed"] for each in audit(data, plans, section="2.2")[1]] == prices


OPTIONS = {
    "bti 4.8": [""],
    "bti 4.9": ["", "payphone"],
    "bti 4.25": ["", "two year", "nonsense"],
    "bti 4.35": [""],
    "bti 4.37": [""],
    "bt 4.3.1": ["", "On-OffNet"],
    "buyers 3.6.12": ["", "card", "directory assistance"],
    "deltacom 4.2": ["card", "directory completion"],
}
# Around Memorial Day and Independence Day, and near the hours at which periods change.
moments = st.builds(
    lambda day, hour, second: datetime.fromisoformat(day) + timedelta(hours=hour, seconds=second),
    st.sampled_from(["2027-05-28", "2027-05-29", "2027-05-30", "2027-05-31", "2027-06-01", "2027-07-04", "2027-07-05"]),
    st.sampled_from([0, 7, 8, 12, 17, 19, 23]),
    st.integers(-300, 60),
)
calls = st.tuples(
    moments,
    st.integers(0, 400) | st.sampled_from([60, 200, 90_000]),
    st.sampled_from(["", "0", "10", "10.2", "11", "16", "20", "120"]),
    st.integers(0, 2),
)


@settings(derandomize=True, database=None, deadline=None, max_examples=60, phases=[Phase.generate])
@given(
    st.sampled_from(list(OPTIONS)),
    st.sampled_from(["start", "split"]),
    st.sampled_from(["up", "total"]),
    st.lists(calls, min_size=20, max_size=40),
)
def test_a_files_prices_are_the_calculators(place, crossing, rounding, made):
    found = plan(place, crossing=crossing, rounding=rounding)
    made = [(*facts, OPTIONS[place][pick % len(OPTIONS[place])]) for *facts, pick in made]
    data = "answered,seconds,miles,option\n" + "\n".join(",".join(map(str, each)) for each in made)
    for (at, seconds, miles, option), row in zip(made, audit(data, {"2.1": found})[1], strict=True):
        try:
            answer = price_call(found, PricedCall(at, seconds, Decimal(miles) if miles else None, option))
        except NoPriceError:
            assert row["filed"] == ""
        else:
            assert (Decimal(row["filed"]), int(row["billed_seconds"])) == (answer.amount, answer.billed_seconds)
