import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from celery import current_app
from django.core.exceptions import ImproperlyConfigured

from tariffsite import celery_app
from tariffsite.settings import environment, validation
from tests.support.shared import ROOT
from tests.support.sites import Site


def test_the_data_directory_is_in_a_checkout_or_else_in_the_users_own(monkeypatch, tmp_path):
    monkeypatch.delenv("TARIFFSITE_DATA_DIR")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "share"))
    assert environment.data_dir(tmp_path) == tmp_path / "share" / "tariffsite"
    (tmp_path / "manage.py").touch()
    assert environment.data_dir(tmp_path) == tmp_path / "data"
    assert (tmp_path / "data").stat().st_mode & 0o077 == 0


def test_processes_that_start_together_get_one_private_key(tmp_path):
    with ThreadPoolExecutor(8) as starters:
        (key,) = set(starters.map(environment.secret_key, [tmp_path] * 8))
    (path,) = tmp_path.iterdir()
    assert len(key) >= 50
    assert path.stat().st_mode & 0o077 == 0


def test_an_emptied_key_is_not_used(tmp_path):
    (tmp_path / "secret_key").touch()
    with pytest.raises(ImproperlyConfigured, match="is empty"):
        environment.secret_key(tmp_path)


@pytest.mark.parametrize("name", ["TARIFFSITE_DATA_DIR", "DATABASE_URL", "REDIS_URL"])
def test_a_wrong_setting_is_named(tmp_path, name):
    (tmp_path / "a file").touch()
    done = Site(tmp_path, {name: str(tmp_path / "a file")}).manage("migrate", check=False)
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert name in done.stderr


def test_all_the_wrong_settings_are_named_at_once(tmp_path):
    wrong = {"TARIFFSITE_DATADIR": "/srv", "REDIS_URL": "redis://:hunter2@host:port", "TARIFFSITE_TIME_ZONE": "Eastern"}
    site = Site(tmp_path, wrong)
    done = site.manage("serve", "--port", 0, check=False)
    assert (done.returncode, [line.split()[0] for line in done.stderr.splitlines()]) == (1, list(wrong))
    assert "Did you mean TARIFFSITE_DATA_DIR?" in done.stderr
    assert "hunter2" not in done.stderr
    assert not site.data_dir.exists()


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://host/tariffs"),
        ("DATABASE_URL", "postgresql://host"),
        ("DATABASE_URL", "postgresql://host:99999/tariffs"),
        ("DATABASE_URL", "postgresql://[::1/tariffs"),
        ("DATABASE_URL", "postgresql://user:pass#word@host/tariffs"),
        ("DATABASE_URL", "sqlite://"),
        ("REDIS_URL", "localhost:6379"),
        ("REDIS_URL", "redis://host/first"),
        ("REDIS_URL", "redis+socket://"),
        ("EMAIL_URL", "smtp://"),
        ("EMAIL_URL", "smtp://host:mail"),
        ("TARIFFSITE_ALLOWED_HOSTS", "https://tariffs.example.com"),
        ("TARIFFSITE_ALLOWED_HOSTS", "tariffs:8000"),
        ("TARIFFSITE_TIME_ZONE", "America"),
        ("TARIFFSITE_TIME_ZONE", "../UTC"),
        ("TARIFFSITE_LOG_LEVEL", "loud"),
        ("TARIFFSITE_LOG_FORMAT", "xml"),
        ("TARIFFSITE_COLOUR", "blue"),
    ],
)
def test_a_wrong_value_is_refused(monkeypatch, name, value):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=f"^{name} [^\n]+$"):
        validation.refuse_wrong_settings()


def test_unusual_values_that_are_right_are_taken(monkeypatch, tmp_path):
    monkeypatch.setenv("DATABASE_URL", "postgresql:///tariffs")
    monkeypatch.setenv("REDIS_URL", "redis+socket:///run/redis.sock")
    monkeypatch.setenv("EMAIL_URL", "smtp+tls://mailer:p%40ss@[::1]:587")
    monkeypatch.setenv("TARIFFSITE_ALLOWED_HOSTS", ".Example.com, [::1],10.0.0.5")
    monkeypatch.setenv("TARIFFSITE_TIME_ZONE", "America/Boise")
    monkeypatch.setenv("TARIFFSITE_LOG_LEVEL", "INFO")
    validation.refuse_wrong_settings()
    assert environment.database(tmp_path)["NAME"] == "tariffs"
    assert environment.mail()["EMAIL_HOST_PASSWORD"] == "p@ss"
    assert environment.time_zone() == "America/Boise"


def test_the_settings_that_are_read_are_those_known_and_documented():
    name = r"TARIFFSITE_[A-Z_]+|(?:DATABASE|REDIS|EMAIL)_URL"
    source = "".join(path.read_text() for package in ("apps", "tariffsite") for path in (ROOT / package).rglob("*.py"))
    documented = re.findall(rf"(?m)^\| `({name})`", (ROOT / "docs/operating.md").read_text())
    assert set(re.findall(f'"({name})"', source)) == set(validation.READERS) == set(documented)


def test_every_thread_sends_through_our_celery_app():
    with ThreadPoolExecutor(1) as web_server:
        assert web_server.submit(lambda: current_app.main).result() == celery_app.main
