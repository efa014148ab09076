"""The record of a large consultancy. One carrier is stored through the services, and then copied."""

from dataclasses import replace
from datetime import datetime, timedelta
from unittest.mock import patch

from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.db import transaction

from apps.accounts.models import Carrier, Grant, Role, Seal
from apps.audit.services import request_export, run_export
from apps.commissions.models import Commission
from apps.filings import services as filings
from apps.filings.models import Filing, FilingState
from apps.intake.services import load_samples, review_tariff
from apps.integrity.models import CheckRun
from apps.integrity.services import check_now
from apps.looseleaf.edition import Edition
from apps.looseleaf.sheets import Sheet
from apps.portfolio.models import IndexedRevision, Passage, Rate, Rollout, Tenure
from apps.portfolio.services.check_notices import post_check_notices
from apps.tariffs.models import CheckSheetEntry, SheetRevision, Tariff
from apps.tariffs.services import record_edition
from benchmarks import generated
from benchmarks.copying import copy, last_key, marks, repeat_since

CARRIERS, SHEETS, MOST_SHEETS = 125, 90, 5000  # each carrier has a tariff at each of the four commissions
EARLIER = 4  # revisions of each sheet before the one imported
FILINGS, RUNS = 3, 30  # of each tariff in the past
USERS = ("superuser", "consultant", "auditor")
LONG, LONG_SHEETS = "long", 500  # a little more than the largest real tariff that we have met
LARGEST = "largest"
_LONG_AGO = datetime.fromisoformat("2022-03-01T15:00Z")


def add_samples() -> None:
    """The four samples, with work of every kind under way on them, so that every screen has something to show."""
    root = User.objects.create_superuser("superuser")
    User.objects.create_user("consultant", is_staff=True)
    tariffs = sorted(load_samples(by=root), key=lambda tariff: tariff.commission.code != "RI")
    for carrier in Carrier.objects.all():
        _engage(carrier)
    auditor = User.objects.create_user("auditor", is_staff=True)
    Grant.objects.create(user=auditor, carrier=tariffs[0].carrier, role=Role.AUDITOR)
    file_a_change(tariffs[0], root)
    draft = _draft(tariffs[0])
    Rollout.objects.create(title=draft.title, by=draft.opened_by).filings.add(draft)
    filings.advance(_draft(tariffs[0]), "submit", by=draft.opened_by)
    for tariff in tariffs:
        check_now(Tariff.objects.get(pk=tariff.pk), by=root)
    for user in User.objects.filter(username__in=USERS[:2]):
        review_tariff(tariffs[0], by=user)
        run_export(request_export(tariffs[0], "html", by=user, as_of=tariffs[0].commission.today()))
    post_check_notices()


def add_clients() -> None:
    """Each carrier has a draft, a filing in review and one that is yet to take effect."""
    root, before = User.objects.get(username="superuser"), marks()
    carrier = _engage(Carrier.objects.create(name="Client Telephone Company"))
    tariffs = [_tariff(carrier, commission, SHEETS, root) for commission in Commission.objects.all()]
    for year in range(FILINGS):
        with patch("django.utils.timezone.now", return_value=_LONG_AGO + timedelta(364 * year)):
            for tariff in tariffs:
                file_a_change(tariff, root)
    file_a_change(tariffs[0], root)
    draft = _draft(tariffs[1])
    filings.advance(_draft(tariffs[2]), "submit", by=draft.opened_by)
    for tariff in tariffs:
        run = check_now(Tariff.objects.get(pk=tariff.pk), by=root)
        copy(CheckRun, f"id = {run.pk}", RUNS, {"id": "NULL"})
    post_check_notices()
    with transaction.atomic():
        repeat_since(before, CARRIERS - 1)
    for slug, sheets in ((LONG, LONG_SHEETS), (LARGEST, MOST_SHEETS)):
        large = _tariff(carrier, Commission.objects.get(code="RI"), sheets, root, slug)
        _draft(large)
        check_now(large, by=root)


