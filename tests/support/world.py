"""A record with a row of every kind for one carrier, and a second carrier for outsiders to belong to.

All that users typed holds MARKUP and SECRET. What was never filed holds DRAFT as well.
"""

from collections import defaultdict
from hashlib import sha256
from io import StringIO
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.core.management import call_command
from django.db import transaction
from django.test import override_settings

from tests.builders import make_edition, make_sheet

MARKUP = '"><blink>x</blink>'
SECRET, DRAFT = "Quokka", "Dunnart"
TYPED = f"{SECRET} {MARKUP}"
TEXT = f"SECTION 1 - RATES\n1.1 Deposits {TYPED}\nSee {TYPED} Section 1.1 and Section 1.7. [[T]]\n{TYPED}\t$1.00"
TEXT += f"\n\n1.2 Toll {TYPED}\nOption\tRate per Minute\nGold {TYPED}\t$0.15"
ROLES = ("preparer", "reviewer", "auditor", "administrator")


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker, tmp_path_factory):
    """`rows` lists the carrier's rows by model, `drafts` those that were never filed, and `people` the visitors.

    It is built once for a module, in a transaction that each test's own is nested in.
    """
    store = override_settings(MEDIA_ROOT=tmp_path_factory.mktemp("files"))
    with django_db_blocker.unblock(), store, transaction.atomic():
        yield _build()
        transaction.set_rollback(True)


def enlarge(world, times):
    """More of everything that a page lists: of other carriers, of the world's tariff, and of its draft."""
    from apps.accounts.models import Carrier, Grant
    from apps.filings import services
    from apps.tariffs.models import Tariff

    root, preparer, reviewer = (world.people[who] for who in ("superuser", "preparer", "reviewer"))
    draft = world.drafts[0]
    for _ in range(times):
        carrier = Carrier.objects.create(name=f"Carrier {(count := Carrier.objects.count())}")
        Grant.objects.create(user=preparer, carrier=carrier, role="preparer")
        _hire(f"hired-{count}", "reviewer", carrier, root)
        tariff = _tariff(carrier, "Words", root)
        _filed(tariff, preparer, root)
        _on_record(tariff, preparer)
        _rate(tariff)
        for each in (tariff, Tariff.objects.get(pk=world.tariff.pk)):
            filing = services.open_filing(each, by=preparer, title="Another")
            services.insert_sheet(filing, "2", "Deposits are refunded.\nA call\t$3.00", by=preparer)
            services.advance(filing, "submit", by=preparer)
            _notice(filing, preparer, f"filing-{filing.pk}")
        services.insert_sheet(draft, "2", f"See Section 8.{count}.", by=preparer)
        services.comment(draft, "Another remark", by=reviewer)
    services.check_now(draft, by=preparer)


def _build():
    from apps.accounts.models import Carrier, Event, Person

    root = User.objects.create_superuser("root")
    carrier, other = Carrier.objects.create(name=f"Carrier {TYPED}", dba=TYPED), Carrier.objects.create(name="Other")
    people = {"stranger": None, "superuser": root, "no role": _hire("dismissed", "preparer", carrier, root)}
    for role in ROLES:
        people[role] = _hire(f"{SECRET}-{role}", role, carrier, root, last_name=TYPED)
        people[f"other {role}"] = _hire(f"other-{role}", role, other, root)
    tokens = {who: _token(user) for who, user in people.items() if user}
    people["no role"].grants.all().delete()
    _tariff(other, "Words", root)
    tariff = _tariff(carrier, TYPED, root)
    preparer = people["preparer"]
    filed, on_record = _filed(tariff, preparer, people["reviewer"]), _on_record(tariff, preparer)
    filed.append(_past(tariff, preparer))
    drafts = _drafts(tariff, preparer)
    drafts.append(_notice(drafts[0], preparer))
    events = Event.objects.filter(carrier=carrier)
    drafts.append(events.filter(filing_id=drafts[0].pk).last())
    rows = defaultdict(list)
    for row in (carrier, tariff, *filed, *on_record, *drafts, Person.objects.get(pk=preparer.pk), events.first()):
        rows[type(row)].append(row)
    rows[type(rate := _rate(tariff))].append(rate)
    rows[type(tariff.commission)].append(tariff.commission)
    return SimpleNamespace(carrier=carrier, tariff=tariff, rows=dict(rows), drafts=drafts, people=people, tokens=tokens)


def _hire(username, role, carrier, by, **details):
    from apps.accounts.models import Role
    from apps.accounts.services import add_person

    return add_person(username, by=by, roles=[(carrier, Role(role))], **details)[0]


def _token(user):
    call_command("issue_token", user.username, stdout=(printed := StringIO()))
    return printed.getvalue().split()[-1]


def _tariff(carrier, typed, by):
    from apps.commissions.services import find_commission
    from apps.integrity.services import check_now
    from apps.looseleaf.numbering.sheet_numbers import SheetNumber
    from apps.looseleaf.sheets import CheckSheetEntry
    from apps.tariffs.services import record_edition

    edition = make_edition(
        make_sheet("1", "CHECK SHEET", entries=(CheckSheetEntry(SheetNumber.parse("1"), 0),)),
        make_sheet(
            "2", TEXT.replace(TYPED, typed), issuer=f"{typed}\n1 Main Street", stamps=(typed,), furniture=(typed,)
        ),
        carrier=carrier.name,
        designation=typed,
        legend={"T": typed, "I": "Increase", "N": "New"},
    )
    commission = find_commission(edition.commission)
    tariff = record_edition(
        edition, by=by, commission=commission, carrier=carrier, slug=f"tariff-{carrier.pk}", is_sample=typed == TYPED
    )
    check_now(tariff, by=by)
    return tariff


