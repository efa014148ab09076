"""The base model of background jobs. Their state is in our own tables, and the broker carries only a row's key.

So a message that is lost, or arrives twice, does no harm, and neither does a worker that dies.
"""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import Any, ClassVar

from celery import current_app
from django.conf import settings
from django.db import Error, connection, models, transaction
from django.utils import timezone

from apps.core.outages import find_outage
from apps.looseleaf.refusal import Refused

logger = logging.getLogger(__name__)

RESEND_AFTER = timedelta(minutes=2)  # queued this long: its message may have been lost
HEARTBEAT_INTERVAL = timedelta(seconds=10)  # how often a running job says that its worker is alive
DEAD_AFTER = timedelta(minutes=1)  # running this long without a word: its worker is taken to be dead
STUCK_AFTER = timedelta(minutes=5)  # nothing has happened for this long: the screens stop waiting, and say so
MAX_ATTEMPTS = 2
PAUSE = 10  # seconds. A frozen broker costs a timeout at each try, and one save may queue many jobs.

_paused_until = 0.0


class JobState(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    REFUSED = "refused"
    CRASHED = "crashed"


UNFINISHED = (JobState.QUEUED, JobState.RUNNING)


class SupersededError(Exception):
    """This worker was given up for dead, and the job is no longer its own."""


class Job(models.Model):
    """A background job, as a row: queued, claimed by one worker, and then done or failed."""

    task_name: ClassVar[str]  # the Celery task that takes this job's key

    state = models.CharField(max_length=10, choices=JobState, default=JobState.QUEUED, db_index=True)
    stage = models.CharField(blank=True, help_text="What the job is doing now.")
    error = models.TextField(blank=True, help_text="Why it was refused or crashed.")
    attempts = models.PositiveSmallIntegerField(default=0)
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(null=True, blank=True, help_text="When the broker last took it.")
    started_at = models.DateTimeField(null=True, blank=True)
    heard_at = models.DateTimeField(default=timezone.now, help_text="When it last moved on.")
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        abstract = True

    @property
    def finished(self) -> bool:
        return self.state not in UNFINISHED

    @property
    def stuck(self) -> bool:
        return not self.finished and timezone.now() - self.heard_at > STUCK_AFTER

    @property
    def delayed(self) -> bool:
        """Whether the broker has yet to take it."""
        return self.state == JobState.QUEUED and self.sent_at is None

    def choose_task(self) -> str:
        return self.task_name

    def enqueue(self) -> None:
        transaction.on_commit(self.send, robust=True)  # the save stands, whatever becomes of the message

    def restart(self) -> None:
        """Save a finished job with new inputs, and queue it again."""
        self.state, self.attempts, self.sent_at, self.finished_at = JobState.QUEUED, 0, None, None
        self.heard_at = timezone.now()
        self.save()
        self.enqueue()

    def send(self) -> bool:
        """Tell a worker. If the broker is down the job stays queued, and the sweep tries again."""
        if not send_to_broker(self.choose_task(), self.pk):
            return False
        self.sent_at = timezone.now()
        self._this_attempt(JobState.QUEUED).update(sent_at=self.sent_at)
        return True

    def claim(self) -> bool:
        """Take the job, unless another worker has or had it."""
        self.refresh_from_db()
        return self._transition(
            JobState.QUEUED, state=JobState.RUNNING, attempts=self.attempts + 1, started_at=timezone.now()
        )

    def progress(self, stage: str) -> None:
        if not self._transition(JobState.RUNNING, stage=stage):
            raise SupersededError

    def finish(self, state: JobState = JobState.DONE, **results: Any) -> None:
        """Mark the job done.

        Call this inside the transaction that stores the results, so that both happen or neither.
        """
        if not self._transition(JobState.RUNNING, state=state, stage="", finished_at=timezone.now(), **results):
            raise SupersededError

    def fail(self, state: JobState, error: str) -> bool:
        return self._transition(JobState.RUNNING, state=state, error=error, stage="", finished_at=timezone.now())

    def requeue(self) -> None:
        """Queue again a job whose worker has gone silent. A job that kills two workers is not given a third."""
        if self.attempts >= MAX_ATTEMPTS:
            self.fail(
                JobState.CRASHED,
                "This was interrupted twice by a server problem. Tell your administrator.",
            )
        elif self._transition(JobState.RUNNING, state=JobState.QUEUED, stage="", sent_at=None):
            logger.warning("%s was left unfinished by its worker, and is queued again.", self)

    @classmethod
    def sweep(cls) -> None:
        now, jobs = timezone.now(), cls._default_manager
        for job in jobs.filter(state=JobState.RUNNING, heard_at__lt=now - DEAD_AFTER):
            job.requeue()
        unsent = models.Q(sent_at=None) | models.Q(sent_at__lt=now - RESEND_AFTER)
        for job in jobs.filter(unsent, state=JobState.QUEUED).order_by("pk"):
            if not job.send():
                break

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Wraps the work on a claimed job, which ends with `finish`. Whatever goes wrong becomes its outcome.

        An outage is no fault of the job's, so it is passed on. The job then falls silent, and is run again.
        """
        ended = threading.Event()
        if not connection.in_atomic_block:  # or nobody else can see yet that it is running
            threading.Thread(target=self._heartbeat, args=[ended], name="heartbeat", daemon=True).start()
        try:
            yield
        except SupersededError:
            logger.warning("%s was given to another worker, so this one's result is dropped.", self)
        except Refused as refusal:
            self.fail(JobState.REFUSED, str(refusal))
        except Exception as error:
            if find_outage(error):
                raise
            logger.exception("%s crashed.", self)
            fault = f"A software error ({type(error).__name__}) stopped this, and its work was not stored."
            self.fail(JobState.CRASHED, f"{fault} The server's log has the details for your administrator.")
        finally:
            ended.set()

    def _heartbeat(self, ended: threading.Event) -> None:
        mine = self._this_attempt(JobState.RUNNING)
        while not ended.wait(HEARTBEAT_INTERVAL.total_seconds()):
            try:
                mine.update(heard_at=timezone.now())
            except (Error, OSError) as error:
                logger.warning("A running job cannot record that it is alive: %s", error)
            finally:
                connection.close()  # this thread's own

    def _this_attempt(self, state: JobState) -> "models.QuerySet[Any]":
        """The attempt's number shuts out a worker that wakes after its job was requeued."""
        return type(self)._default_manager.filter(pk=self.pk, state=state, attempts=self.attempts)

    def _transition(self, expected: JobState, **changes: Any) -> bool:
        """Compare and swap."""
        changes["heard_at"] = timezone.now()
        if not self._this_attempt(expected).update(**changes):
            return False
        for name, value in changes.items():
            setattr(self, name, value)
        return True


def send_to_broker(task_name: str, key: int) -> bool:
    """Send a task its row's key, and say whether the broker took it. After a failure it pauses for `PAUSE`."""
    global _paused_until
    if time.monotonic() < _paused_until:
        return False
    try:
        current_app.send_task(task_name, [key])
    except Exception as error:  # each transport has errors of its own
        _paused_until = time.monotonic() + PAUSE
        logger.warning("Jobs are delayed, because the broker did not answer: %s", error)
        return False
    return True
