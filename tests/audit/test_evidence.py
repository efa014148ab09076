import csv
import json
import subprocess
from hashlib import sha256
from io import BytesIO
from zipfile import ZipFile

import pypdfium2
import pytest
from django.core.files.base import ContentFile

from apps.accounts.eventlog import events
from apps.accounts.models import Event
from apps.audit.evidence import write_evidence
from apps.audit.models import Export
from apps.audit.services import run_export
from apps.filings.services import package_of
from apps.looseleaf.refusal import Refused
from tests.filings.office import day
from tests.support.screens import address


@pytest.fixture
def filing(office):
    filing = office.file(office.draft("5", "Company", "Carrier"))
    office.draft("6", "Company", "Unfiled words")
    return office.then(filing, "accept", on=day(5), attachments=[ContentFile(b"Stamped", name="../copy\\ 1.pdf")])


def test_an_auditor_gets_a_bundle_that_checks_without_us(office, filing, person, client, tmp_path):
    client.force_login(person("auditor", office.tariff.carrier))
    head = events.chain_head().hash
    client.post(address("audit_export_evidence", office.key), {"since": day(0), "as_of": day(60)})
    run_export(export := Export.objects.get())
    data = b"".join(client.get(address("audit_export_file", export.pk)).streaming_content)
    assert Event.objects.last().seals.get().sha256 == sha256(data).hexdigest()
    ZipFile(BytesIO(data)).extractall(folder := tmp_path / "bundle")
    subprocess.run(["sha256sum", "--strict", "-c", "manifest.sha256"], cwd=folder, check=True, capture_output=True)

    assert [path.name for path in (folder / "filings").iterdir()] == [str(filing.pk)]
    assert (folder / f"filings/{filing.pk}/package.zip").read_bytes() == package_of(filing).data
    assert [path.read_bytes() for path in folder.glob("filings/*/attachment-*")] == [b"Stamped"]
    steps = json.loads((folder / f"filings/{filing.pk}/filing.json").read_text())["steps"]
    assert ("approve", "reviewer") in [(step["action"], step["by"]) for step in steps]
    first, last = (json.loads((folder / f"editions/{day(n)}.json").read_text())["sheets"] for n in (0, 60))
    assert [new["number"] for old, new in zip(first, last, strict=True) if old != new] == ["1", "2", "5"]
    summary = "".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(folder / "summary.pdf"))
    assert head in summary
    assert "Approved the filing" in summary

    logged = json.loads((folder / "events.json").read_text())
    assert {event["content"]["filing_id"] for event in logged} == {None, filing.pk}
    links = list(csv.DictReader((folder / "chain.csv").read_text().splitlines()))
    reached = links[0]["previous"]
    for link in links:
        reached = sha256((reached + link["digest"]).encode()).hexdigest()
    assert reached == head
    contents = (json.dumps(event["content"], sort_keys=True, separators=(",", ":")) for event in logged)
    assert {sha256(content.encode()).hexdigest() for content in contents} <= {link["digest"] for link in links}
    seals = {seal["sha256"] for event in logged for seal in event["content"]["seals"]}
    rows = {sha256(line).hexdigest() for line in (folder / "sealed.jsonl").read_bytes().splitlines()}
    assert len(rows) > len(last)
    assert rows <= seals


def test_a_bundle_holds_only_its_period_and_never_what_was_altered(office, filing):
    write_evidence(output := BytesIO(), office.tariff, day(100), day(100), by=office.reviewer)
    assert not [name for name in ZipFile(output).namelist() if name.startswith("filings/")]
    with pytest.raises(Refused, match="the earlier one first"):
        write_evidence(BytesIO(), office.tariff, day(1), day(0), by=office.reviewer)
    with filing.package.file.open("wb") as file:
        file.write(b"Other")
    with pytest.raises(Refused, match="has been altered"):
        write_evidence(BytesIO(), office.tariff, day(0), day(60), by=office.reviewer)
