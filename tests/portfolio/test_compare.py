import random
from itertools import product

from apps.looseleaf.compare import matching
from apps.looseleaf.compare.pairs import PairVerdict, compare_sections
from apps.looseleaf.compare.sections import sections_of
from apps.tariffs.services import add_revisions
from tests.builders import make_edition, make_sheet
from tests.support.forms import form_on
from tests.support.screens import address, link, marked, words

HERE = """2.1 Scope

Example Telephone Company serves Rhode Island under the rules of the Rhode Island Public Utilities Commission.

2.2 Returned Checks

A check that the bank returns unpaid costs $20.00, billed with the next invoice.

2.3 Deposits

A. A deposit of $50 is refunded after one year, less any charge under Section 2.2.

2.4 Taxes

The Customer pays all taxes that Rhode Island levies on the service.

2.5 Disputes

A dispute over an invoice is settled in writing as Section 2.3 provides.

2.6 Payphones

Coin telephones carry a surcharge."""
THERE = """4.1 Deposits

(a) A deposit of $50.00 is refunded after one year, less any charge under Section 4.4.

4.2 Disputes

A dispute over an invoice is settled in writing as Section 4.3 provides.

4.3 Taxes

The Customer pays all taxes that Rhode Island levies on the service.

4.4 Returned Checks

A check that the bank returns unpaid costs $25.00, billed with the following invoice.

4.5 Scope

Sample Lines, Inc. serves Missouri under the rules of the Public Service Commission of Missouri.

4.6 Lifeline

Eligible households get discounts."""
MISSOURI = {"commission": "MO", "carrier": "Sample Lines, Inc."}


def pairs_of(here, there):
    editions = make_edition(make_sheet("1", here)), make_edition(make_sheet("1", there), **MISSOURI)
    return compare_sections(*map(sections_of, editions))


def test_a_renumbered_and_reordered_copy_differs_only_where_it_says_something_else():
    assert [
        (
            pair.here and str(pair.here.number),
            pair.there and str(pair.there.number),
            pair.verdict,
            [piece for piece in pair.marked[1] if piece[1]],
        )
        for pair in pairs_of(HERE, THERE)
    ] == [
        ("2.1", "4.5", "the same", []),
        (None, "4.6", "only there", []),
        ("2.2", "4.4", "differing", [("$25.00", "amount"), ("following", "words")]),
        ("2.3", "4.1", "the same", []),
        ("2.4", "4.3", "differing", [("Rhode Island", "words")]),
        ("2.5", "4.2", "differing", [("Section 4.3", "citation")]),
        ("2.6", None, "only here", []),
    ]


def test_a_weak_match_is_doubtful():
    there = "3.1 Deposits\n\nNo deposit or advance payment is ever asked of a residential customer with good credit."
    (pair,) = (pair for pair in pairs_of(HERE, there) if pair.there)
    assert (str(pair.here.number), pair.verdict) == ("2.3", PairVerdict.DOUBTFUL)


def test_a_big_shuffled_tariff_is_matched_without_trying_every_pair(monkeypatch):
    chance, vocabulary = random.Random(1), ["".join(letters) for letters in product("bcdfg", "aiou", "kmnpr", "aiou")]
    texts = [f"Offer\n\nIt is {' '.join(chance.choices(vocabulary, k=25))}." for _ in range(500)]
    texts += ["Reserved for Future Use"] * 100
    tried, likeness = [], matching._likeness
    monkeypatch.setattr(matching, "_likeness", lambda *both: tried.append(1) or likeness(*both))
    here, there = (
        "\n\n".join(f"{n // 50 + 1}.{n % 50 + 1} {text}" for n, text in enumerate(order))
        for order in (texts, chance.sample(texts, len(texts)))
    )
    assert [pair.verdict for pair in pairs_of(here, there)] == [PairVerdict.SAME] * 600
    assert len(tried) <= 8 * 600


