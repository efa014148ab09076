import pytest

from tests.builders import make_edition, make_sheet

BODY = """SECTION 2 - REGULATIONS
2.1 Undertaking
2.2 Reserved for Future Use
2.3 Deposits
2.3.1 A deposit may be required.
(A) It is held for a year.
(B) It earns interest.
2.3.2 It is returned when (i) service ends or (ii) credit is established.
SECTION 3 - RATES
3.1 Usage"""


def references(words):
    return make_edition(make_sheet("1", BODY), make_sheet("2", f"3.1.1 Charges apply monthly. {words}")).references


def targets(words, kind):
    return " ".join(found.target for found in references(words) if found.kind == kind)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("See Section 2.7.3.", "2.7.3"),
        ("SEE SECTION 2.7.3 OF THIS TARIFF.", "2.7.3"),
        ("Credit is given as set forth in 2.10.4.", "2.10.4"),
        ("It is waived under § 2.3 and §§2.4, 2.5.", "2.3 2.4 2.5"),
        ("See Sec. 2.3, Sect. 2.4 and Section(s) 2.5.", "2.3 2.4 2.5"),
        ("Notice is given under paragraph 2.3.B.", "2.3.B"),
        ("Subject to Sections 2.4.2, 2.4.3, and 2.4.4, service continues.", "2.4.2 2.4.3 2.4.4"),
        ("Sections 2.1 through 2.6 survive.", "2.1 2.6"),
        ("See Sections 2.1-2.6.", "2.1 2.6"),
        ("Rates are in Sections 3.3 and 5 of this Price List.", "3.3 5"),
        ("See Section 2.5.5(A) or (B).", "2.5.5.A 2.5.5.B"),
        ("See 2.5.5 (A)(1) preceding.", "2.5.5.A.1"),
        ("It is computed as in Section 2.5.2 B. above.", "2.5.2.B"),
        ("See Section 2.3.1, paragraph (B).", "2.3.1.B"),
        ("See paragraph (B) of Section 2.3.1.", "2.3.1.B"),
        ("See paragraph 2 of Section 2.3.", "2.3.2"),
        ("See Sections 2.3; 2.4; and 2.5.", "2.3 2.4 2.5"),
        ("See Sections 2.3/2.4.", "2.3 2.4"),
        ("See Section 2.3; 1.5 times the rate is then due.", "2.3"),
        ("Rates are found at 4.1.2.", "4.1.2"),
        ("See Section 4, Rates and Charges, of the Company's Price List.", "4"),
        ("See Section 2.4 of the Terms and Conditions and applicable law.", "2.4"),
        ("Subject to applicable laws, Section 2.3 governs.", "2.3"),
        ("Equipment housing is charged for under Section 8.2.", "8.2"),
        ("See Section 4.0.", "4"),
        ("See Section IV of this tariff and Section II.B.", "4 2.B"),
        ("See Sections III and IV.", "3 4"),
        ("It is other than Cause (as set forth in the following 2.13.3 below, then it lapses.", "2.13.3"),
        ("Notwithstanding 2.4.1 above, no credit is due.", "2.4.1"),
        ("The allowance (2.6 preceding) does not apply.", "2.6"),
        ("Except as in 2.4.1 preceding and 2.7 following, none is due.", "2.4.1 2.7"),
        ("Service is subject to 2.5 and the rates in 4.1.", "2.5 4.1"),
        ("See 2.3 (Deposits) and 2.4 (Advance Payments).", "2.3 2.4"),
        ("The charge in Section 4.2 per call applies.", "4.2"),
        ("The charge in 4.2.1 per line applies.", "4.2.1"),
        ("See Section 3.5 Call Forwarding.", "3.5"),
        ("See Section 4 - 800 Service.", "4"),
        ("See Section 3 - 1+ Service.", "3"),
        ("Under Section 2.6, 10 copies are kept.", "2.6"),
        ("Under Sections 2.1 and 2.3, 5 business days are allowed.", "2.1 2.3"),
        ("Under Section 2.6, 1.5% is added.", "2.6"),
        ("It ends under 2.5.1 (a) if bills are unpaid.", "2.5.1"),
        ("It is described in Section\n2.7.3 of this tariff.", "2.7.3"),
        ("It may be ended pursuant to\nSection 2.7.", "2.7"),
        ("See Section 2.5 et seq.", "2.5"),
        ("See Section 4 of the Company's tariff.", "4"),
        ("See Section 4 of Carrier’s Tariff.", "4"),
        ("See Section 4 of Tariff No. 1.", "4"),
        ("See Section 2.4 of the General Rules and Regulations.", "2.4"),
        ("See this access tariff, Section 5.", "5"),
        ("It is subject to Section 2.4 and applicable state statutes.", "2.4"),
        ("The fee in Section 3.2 for each area code.", "3.2"),
        ("Dial the Authorization Code (Section 3.2).", "3.2"),
        ("Choose Option No. 1 in Section 3.2.", "3.2"),
        ("Equipment must meet Part 68. Section 2.5 also applies.", "2.5"),
        ("Areas of the North American Numbering Plan, such as those in Section 3.2, are served.", "3.2"),
    ],
)
def test_sections_cited(words, expected):
    assert targets(words, "section") == expected
    assert not targets(words, "relative")


