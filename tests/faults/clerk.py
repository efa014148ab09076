"""Works on a running site's record for the tests, which reach it through `Watched.ask`."""

import json
import os
import sys
import traceback
from pathlib import Path
from uuid import uuid4

from django.apps import apps
from django.conf import settings
from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection
from django.db.models import FileField
from django.utils import timezone

from apps.accounts.models import Event
from apps.audit.services import request_package
from apps.audit.verification import verify
from apps.commissions.services import find_commission
from apps.core.jobs import DEAD_AFTER
from apps.filings.models import Filing, Package, Step
from apps.intake.services import submit_upload
from apps.integrity.services import request_check
from apps.tariffs.models import Issuance, SheetRevision, Tariff
from apps.tariffs.services import record_edition
from tests.builders import make_edition, make_sheet, sample
from tests.faults import crowd
from tests.filings.office import Office, new_owner
from tests.support.screens import client_for


def serve():
    for line in sys.stdin:
        name, *args = json.loads(line)
        try:
            reply = {"answer": globals()[name](*args)}
        except Exception:
            reply = {"fault": traceback.format_exc()}
        connection.close()  # the database may be restarted before the next
        print(json.dumps(reply, default=str), flush=True)


def session():
    return client_for(_user()).session.session_key


def new_tariff(*texts):
    edition = make_edition(*(make_sheet(str(n), text) for n, text in enumerate(texts, 1)), designation=uuid4().hex)
    carrier = new_owner()
    return record_edition(edition, by=_user(), commission=find_commission("RI"), carrier=carrier).pk


def approved_filing(other_drafts=0):
    office = _office(new_tariff("Service is offered at all hours.", *["Bills are monthly."] * other_drafts))
    for n in range(other_drafts):
        office.draft(str(n + 2), "monthly", "quarterly")
    return office.approve(office.draft("1", "at all hours", "by day")).pk


def traces(key):
    """All that filing leaves behind."""
    filing = Filing.objects.get(pk=key)
    return {
        "state": filing.state,
        "issuances": Issuance.objects.filter(tariff=filing.tariff).count(),
        "revisions": SheetRevision.objects.filter(sheet__tariff=filing.tariff, revision__gt=0).count(),
        "packages": Package.objects.filter(filing=filing).count(),
        "steps": Step.objects.filter(filing=filing, action="file").count(),
        "events": Event.objects.filter(filing_id=key, seals__kind="package").count(),
    }


def ask_for_import():
    return submit_upload(ContentFile(sample("id").read_bytes(), "tariff.txt"), by=_user()).pk


def ask_for_check(tariff):
    return request_check(Tariff.objects.get(pk=tariff), by=_user()).pk


def ask_for_package(filing):
    return request_package(Filing.objects.get(pk=filing), by=_user()).pk


def rows(label, where, *fields):
    return list(apps.get_model(label).objects.filter(**where).order_by("pk").values_list(*fields))


def let_a_minute_pass(label, key):
    """For the job's first attempt."""
    apps.get_model(label).objects.filter(pk=key, attempts=1).update(heard_at=timezone.now() - DEAD_AFTER)


def let_a_day_pass():
    for note in default_storage.notes.glob("*"):
        os.utime(note, (0, 0))


def orphans():
    stored = {str(path.relative_to(settings.MEDIA_ROOT)) for path in Path(settings.MEDIA_ROOT).glob("*/*")}
    for model in apps.get_models():
        for field in (field for field in model._meta.fields if isinstance(field, FileField)):
            stored -= set(model.objects.values_list(field.name, flat=True))
    return sorted(stored)


def verify_record():
    return verify().problems


def crowd_in():
    return crowd.work(_office(new_tariff(*crowd.TEXTS)))


def _user(name="admin"):
    return User.objects.filter(username=name).first() or User.objects.create_superuser(name)


def _office(tariff):
    return Office(Tariff.objects.get(pk=tariff), _user(), _user("reviewer"))
