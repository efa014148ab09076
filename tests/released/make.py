"""`python -m tests.released.make NAME` keeps a small backup, what it holds, and the API's schema."""

import json
import sys
import tempfile
from pathlib import Path

from tests.support.sites import Site

HERE = Path(__file__).parent
WORK = """
from datetime import date
from django.core.files.base import ContentFile
from apps.accounts.services import add_person
from apps.filings.services import *
from apps.intake.services import load_samples, run_upload, submit_upload
from apps.intake.services.uploads import SAMPLES
from apps.integrity.services import waive
from apps.tariffs.services import save_notice_periods, set_posted

root = User.objects.create_superuser("admin")
load_samples(by=root)
tariff, issued = Tariff.objects.get(commission__code="RI"), date(2030, 3, 1)
preparer, reviewer = (add_person(role, by=root, roles=[(tariff.carrier, role)])[0] for role in ("preparer", "reviewer"))
for number, title in (("10", "Filed, then suspended"), ("6", "Still a draft")):
    filing = open_filing(tariff, by=preparer, title=title, issued=issued)
    text = working_text(filing, number).replace("$20.00", "$25.00")
    revise_sheet(filing, number, text + "\\n\\n§ “Ł” applies.", by=preparer)
    comment(filing, "Read with care.", by=reviewer)
filing = Filing.objects.last()
advance(advance(filing, "submit", by=preparer), "approve", by=reviewer)
advance(filing, "file", by=preparer, on=issued, attachments=[ContentFile(b"Stamped", "stamped.txt")])
advance(filing, "suspend", by=preparer, on=issued, until=date(2030, 6, 1), docket="4321")
assign(Filing.objects.first(), by=preparer, assignee=reviewer, due_on=issued)
save_notice_periods(tariff, [NoticeRule(kind="text", days=7, citation="Order 12")], by=root)
set_posted(tariff, True, by=root)
waive(Finding.objects.filter(state="open").first(), "Known to staff", by=root)
run_upload(submit_upload(ContentFile((SAMPLES / "mo.txt").read_bytes().replace(b"$20", b"$21"), "mo.txt"), by=root))
"""
# Through names that every later release keeps.
HELD = """
import json
from datetime import date
from hashlib import sha256
from apps.filings.services import package_of, working_text
from apps.tariffs.editions import edition_on

def digest(text):
    return sha256(text.encode()).hexdigest()

print(json.dumps({
    "sheets": {
        f"{tariff.slug} {day}": [
            f"{sheet.number} {sheet.revision} {digest(sheet.text)[:12]}" for sheet in edition_on(tariff, day).sheets
        ]
        for tariff in Tariff.objects.all() for day in (date(2030, 5, 31), date(2030, 6, 1))
    },
    "filings": [[filing.title, filing.state, filing.comments.count()] for filing in Filing.objects.order_by("pk")],
    "package": sha256(package_of(Filing.objects.exclude(issuance=None).get()).data).hexdigest(),
    "draft": digest(working_text(Filing.objects.get(issuance=None), "6")),
    "roles": sorted(Grant.objects.values_list("user__username", "role")),
    "waived": list(Finding.objects.filter(state="waived").values_list("waiver_reason", flat=True)),
    "under review": [len(review.leaves) for review in Proofreading.objects.all()],
}, indent=1))
"""


def main(name):
    with tempfile.TemporaryDirectory() as directory:
        site, kept = Site(Path(directory), {}), HERE / name
        kept.mkdir()
        site.manage("migrate")
        site.shell(WORK)
        site.manage("backup", kept / "backup.zip")
        (kept / "backup.zip").chmod(0o644)
        (kept / "held.json").write_text(site.shell(HELD) + "\n")
        schema = json.loads(site.manage("spectacular", "--format", "openapi-json").stdout)
        (kept / "openapi.json").write_text(json.dumps(schema, indent=1) + "\n")


if __name__ == "__main__":
    main(sys.argv[1])
