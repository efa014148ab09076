import re
from importlib import import_module
from urllib.parse import urlsplit

import pytest
from django.apps import apps
from django.conf import settings
from django.db import connection
from pytest_django.plugin import blocking_manager_key

from tests.builders import make_edition

pytest_plugins = ["tests.support"]

DATABASE_FIXTURES = {"transactional_db", "live_server"}
COMMISSION_DATA = {
    "0002_four_commissions": "add_commissions",
    "0004_addressees_and_endings_of_service": "add_details",
    "0006_closed_days_and_idaho_notice": "bring_up_to_date",
}
FULL_FIXTURES = {"page", "postgres_cluster", "redis_server", "start_site"}


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("no_skips"):
        report.outcome, report.longrepr = "failed", f"Every test must run here. {report.longrepr[-1]}"
    return report


def pytest_itemcollected(item):
    """A test that starts a server or a browser is in the full tier without saying so."""
    parameters = item.callspec.params if hasattr(item, "callspec") else ()
    if FULL_FIXTURES & set(item.fixturenames).difference(parameters):
        item.add_marker("full")


@pytest.fixture(scope="session")
def django_db_modify_db_settings(request):
    """Each test process has a database of its own: a file, or a server."""
    if settings.ON_POSTGRESQL:
        connection.settings_dict["PORT"] = urlsplit(request.getfixturevalue("postgres_cluster")).port


def pytest_collection_modifyitems(config, items):
    """The run on PostgreSQL leaves out what would only be repeated.

    Those are the tests that use no database or choose their own, and all browser tests but that of the main job.
    """

    def differs(item):
        uses_one = {"django_db_setup", "start_site"} & {*item.fixturenames} or item.get_closest_marker("django_db")
        chooses = "postgres_url" in item.fixturenames or re.search("sqlite|postgres|embedded", item.name, re.IGNORECASE)
        of_the_browser = "page" in item.fixturenames and item.path.name != "test_main_job.py"
        return uses_one and not chooses and not of_the_browser

    if settings.ON_POSTGRESQL:
        config.hook.pytest_deselected(items=[item for item in items if not differs(item)])
        items[:] = filter(differs, items)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_teardown(item, nextitem):
    """A transactional test ends by emptying every table. Any kind of test may follow it, once workers steal work."""
    try:
        return (yield)
    finally:
        marker = item.get_closest_marker("django_db")
        if nextitem and (DATABASE_FIXTURES & set(item.fixturenames) or (marker and marker.kwargs.get("transaction"))):
            with item.config.stash[blocking_manager_key].unblock():
                for migration, function in COMMISSION_DATA.items():
                    getattr(import_module(f"apps.commissions.migrations.{migration}"), function)(apps, None)


@pytest.fixture(autouse=True)
def _broker_unpaused(monkeypatch):
    """A broker that failed in one test is tried again in the next."""
    monkeypatch.setattr("apps.core.jobs._paused_until", 0.0)


@pytest.fixture
def paralegal(db, django_user_model):
    return django_user_model.objects.create_superuser("paralegal")


@pytest.fixture
def record(paralegal):
    """`record(sheet, ..., slug=...)`: a stored Rhode Island tariff of these sheets."""
    from apps.accounts.services import find_or_add_carrier
    from apps.commissions.services import find_commission
    from apps.tariffs.services import record_edition

    def store(*sheets, slug=None, is_sample=False, **details):
        edition = make_edition(*sheets, **details)
        carrier = find_or_add_carrier(edition.carrier, dba=edition.dba, by=paralegal)
        commission = find_commission(edition.commission)
        return record_edition(
            edition, by=paralegal, commission=commission, carrier=carrier, slug=slug, is_sample=is_sample
        )

    return store


@pytest.fixture
def stored_files(settings, tmp_path):
    """Gives this test a file store of its own, and lists what is in it."""
    settings.MEDIA_ROOT = tmp_path / "files"
    return lambda: [path for path in settings.MEDIA_ROOT.rglob("*") if path.is_file()]


@pytest.fixture
def sent(monkeypatch):
    """The (task, key) of each message handed to the broker. Tests with a real worker are in tests/tariffsite."""
    from tariffsite import celery_app

    messages = []
    monkeypatch.setattr(celery_app, "send_task", lambda name, args: messages.append((name, *args)))
    return messages


@pytest.fixture
def break_rule(monkeypatch):
    """`break_rule("date-order")` makes that rule raise, until the function that it returns is called."""
    from apps.integrity.rules import RULES

    def crash(edition):
        raise ZeroDivisionError("planted")

    def breaker(rule):
        function = RULES[rule].find
        code = function.__code__
        monkeypatch.setattr(function, "__code__", crash.__code__)
        return lambda: setattr(function, "__code__", code)

    return breaker


@pytest.fixture
def signed_in(client, paralegal):
    """A superuser's client."""
    client.force_login(paralegal)
    return client


@pytest.fixture
def person(db, django_user_model):
    """`person("auditor", carrier, ...)`: a new user who has that role for those carriers, and no other."""
    from apps.accounts.models import Grant

    def hire(role, *carriers):
        user = django_user_model.objects.create_user(f"{role}-{django_user_model.objects.count()}", is_staff=True)
        Grant.objects.bulk_create(Grant(user=user, carrier=carrier, role=role) for carrier in carriers)
        return user

    return hire


@pytest.fixture
def client_of(person):
    """`client_of("auditor", carrier, ...)`: the client of such a person."""
    from tests.support.screens import client_for

    return lambda role, *carriers: client_for(person(role, *carriers))
