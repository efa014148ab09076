import socket
import sqlite3
from contextlib import closing

import pytest
from celery import Celery
from django.utils import timezone
from kombu import Connection

from apps.accounts.tasks import sweep_jobs
from apps.core import jobs
from apps.core.jobs import RESEND_AFTER, STUCK_AFTER, JobState
from apps.intake.models import Upload
from apps.looseleaf.refusal import Refused
from tariffsite.settings import environment


@pytest.fixture
def job(paralegal):
    return Upload.objects.create(name="tariff.txt", requested_by=paralegal)


def stored():
    return Upload.objects.get()


def go_silent():
    Upload.objects.update(heard_at=timezone.now() - STUCK_AFTER * 2)


def test_a_job_delivered_twice_is_claimed_once(job):
    twin = stored()
    assert job.claim()
    assert not twin.claim()
    job.finish()
    assert not twin.claim()
    assert (stored().state, stored().attempts) == (JobState.DONE, 1)


def test_it_is_sent_only_on_commit(job, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job.enqueue()
        assert sent == []
    assert sent == [("apps.intake.tasks.import_upload", job.pk)]


@pytest.mark.parametrize(
    ("error", "state", "sentence"),
    [(Refused("It is empty."), JobState.REFUSED, "It is empty."), (KeyError("x"), JobState.CRASHED, "(KeyError)")],
)
def test_a_refusal_is_told_from_a_crash(job, error, state, sentence):
    job.claim()
    with job.attempt():
        raise error
    assert stored().state == state
    assert sentence in stored().error


def test_a_silent_job_is_run_again_once(job, sent):
    job.claim()
    sweep_jobs()
    assert (stored().state, sent) == (JobState.RUNNING, [])
    go_silent()
    assert stored().stuck
    sweep_jobs()
    assert (stored().state, len(sent)) == (JobState.QUEUED, 1)
    job.claim()
    go_silent()
    sweep_jobs()
    assert (stored().state, len(sent)) == (JobState.CRASHED, 1)


def test_a_worker_given_up_for_dead_cannot_finish(job, sent):
    job.claim()
    go_silent()
    sweep_jobs()
    assert stored().claim()
    with job.attempt():
        job.finish(notes=["late"])
    assert (stored().state, stored().notes) == (JobState.RUNNING, [])


def test_a_lost_message_is_sent_again_but_not_at_every_sweep(job, sent):
    sweep_jobs()
    sweep_jobs()
    assert len(sent) == 1
    Upload.objects.update(sent_at=timezone.now() - RESEND_AFTER * 2)
    sweep_jobs()
    assert len(sent) == 2


def test_a_frozen_broker_leaves_the_job_queued(job, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setenv("REDIS_URL", f"redis://127.0.0.1:{silent.getsockname()[1]}/0")
        url, options = environment.broker(None)
        with Celery(broker=url, set_as_current=False) as app:
            app.conf.update(broker_transport_options=options, task_publish_retry=False)
            monkeypatch.setattr(jobs, "current_app", app)
            assert not job.send()
    assert (stored().state, stored().sent_at) == (JobState.QUEUED, None)


def test_the_sweep_prunes_only_delivered_messages(db, settings, tmp_path):
    settings.EMBEDDED_BROKER = tmp_path / "broker.sqlite3"
    with Connection(f"sqla+sqlite:///{settings.EMBEDDED_BROKER}") as embedded, embedded.SimpleQueue("jobs") as queue:
        queue.put("delivered")
        queue.put("waiting")
        queue.get_nowait().ack()
        sweep_jobs()
        with closing(sqlite3.connect(settings.EMBEDDED_BROKER)) as rows:
            assert rows.execute("SELECT count(*) FROM kombu_message").fetchone() == (1,)
        assert queue.get_nowait().payload == "waiting"
