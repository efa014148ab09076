from datetime import date, datetime
from io import BytesIO

import pytest
from django.core.management import call_command
from openpyxl import load_workbook

from apps.accounts.models import Event
from apps.audit.api.base import lists
from apps.audit.api.base.views import MEDIA_TYPES
from apps.audit.exports import tables
from apps.audit.exports.tables import ExportTable, csv_chunks, write_excel
from tests.audit.api import LISTS, Reader, csv_rows, excel_rows, reword
from tests.builders import make_sheet

AWKWARD = [
    "=1+1",
    "+1",
    "-1",
    "@A1",
    " =1",
    "\t=1",
    "'tis",
    "{=1}",
    "14.10",
    "1-1",
    "<r>&</r>",
    "http://a.example",
    "5¢",
]


def excel(texts):
    write_excel(ExportTable("Rows", ["text"], ({"text": text} for text in texts)), output := BytesIO())
    return load_workbook(output)


def test_text_stays_text():
    cells = [cell for (cell,) in excel(AWKWARD).active.iter_rows(min_row=2)]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [(text, "s", None) for text in AWKWARD]
    rows = csv_rows(b"".join(csv_chunks(ExportTable("Rows", ["text"], ({"text": text} for text in AWKWARD)))))
    assert [row["text"].removeprefix("'") for row in rows] == AWKWARD
    assert not any(row["text"].lstrip()[0] in "=+-@" for row in rows)


@pytest.mark.parametrize("text", ["abcdefg" * 10_000, "a" * 32_768, "📞" * 20_000], ids=["long", "by one", "wide"])
def test_a_text_too_long_for_a_cell_is_kept_whole(text):
    book = excel(["a" * 32_767, text])
    assert book["Rows"]["A2"].value == "a" * 32_767
    assert 'row 1 of "Long texts"' in book["Rows"]["A3"].value
    ((place, *pieces),) = book["Long texts"].values
    assert (place, "".join(pieces)) == ("Rows!A3", text)


def test_rows_past_the_last_go_on_another_worksheet(monkeypatch):
    monkeypatch.setattr(tables, "MAX_ROWS", 3)
    sheets = {sheet.title: [text for (text,) in sheet.values] for sheet in excel("abcde")}
    assert sheets == {"Rows": ["text", "a", "b"], "Rows 2": ["text", "c", "d"], "Rows 3": ["text", "e"]}


def test_dates_are_dates_where_excel_has_them():
    assert list(excel([date(2020, 1, 2), date(1850, 1, 2)]).active.values)[1:] == [
        (datetime.fromisoformat("2020-01-02"),),
        ("1850-01-02",),
    ]


@pytest.mark.parametrize(("form", "read"), [("csv", csv_rows), ("xlsx", excel_rows)])
def test_the_command_and_the_api_give_one_row_a_sheet(record, paralegal, tmp_path, form, read):
    record(make_sheet("14.1"), make_sheet("14.10", "=SUM(A1)\n\nCalls are 5¢.", revision=2), slug="local")
    call_command("export_tariff", "local", "--format", form, "--output", tmp_path / "out")
    rows = read((tmp_path / "out").read_bytes())
    assert rows == read(Reader(paralegal).file("tariffs/local/edition/", headers={"Accept": MEDIA_TYPES[form]}))
    assert [(row["number"], row["label"]) for row in rows] == [
        ("14.1", "Original Page 14.1"),
        ("14.10", "2nd Revised Page 14.10"),
    ]
    assert rows[1]["text"] == "'" * (form == "csv") + "=SUM(A1)\n\nCalls are 5¢."


@pytest.mark.parametrize(("form", "read"), [("csv", csv_rows), ("xlsx", excel_rows)])
def test_a_file_holds_the_whole_list_and_only_files_are_logged(office, paralegal, monkeypatch, form, read):
    office.file(reword(office))
    monkeypatch.setattr(lists, "_BATCH", 3)
    reader = Reader(paralegal)
    for route in LISTS:
        rows = read(reader.file(route, format=form))
        listed = reader.rows(route)
        assert (
            [str(next(iter(row.values()))) for row in rows]
            == [str(next(iter(row.values()))) for row in listed][
                : len(listed)
                - (
                    form == "xlsx" and route.startswith("events")
                )  # a workbook is logged once it is made
            ]
        )
    assert Event.objects.filter(kind="export").count() == len(LISTS)
    assert len(read(reader.file("revisions/", format=form, sheet="6"))) == 2