def first_draft(slug: str | None) -> Filing:
    """With no slug, that of the sample that has filings."""
    drafts = Filing.objects.filter(state=FilingState.DRAFT)
    return (drafts.filter(tariff__slug=slug) if slug else drafts).earliest("pk")


def edited_sheet(tariff: Tariff) -> str:
    return str(tariff.sheets.values_list("number", flat=True).reverse()[1])


def _engage(carrier: Carrier) -> Carrier:
    user = User.objects.get(username="consultant")
    Grant.objects.bulk_create(Grant(user=user, carrier=carrier, role=role) for role in Role)
    return carrier


def _draft(tariff: Tariff) -> Filing:
    by, number = User.objects.get(username="consultant"), edited_sheet(tariff)
    filing = filings.open_filing(Tariff.objects.get(pk=tariff.pk), by=by, title="A change of wording")
    text = f"{filings.working_text(filing, number)}\n\nThis paragraph was added by filing {filing.pk}."
    filings.revise_sheet(filing, number, text, by=by)
    filings.check_now(filing, by=by)
    return filing


def file_a_change(tariff: Tariff, reviewer: User) -> None:
    filing = _draft(tariff)
    filings.advance(filing, "submit", by=filing.opened_by)
    filings.advance(filing, "approve", by=reviewer)
    filings.advance(filing, "file", by=filing.opened_by, attachments=[ContentFile(b"Received", "stamp.txt")])


def _tariff(carrier: Carrier, commission: Commission, sheets: int, by: User, slug: str | None = None) -> Tariff:
    edition = generated.edition(sheets, commission=commission.code, carrier=carrier.name, seed=sheets + commission.pk)
    first = last_key(SheetRevision)
    with patch("django.utils.timezone.now", return_value=_LONG_AGO - timedelta(30)):
        tariff = record_edition(_worn(edition), by=by, commission=commission, carrier=carrier, slug=slug)
    _add_earlier_revisions(first)
    return tariff


def _worn(edition: Edition) -> Edition:
    """Every sheet has been revised, and one in twenty cites a section that is not there."""

    def worn(place: int, sheet: Sheet) -> Sheet:
        text = sheet.text.replace("\tOriginal", f"\t{EARLIER}th Revised")
        text += "\n\nSee also Section 99.1 of this tariff." if place % 20 == 19 and not sheet.entries else ""
        entries = tuple(entry._replace(revision=EARLIER) for entry in sheet.entries)
        return replace(sheet, revision=EARLIER, cancels=EARLIER - 1, text=text, entries=entries)

    return replace(edition, sheets=tuple(worn(*item) for item in enumerate(edition.sheets)))


@transaction.atomic
def _add_earlier_revisions(after: int) -> None:
    """Before each revision with a later key, one a year in the same words, with its seal and its rows in the index."""
    step = f"turn * {last_key(SheetRevision) - after}"

    def back(column: str, years: str = "turn") -> str:
        return f"date({column}, (-({years})) || ' years')"

    numbers = {"revision": "revision - turn", "cancels": "nullif(cancels - turn, -1)"}
    dates = {name: back(name) for name in ("issued", "effective")}
    copy(SheetRevision, f"id > {after}", EARLIER, {"id": f"id + {step}"} | numbers | dates)
    for model, column, changes in (
        (CheckSheetEntry, "revision_id", {"listed_revision": "listed_revision - turn"}),
        (IndexedRevision, "revision_id", {}),
        (Tenure, "indexed_id", {"since": back("since"), "until": back("since", "turn - 1")}),
        (Passage, "indexed_id", {"past": "true"}),
        (Rate, "indexed_id", {"past": "true"}),
    ):
        copy(model, f"{column} > {after}", EARLIER, {"id": "NULL", column: f"{column} + {step}"} | changes)
    copy(Seal, f"kind = 'revision' AND key > {after}", EARLIER, {"id": "NULL", "key": f"key + {step}"})