def test_the_screen_compares_a_tariff_a_section_or_a_sheet(record, signed_in, client_of):
    first, second = HERE.split("\n\n2.6")
    here = record(make_sheet("1", first), make_sheet("2", f"2.6{second}"))
    there = record(make_sheet("1", THERE), **MISSOURI)

    def ask(client=signed_in, **query):
        return client.get(address("portfolio_passage_compare", here.pk, other=there.pk, **query))

    assert "All 7 Amounts differ 1 Differing 3 Only here 1 Only there 1 The same 2" in words(ask())
    assert marked(ask(section="2.2")) == marked(ask(show="amounts differ")) == ["$20.00", "next", "$25.00", "following"]
    assert "has no Section 9.9" in words(ask(section="9.9"))
    assert "Write a section's number" in words(ask(section="deposits"))
    assert "Lifeline" not in words(ask(other_as_of="1990-01-01"))
    from_sheet = link(signed_in.get(address("tariffs_tariff_sheet", here.pk, "2")), "Compare its sections")
    assert "All 1 Only here 1" in words(signed_in.get(f"{from_sheet}&other={there.pk}"))
    assert "Sample Lines" not in words(ask(client_of("auditor", here.carrier)))


def test_a_comparison_is_kept_for_its_other_pages_until_either_tariff_changes(
    record, signed_in, paralegal, monkeypatch
):
    here, there = record(make_sheet("1", HERE)), record(make_sheet("1", THERE), **MISSOURI)
    url = address("portfolio_passage_compare", here.pk, other=there.pk)
    assert "Zeppelins" not in words(signed_in.get(url))
    with monkeypatch.context() as patched:
        patched.delattr("apps.screens.search.compare_page.compare_sections")
        assert "Amounts differ 1" in words(signed_in.get(f"{url}&show=differing"))
    for tariff, title in ((there, "Zeppelins"), (here, "Balloons")):
        add_revisions(tariff, make_edition(make_sheet("2", f"9.1 {title}")), by=paralegal)
        assert title in words(signed_in.get(url))


def test_a_note_on_moved_material_is_no_difference():
    moved = f"{HERE}\n\nCertain material previously appearing on this page now appears on Page 7."
    assert {pair.verdict for pair in pairs_of(moved, HERE) if str(pair.here.number) == "2.6"} == {PairVerdict.SAME}


def test_sections_that_are_mostly_a_table_pair_though_every_rate_differs():
    def rates(title, first):
        rows = (f"Band {band}\t" + "\t".join(f"$0.{first + 4 * band + n:04}" for n in range(4)) for band in range(12))
        return f"{title}\n\n" + "\n".join(rows)

    here = f"{HERE}\n\n{rates('2.7 Travel Card', 1000)}\n\n{rates('2.8 Toll Free', 2000)}"
    there = f"{THERE}\n\n{rates('4.7 Toll Free', 3000)}\n\n{rates('4.8 Travel Card', 4000)}"
    tables = [(str(pair.there.number), pair.verdict, pair.amounts_differ) for pair in pairs_of(here, there)[-2:]]
    assert tables == [("4.8", "differing", True), ("4.7", "differing", True)]


def test_a_counterpart_chosen_by_hand_is_kept_both_ways_until_it_is_given_back(record, signed_in):
    here, there = record(make_sheet("1", HERE)), record(make_sheet("1", THERE), **MISSOURI)

    def pairs(one, other):
        rows = signed_in.get(address("portfolio_passage_compare", one.pk, other=other.pk)).context["rows"]
        return {
            str(pair.here.number): (pair.there and str(pair.there.number), by_hand)
            for pair, *_, by_hand in rows
            if pair.here
        }

    def choose(counterpart):
        page = signed_in.get(address("portfolio_passage_compare", here.pk, other=there.pk, section="2.4"))
        assert form_on(signed_in, link(page, "Choose the counterpart")).send(counterpart=counterpart).status_code == 302

    choose("4.4 Returned Checks")
    assert pairs(here, there)["2.4"] == ("4.4", True)
    assert pairs(here, there)["2.2"] == (None, False)
    assert pairs(there, here)["4.4"] == ("2.4", True)
    choose("none")
    assert (pairs(here, there)["2.4"], pairs(here, there)["2.2"]) == ((None, True), ("4.4", False))
    choose("automatic")
    assert pairs(here, there)["2.4"] == ("4.3", False)
