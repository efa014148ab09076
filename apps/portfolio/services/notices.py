"""Services that post and dismiss notifications. Each has a unique key, so posting twice does no harm."""

from collections.abc import Iterable

from django.conf import settings
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import CharField, QuerySet, Value
from django.db.models.functions import Cast, Concat
from django.utils import timezone

from apps.core.db import BATCH, in_batches
from apps.filings.models import Filing, Step
from apps.portfolio.models import Notice, NoticeKind
from apps.portfolio.notifications import triggers
from apps.portfolio.notifications.audience import StaffDirectory, notices_for
from apps.portfolio.notifications.triggers import PendingNotification

_OF_REVIEW = (NoticeKind.REVIEW, NoticeKind.RETURN)
_LAPSED = "lapsed-"


def post_review_notices(filings: QuerySet[Filing]) -> None:
    _level(
        Notice.objects.filter(kind__in=_OF_REVIEW, filing__in=filings),
        triggers.review_notifications(filings, StaffDirectory()),
    )


def post_date_notices() -> None:
    _level(Notice.objects.filter(kind=NoticeKind.DATE), triggers.date_notifications(StaffDirectory()))


def on_step_saved(instance: Step, raw: bool = False, **signal: object) -> None:
    """Post a step's notifications at once.

    If this fails, the step is still saved, and the next sweep posts them.
    """

    def follow() -> None:
        post_review_notices(Filing.objects.filter(pk=instance.filing_id))

    if not raw:
        transaction.on_commit(follow, robust=True)


def dismiss(notice: Notice, *, by: User) -> None:
    notices_for(by).filter(pk=notice.pk).update(closed=True)


def dismiss_through(last: int, *, by: User) -> None:
    """Dismiss all of a person's notifications, up to the last that they saw."""
    notices_for(by).filter(pk__lte=last).update(closed=True)


def post(due: Iterable[PendingNotification]) -> None:
    mail_due = timezone.now() if settings.SENDS_MAIL else None
    told = {(each.key, user): each for each in due for user in each.people}
    rows = (
        Notice(
            user_id=user,
            key=key,
            kind=each.kind,
            tariff_id=each.tariff_id,
            filing_id=each.filing_id,
            subject=each.subject,
            detail=each.detail,
            mail_due=mail_due,
        )
        for (key, user), each in sorted(told.items())  # in one order, so that two posters cannot deadlock
    )
    Notice.objects.bulk_create(rows, BATCH, ignore_conflicts=True)


def _level(notices: QuerySet[Notice], true_now: Iterable[PendingNotification]) -> None:
    """Close those that are no longer true, and post what is new.

    One that lapses gives up its key, so that a deadline which moves away and back is told of again.
    The notices are read before the record is, so that one which is posted meanwhile is not taken to have lapsed.
    """
    standing = list(notices.exclude(key__startswith=_LAPSED).values_list("pk", "key"))
    due = {each.key: each for each in true_now}
    lapsed = [pk for pk, key in standing if key not in due]
    for keys in in_batches(lapsed):
        Notice.objects.filter(pk__in=keys).update(closed=True, key=Concat(Value(_LAPSED), Cast("pk", CharField())))
    # An insert that conflicts still uses up a key, and this runs every minute.
    had = set(notices.filter(key__in=due).values_list("key", "user"))
    post(each._replace(people={user for user in each.people if (key, user) not in had}) for key, each in due.items())