@pytest.mark.parametrize(
    "words",
    [
        "A late fee of 1.5% per month applies.",
        "Interest runs at 1.5 above the prime rate.",
        "The rate is reduced to $2.50 or to 0.10.",
        "The rate is the $2.50 above.",
        "Service is provided in 1.544 Mbps channels.",
        "Service is provided in 1.544 and 44.736 Mbps channels.",
        "It runs at speeds of 2.4, 4.8 or 9.6 kbps.",
        "Calls are billed in 6.0 second increments.",
        "Multiply by 1.5 and round to 2.0.",
        "Loss is kept to 3.5 dB below the reference.",
        "Software version 2.1.3 is needed.",
        "Call us at 1.800.555.0100 or write to 10.200.3.4000.",
        "The average of the three (3) preceding months applies.",
        "It is due in one of the two (2) following months.",
        "The Customer agrees to (a) following notice, pay the bill.",
        "The fax charge is $1.00 per page 2 times a day.",
        "The total is on page 2 of the Customer's bill.",
        "Page 1 of 3",
        "Rounding results in 1.25.",
        "The offer runs from 1.1.05 to 12.31.06.",
        "See Note (1) below and Option (A) above.",
        "Sheets are numbered sequentially. For example, a new sheet added between sheets 14 and 15 would be 14.1.",
        "For example, the 4th revised Page 14 cancels the 3rd revised Page 14.",
        "There are nine levels of paragraph coding:\n2.\n2.1.\n2.1.1.\n2.1.1.A.\n2.1.1.A.1.(a).",
    ],
)
def test_look_alikes(words):
    assert [found.text for found in references(words)] == []


@pytest.mark.parametrize(
    "words",
    [
        "See Section 251(b)(5) of the Communications Act.",
        "See Section 3 of the Telecommunications Act of 1996.",
        "See 47 C.F.R. § 64.1100.",
        "See 47 C.F.R. Section 1.4.",
        "See Section 392.200, RSMo.",
        "See Section 364.04, Florida Statutes.",
        "See Idaho Code Section 62-606.",
        "See R.I.G.L. § 39-3-11.",
        "See Part 64, Subpart A, Section 12.7 of the FCC's Rules.",
        "See Section 4.2 of the Commission's rules.",
        "See Section 5 of the Company's Tariff F.C.C. No. 1.",
        "See Section 5 of the Company's interstate Tariff No. 1.",
        "See Section 5 of Tariff No. 12.",
        "See Section 5 of P.U.C. No. 2.",
        "See Section 6, Switched Access, of the Company's federal tariff.",
        "See Section 6 in the incumbent's access tariff.",
        "See NECA Tariff FCC No. 4, Section 7.",
        "See Price List No. 2 Section 5 or Section 6.",
        "See Rule 25-24.485(1)(a), Section 3.",
        "Federal Public Housing Assistance (Section 8) qualifies.",
        "Residents of Section 8 housing qualify.",
        "The boundary crosses Section 12, Township 4 North, Range 3 East.",
        "See Section 7 of GR-334-CORE.",
        "See Section 9 of the Master Service Agreement.",
        "See Page 12 of the Company's interstate tariff.",
    ],
)
def test_other_documents(words):
    assert {(found.kind, found.status) for found in references(words)} == {("external", "external")}


