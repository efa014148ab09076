from io import BytesIO, StringIO
from zipfile import ZipFile

import docx
import pytest
from django.core.management import CommandError, call_command

from apps.audit.models import Export
from apps.audit.services import run_export
from tests.filings.office import day
from tests.filings.test_package import pages
from tests.support.browser import expect
from tests.support.screens import address, link, words


@pytest.fixture
def export(office, tmp_path):
    office.file(office.draft("10", "$20.00", "$25.00"))

    def run(form, offset, **options):
        output = tmp_path / "exported"
        options |= {"format": form, "as_of": str(day(offset)), "output": output, "stderr": StringIO()}
        call_command("export_tariff", office.tariff.slug, **options)
        return output.read_bytes()

    return run


def test_the_whole_tariff_prints_as_on_any_date(export):
    before, after = pages(export("pdf", 44)), pages(export("pdf", 45))
    assert (len(before), len(after)) == (12, 12)
    assert ("is $20.00" in before[-1], "is $25.00" in after[-1]) == (True, True)
    assert len(docx.Document(BytesIO(export("docx", 45))).sections) == 12
    assert "3rd Revised Page 10" in export("html", 45).decode()


def test_a_redline_between_two_dates_has_only_what_changed(export):
    summary, _, sheet = pages(export("redline", 45, since=str(day(0))))
    assert "10 2nd Revised 3rd Revised" in summary
    assert "$20.00" in sheet
    assert "No sheet changed" in pages(export("redline", 44, since=str(day(0))))[0]
    with pytest.raises(CommandError, match="the earlier one first"):
        export("redline", 44)


def test_a_file_is_only_for_whoever_asked(office, signed_in, client, django_user_model):
    response = signed_in.post(address("audit_export_of_tariff", office.key), {"form": "pdf", "as_of": day(0)})
    assert "Waiting to start" in words(signed_in.get(response.url))
    run_export(Export.objects.get())
    download = link(signed_in.get(response.url), "Download")
    assert len(pages(signed_in.get(download).getvalue())) == 12
    client.force_login(office.reviewer)
    assert client.get(download).status_code == 404


def test_one_button_prints_the_package_through_the_worker(start_site, page):
    site = start_site("--samples")
    key = site.shell(
        "from apps.filings.services import *\n"
        "by = User.objects.get(username='admin')\n"
        "filing = open_filing(Tariff.objects.get(commission__code='RI'), by=by, title='Checks')\n"
        "revise_sheet(filing, 10, working_text(filing, 10).replace('$20.00', '$25.00'), by=by)\n"
        "print(filing.pk)"
    )
    page.goto(f"{site.url}/admin/filings/filing/{key}/")
    for label, value in zip(("Username", "Password"), site.admin, strict=True):
        page.get_by_label(label).fill(value)
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Print the package").click()
    expect(page.get_by_text("is ready")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    assert "combined.pdf" in ZipFile(download.value.path()).namelist()
