from datetime import date

import pytest
from django.apps import apps
from django.core.files.base import ContentFile

from apps.audit.models import ExportFormat
from apps.audit.services import request_export, request_package
from apps.filings.services import advance
from apps.intake.services import submit_upload
from apps.integrity.services import request_check
from apps.portfolio.models import IndexState
from apps.pricing.callfiles.layout import CallLayout
from apps.pricing.services import request_call_audit
from tariffsite import celery_app
from tests.builders import sample


def a_draft(office):
    return office.draft("5", "Company", "Carrier")


def an_upload(office):
    return [submit_upload(ContentFile(sample("id").read_bytes(), "tariff.txt"), by=office.preparer).pk]


def an_evidence_bundle(office):
    period = {"since": date(2020, 1, 1), "as_of": date(2020, 1, 2)}
    return [request_export(office.tariff, ExportFormat.EVIDENCE, by=office.preparer, **period).pk]


def a_file_of_calls(office):
    calls = ContentFile(b"answered,seconds\n2027-03-02 19:00,200\n", "calls.csv")
    return [request_call_audit(office.tariff, calls, CallLayout("4.1"), by=office.preparer).pk]


def an_index_left_behind(office):
    IndexState.objects.all().delete()
    return []


def a_review_to_tell_of(office):
    advance(a_draft(office), "submit", by=office.preparer)
    return []


def an_unsent_job(office):
    a_draft(office)
    return []


# Each gives its task something to do, and returns the task's arguments.
CASES = [
    ("apps.accounts.tasks.sweep_jobs", an_unsent_job),
    ("apps.audit.tasks.make_export", an_evidence_bundle),
    ("apps.audit.tasks.make_small_package", lambda office: [request_package(a_draft(office), by=office.preparer).pk]),
    ("apps.filings.tasks.check_filing", lambda office: [a_draft(office).checks.get(state="queued").pk]),
    ("apps.intake.tasks.import_upload", an_upload),
    ("apps.integrity.tasks.check_all_tariffs", lambda office: []),
    ("apps.integrity.tasks.check_tariff", lambda office: [request_check(office.tariff, by=office.preparer).pk]),
    ("apps.portfolio.tasks.catch_up_index", an_index_left_behind),
    ("apps.portfolio.tasks.send_notices", a_review_to_tell_of),
    ("apps.pricing.tasks.audit_calls", a_file_of_calls),
]
VERIFY, RESET = "apps.audit.tasks.verify_record", "apps.accounts.tasks.send_reset_links"


@pytest.fixture
def tasks():
    celery_app.loader.import_default_modules()
    return {name: task for name, task in celery_app.tasks.items() if name.startswith("apps.")}


def every_row():
    return {model._meta.label: list(model._base_manager.order_by("pk").values()) for model in apps.get_models()}


def test_no_task_is_left_out(tasks):
    assert set(tasks) == {VERIFY, RESET, *(name for name, _ in CASES)}


@pytest.mark.parametrize(("name", "prepare"), CASES)
def test_the_second_delivery_changes_nothing(office, person, tasks, sent, stored_files, mailoutbox, name, prepare):
    person("reviewer", office.tariff.carrier)
    args, before = prepare(office), every_row()
    tasks[name](*args)
    once = every_row(), stored_files(), list(sent), list(mailoutbox)
    assert once[0] != before
    tasks[name](*args)
    assert (every_row(), stored_files(), sent, mailoutbox) == once


def test_a_second_verification_only_records_its_verdict(office, tasks):
    before = every_row()
    tasks[VERIFY]()
    tasks[VERIFY]()
    after = every_row()
    assert [verdict["problems"] for verdict in after["accounts.Verification"]] == [[], []]
    assert after | {"accounts.Verification": []} == before


def test_a_second_password_link_leaves_the_account_alone(db, django_user_model, tasks, mailoutbox):
    django_user_model.objects.create_superuser("preparer", "preparer@example.com")
    before = every_row()
    tasks[RESET]("preparer@example.com", "http://127.0.0.1")
    tasks[RESET]("preparer@example.com", "http://127.0.0.1")
    assert ([mail.to for mail in mailoutbox], every_row()) == ([["preparer@example.com"]] * 2, before)