@pytest.mark.parametrize(
    ("cited", "status"),
    [
        ("2", "resolved"),
        ("2.3.1(B)", "resolved"),
        ("2.3.1.b", "resolved"),
        ("2.3.2(ii)", "resolved"),
        ("2.2", "reserved"),
        ("2.3.1(C)", "missing"),
        ("2.3.2(iii)", "missing"),
        ("5", "missing"),
    ],
)
def test_status(cited, status):
    (found,) = references(f"See Section {cited}.")
    assert found.status == status
    assert found.sheet.body.plain[found.span.start : found.span.end] == found.text == f"Section {cited}"


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("It is as in (A) above.", "3.1.1.A"),
        ("Notwithstanding (A) above, it is due.", "3.1.1.A"),
        ("Either (A) or (C) applies, as in (A) preceding or (C) following.", "3.1.1.A 3.1.1.C"),
        ("It is as in A. above.", "3.1.1.A"),
        ("See paragraphs (A) and (C).", "3.1.1.A 3.1.1.C"),
        ("It is as in (A)(1) preceding the Company's notice.", "3.1.1.A.1"),
        ("It is as in (1) below.", "3.1.1.B.1"),
        ("It is as in paragraph 1 below.", "3.1.1.B.1"),
        ("It is as in (A) through (C) of this Section.", "3.1.1.A 3.1.1.C"),
        ("It is as in (D) above.", "(D)"),
    ],
)
def test_relative(words, expected):
    words = f"\n(A) One is due.\n(1) It is paid.\n(B) {words}\n(1) It is late.\n(C) None is due."
    assert targets(words, "relative") == expected
    assert not targets(words, "section")


def test_a_clause_run_into_the_sentence_is_found_on_the_sheet_before():
    edition = make_edition(
        make_sheet("1", "2.1 Credit\nIt is given for (a) outages and (b) errors."),
        make_sheet("2", "Claims under (b) above are made in writing."),
    )
    assert [found.status for found in edition.references] == ["resolved"]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("See Page 1.", "1"),
        ("See Sheet No. 14.1.", "14.1"),
        ("See Pages 8, 9 and 10.", "8 9 10"),
        ("See Pages 8-10.", "8 10"),
        ("See Page 8 and 2 other pages.", "8"),
    ],
)
def test_sheets_cited(words, expected):
    assert targets(words, "sheet") == expected


@pytest.mark.parametrize("words", ["See Section 3, Page 7.", "See Page 7 of Section 3.", "See Page 3-7."])
def test_sheets_numbered_by_section(words):
    edition = make_edition(make_sheet("2-1", words), make_sheet("3-7", "SECTION 3 - RATES"))
    assert [(found.target, found.status) for found in edition.references if found.kind == "sheet"] == [
        ("3-7", "resolved")
    ]


def test_a_line_of_the_contents_neither_cites_a_section_nor_makes_it_exist():
    edition = make_edition(
        make_sheet("1", "TABLE OF CONTENTS\nSection 2 - Rules\t2\nSection 3 - Rates\t3"),
        make_sheet("2", "SECTION 2 - RULES\n2.1 Rates are in Section 3."),
    )
    assert [(found.target, found.status) for found in edition.references] == [("3", "missing")]
