from concurrent.futures import ThreadPoolExecutor

import pytest
from celery import current_app
from django.core.exceptions import ImproperlyConfigured

from tariffsite import celery_app, environment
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


def test_every_thread_sends_through_our_celery_app():
    with ThreadPoolExecutor(1) as web_server:
        assert web_server.submit(lambda: current_app.main).result() == celery_app.main
