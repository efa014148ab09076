"""A sheet's way into the editor and back: what is not edited keeps its bytes."""

import json
from dataclasses import replace
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from apps.intake.reading import read_tariff
from apps.looseleaf.refusal import Refused
from apps.looseleaf.text.body import Body, Line, TextRun, normalize_text
from apps.looseleaf.text.codes import GUARD, Code
from apps.looseleaf.text.writing import tidy_runs, write_cell
from apps.printing.blocks import lay_out
from apps.printing.editable.nodes import ParagraphNode, TableNode, as_json, from_json
from apps.printing.editable.opening import open_sheet
from apps.printing.editable.saving import save_sheet
from apps.printing.tables import TableBlock
from tests.builders import coded, make_edition, make_sheet
from tests.support.shared import shared

REAL = ["fl-us-lec", "id-bt-communications", "mo-buyers-united", "ri-business-telecom", "ri-deltacom"]
OFFICE = [
    f"{state}-{kind}.{form}"
    for state in ("id", "ri")
    for kind in ("clean", "faulty")
    for form in ("txt", "docx", "pdf")
]
FILES = [*(f"real/{name}.md" for name in REAL), *(f"office/{name}" for name in OFFICE)]


@cache
def edition_in(name):
    return read_tariff(shared(f"tariffs/{name}").read_bytes()).edition


def through_json(nodes):
    return from_json(json.dumps(as_json(nodes)))


def reopened(text):
    return open_sheet(make_edition(sheet := make_sheet("5", text)), sheet)


@pytest.mark.parametrize("name", FILES)
def test_opening_and_saving_changes_no_byte(name):
    edition = edition_in(name)
    assert [save_sheet(through_json(open_sheet(edition, sheet))) for sheet in edition.sheets] == [
        sheet.text for sheet in edition.sheets
    ]


def edits_of(nodes):
    """Each way to type one letter at the end of one paragraph or cell that has words."""

    def typed(words):
        return replace(words, runs=[*words.runs, words.runs[-1]._replace(text="ø")])

    for at, node in enumerate(nodes):
        if isinstance(node, ParagraphNode):
            yield from [[*nodes[:at], typed(node), *nodes[at + 1 :]]] if node.runs else []
            continue
        for top, row in enumerate(node.rows):
            for left, cell in ((left, cell) for left, cell in enumerate(row.cells) if cell.words.runs):
                cells = [*row.cells[:left], replace(cell, words=typed(cell.words)), *row.cells[left + 1 :]]
                rows = [*node.rows[:top], replace(row, cells=cells), *node.rows[top + 1 :]]
                yield [*nodes[:at], replace(node, rows=rows), *nodes[at + 1 :]]


def shapes(edition, sheet):
    tables = (block for block in lay_out(edition, sheet).blocks if isinstance(block, TableBlock))
    return [
        (len(table.head), [[cell.columns for cell in row.cells] for row in table.head + table.rows]) for table in tables
    ]


@pytest.mark.full
@pytest.mark.parametrize("name", FILES)
def test_editing_one_cell_changes_only_that_cell(name):
    """Where the letter would change the guess at a table's heading, codes keep the table as it was."""
    edition, stated, count = edition_in(name), 0, 0
    for sheet in edition.sheets:
        for nodes in edits_of(open_sheet(edition, sheet)):
            saved, count = save_sheet(nodes), count + 1
            if GUARD in saved:
                stated += 1
                assert Body.parse(saved).plain.replace("ø", "") == sheet.body.plain
                assert shapes(edition, replace(sheet, text=saved)) == shapes(edition, sheet)
            else:
                cells = zip(*(text.replace("\n", "\t\n\t").split("\t") for text in (saved, sheet.text)), strict=False)
                assert saved.replace("ø", "") == sheet.text or sum(new != old for new, old in cells) == 1
    print(name, stated, count)
    assert stated < count / 50


RUNS = st.lists(
    st.builds(
        TextRun,
        st.text("ab *[]N|{}i\t\u2060\u200b", max_size=8),
        st.booleans(),
        st.just(False),
        st.booleans(),
        st.booleans(),
    ),
    max_size=5,
)


@given(RUNS)
def test_whatever_is_typed_reads_back_as_typed(runs):
    line = Line.parse(normalize_text(written := write_cell(runs)))
    assert (line.text, line.margin, tidy_runs(*line.runs())) == (written, (), tidy_runs(runs))
    assert "".join(written[at] for at in line.offsets()[:-1]) == line.plain


@pytest.mark.parametrize("text", ["{i}a{/i} <u>b</u> _c_ *d* [[center]] e", "{row}a\t{<}\n{head}b\t{^}", "{space}"])
def test_text_that_only_looks_like_a_code_means_what_it_did(text):
    assert Body.parse(normalize_text(text)).plain == text
    assert save_sheet(through_json(reopened(text))) == text


def test_the_guard_is_kept_only_before_a_code():
    assert normalize_text(f"a{GUARD}b {GUARD}{{x}} {GUARD}{{i}}c") == f"ab {{x}} {GUARD}{{i}}c"


@pytest.mark.parametrize(
    "text",
    [
        "{space}\n\n{center}**Title**\n{center}{i}Line{/i} [[N]]\n\n{right}sub{b}word{/b}",
        "{head}{box}Time\tDays\t{<}\n{row}{box}8 to 5\t{center}Day\t{<}\n{row}{box}5 to 8\t{^}\t{<} [[T]]",
        "{row}One column\n[[D]]\n{row}\n{row}Alone",
        "2.1\tA tab after the number\n\nDay\t$0.10 [[I]]\t$0.20 [[|]]\n[[D]]\nNight\t$0.05",
        "{i}Never closed, and **{u}closed{/u}**",
    ],
)
def test_codes_and_symbols_come_back(text):
    assert save_sheet(through_json(reopened(coded(text)))) == coded(text)


def test_a_layout_is_stated_only_when_a_guess_would_differ():
    [table] = reopened(text := "Fee:\tNone\nRate:\t$1.00")
    assert table.rows[0].head
    unheaded = replace(table, rows=[replace(row, head=False) for row in table.rows])
    assert save_sheet([unheaded]) == coded("{row}Fee:\tNone\n{row}Rate:\t$1.00")
    assert save_sheet([table, replace(table, close=True)]) == f"{text}\n\n{text}"
    between = ParagraphNode([TextRun("Between")], close=True)
    assert [type(node) for node in reopened(save_sheet([table, between, replace(table, close=True)]))] == [
        TableNode,
        ParagraphNode,
        TableNode,
    ]
    assert save_sheet([ParagraphNode(), between, ParagraphNode()]) == f"{Code.SPACE.written}\nBetween"


def table_of(**spans):
    cell = {"attrs": {"colspan": 1, "rowspan": 1} | spans, "content": [{}]}
    return json.dumps({"content": [{"type": "table", "content": [{"content": [cell]}]}]})


@pytest.mark.parametrize(
    "sent",
    [
        "",
        "[]",
        '{"content": [1]}',
        "[" * 100_000,
        table_of(colspan="x"),
        table_of(colspan=10**9),
        table_of(rowspan=10**9),
    ],
    ids=range(7),
)
def test_what_is_no_sheet_is_refused(sent):
    with pytest.raises(Refused):
        from_json(sent)
