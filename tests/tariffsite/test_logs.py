"""A real worker's log is tested in test_parts.py."""

import io
import json
import logging

import pytest
from django.urls import reverse

from apps.accounts.services.tokens import issue_token
from apps.integrity.services import request_check
from apps.integrity.tasks import check_tariff
from tariffsite.log_context import ContextFilter
from tariffsite.settings import logs
from tests.builders import make_sheet

logger = logging.getLogger(__name__)


@pytest.fixture
def log(caplog):
    """A handler like the product's, at the level `info`. `log.lines()` parses what it wrote."""
    handler = logging.StreamHandler(io.StringIO())
    handler.setFormatter(logs.formatter(as_json=True))
    handler.addFilter(ContextFilter())
    handler.lines = lambda: [json.loads(line) for line in handler.stream.getvalue().splitlines()]
    caplog.set_level(logging.INFO)
    logging.root.addHandler(handler)
    yield handler
    logging.root.removeHandler(handler)


def test_a_request_is_logged_with_its_id_and_user(signed_in, log):
    response = signed_in.get("/admin/", {"q": "private words"})
    logger.warning("Afterwards.")
    answered, afterward = log.lines()
    known = {"request_id": response["X-Request-ID"], "user": "paralegal", "path": "/admin/", "status": 200}
    assert known.items() <= answered.items()
    assert "private" not in str(answered)
    assert set(afterward) == {"timestamp", "level", "logger", "process", "message"}


def test_a_token_names_its_holder_and_is_not_logged(client, paralegal, log):
    _, secret = issue_token(paralegal, by=paralegal, name="Script")
    assert client.get("/api/v1/tariffs/", headers={"Authorization": f"Bearer {secret}"}).status_code == 200
    assert log.lines()[-1]["user"] == "paralegal"
    assert secret not in log.stream.getvalue()


@pytest.mark.parametrize(
    ("offered", "kept"), [("0123456789abcdef", True), ("two words here", False), ("a" * 99, False)]
)
def test_the_proxys_request_id_is_kept_if_it_is_one(client, offered, kept):
    assert (client.get("/", headers={"X-Request-ID": offered})["X-Request-ID"] == offered) == kept


def test_a_crash_is_one_line_with_its_traceback_and_without_the_addresss_secret(client, db, log, monkeypatch):
    def crash(middleware, request):
        raise ZeroDivisionError(f"planted\nat {request.path}")

    monkeypatch.setattr("django.middleware.common.CommonMiddleware.process_request", crash)
    client.raise_request_exception = False
    for address in (reverse("calendar", args=["s3cret"]), reverse("signin:new_password", args=["MQ", "cx1-s3cret"])):
        response = client.get(address)
        error = [line for line in log.lines() if line["level"] == "error"][-1]
        assert error["request_id"] == response["X-Request-ID"]
        assert error["exception"].startswith("Traceback")
        assert "ZeroDivisionError: planted\nat " in error["exception"]
        assert "[hidden]" in error["path"]
    assert "s3cret" not in log.stream.getvalue()


@pytest.mark.parametrize("as_json", [True, False])
def test_passwords_are_hidden_in_either_format(log, as_json):
    log.setFormatter(logs.formatter(as_json=as_json))
    logger.warning("No %s, %s or %s.", "redis://:s3cret@cache/0", "postgresql://me:s3cret@db/x", "password=s3cret")
    assert "No redis://:[hidden]@cache/0, postgresql://me:[hidden]@db/x or password=[hidden]" in log.stream.getvalue()


def test_a_jobs_lines_name_it_and_who_asked(record, paralegal, break_rule, sent, log):
    run = request_check(record(make_sheet("1", "Text.")), by=paralegal)
    break_rule("date-order")
    check_tariff.apply([run.pk])
    (error,) = [line for line in log.lines() if line["level"] == "error"]
    assert (error["job"], error["user"]) == (f"integrity.CheckRun {run.pk}", "paralegal")


@pytest.mark.parametrize(
    ("terminal", "chosen", "form"),
    [(True, "", "text"), (False, "", "json"), (True, "json", "json"), (False, "TEXT", "text")],
)
def test_the_format_follows_the_terminal_unless_chosen(monkeypatch, terminal, chosen, form):
    monkeypatch.setenv("TARIFFSITE_LOG_FORMAT", chosen)
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    assert logs.form() == form