def _filed(tariff, preparer, reviewer):
    from apps.filings import services

    filing = services.open_filing(tariff, by=preparer, title=TYPED)
    services.revise_sheet(filing, "2", services.working_text(filing, "2").replace("$1.00", "$2.00"), by=preparer)
    enclosure = services.enclose(filing, ContentFile(TYPED.encode(), SECRET), by=preparer, kind="exhibit", title=TYPED)
    services.advance(filing, "submit", by=preparer)
    services.advance(filing, "approve", by=reviewer)
    paper = ContentFile(TYPED.encode(), f"{SECRET}.txt")
    filing = services.advance(filing, "file", by=preparer, docket=TYPED, reason=TYPED, attachments=[paper])
    step = filing.steps.get(action="file")
    request = services.log_staff_request(filing, TYPED, by=preparer, sender=TYPED, due_on=filing.effective)
    return [filing, step, step.attachments.get(), enclosure, request]


def _on_record(tariff, by):
    from apps.accounts.models import Token
    from apps.audit.services import request_export, run_export
    from apps.intake.models import Upload
    from apps.integrity.services import check_now, waive
    from apps.pricing.callfiles.layout import CallLayout
    from apps.pricing.services import request_call_audit, run_call_audit
    from apps.tariffs.models import SheetRevision

    tariff.refresh_from_db()
    run, finding = check_now(tariff, by=by), tariff.findings.get(rule="reference-missing", state="open")
    waive(finding, TYPED, by=by)
    file = ContentFile(TYPED.encode(), "source")
    read = {"tariff": tariff, "state": "done", "notes": [TYPED], "digest": str(tariff.pk)}
    read["sha256"] = sha256(TYPED.encode()).hexdigest()
    upload = Upload.objects.create(name=TYPED, file=file, requested_by=by, **read)
    run_export(export := request_export(tariff, "html", by=by, as_of=tariff.commission.today()))
    token = Token.objects.create(user=by, name=TYPED, sha256=str(tariff.pk), expires_at="2200-01-01T00:00Z")
    calls = ContentFile(f"answered,seconds,billed,account\n2199-01-01 10:00,60,0.20,{TYPED}\n".encode(), SECRET)
    run_call_audit(audit := request_call_audit(tariff, calls, CallLayout("1.2"), by=by))
    return [audit, run, finding, upload, export, token, SheetRevision.objects.filter(sheet__tariff=tariff).latest("pk")]


def _past(tariff, by):
    """A past filing on record. A second file is left waiting for its review."""
    from apps.intake.services import import_history, run_upload, submit_upload
    from apps.intake.services.history import details_of

    for year in (1999, 1998):
        pages = (
            f"Re: {TYPED}\nDear Clerk:\nSincerely,\n\fOriginal Page {year - 1990}\n\n9.1 {TYPED}\n\n"
            f"Issued: May 2, {year}  Effective: June 1, {year}"
        )
        file = ContentFile(pages.encode(), SECRET)
        run_upload(upload := submit_upload(file, by=by, purpose="history", target=tariff))
    [filing] = import_history(
        tariff, {upload.proofreading: details_of(upload.proofreading)}, by=by, unlisted_stand=False
    )
    return filing


def _rate(tariff):
    from apps.portfolio.models import Rate
    from apps.portfolio.services import reindex

    reindex(tariff)
    return Rate.objects.filter(indexed__tariff=tariff).earliest("indexed")


def _drafts(tariff, by):
    from apps.filings import services
    from apps.intake.services import review_tariff, run_upload, submit_upload
    from apps.portfolio.models import Rollout

    typed = f"{DRAFT} {TYPED}"
    filing = services.open_filing(tariff, by=by, title=typed)
    services.revise_sheet(filing, "2", f"{services.working_text(filing, '2')}\n{typed} Section 1.8.", by=by)
    services.comment(filing, typed, by=by)
    services.check_now(filing, by=by)
    first = services.start_tariff(by=by, carrier=tariff.carrier, commission=tariff.commission, designation=typed)
    first.tariff.slug = "never-filed"  # an address is echoed, so it must hold no marker
    first.tariff.save()
    pages = f"Original Page 1\n\n1.1 {typed}\n\nIssued: May 2, 2016  Effective: June 1, 2016"
    run_upload(upload := submit_upload(ContentFile(pages.encode(), typed.replace("/", "")), by=by))
    (rollout := Rollout.objects.create(title=typed, by=by)).filings.add(filing)
    return [filing, first.tariff, rollout, upload, upload.proofreading, review_tariff(tariff, by=by)]


def _notice(filing, user, key="walk"):
    words = {"subject": filing.title, "detail": filing.title}
    return user.notices.create(key=key, kind="return", tariff=filing.tariff, filing=filing, **words)
