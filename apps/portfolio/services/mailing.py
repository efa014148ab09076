"""The service that e-mails notifications. What is unsent stays in their rows, so an outage loses nothing."""

import logging
from contextlib import suppress
from datetime import timedelta
from smtplib import SMTPDataError, SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.urls import reverse
from django.utils import timezone
from django.utils.text import Truncator

from apps.portfolio.models import Notice, Subscription
from apps.portfolio.notifications.audience import notices_for
from apps.portfolio.notifications.one_line import one_line

logger = logging.getLogger(__name__)

RETRY_AFTER = timedelta(minutes=5)
_MAX_AT_ONCE = 200  # the worker has checks to run too
_PERMANENT = 500  # an SMTP reply from here up will be the same next time


def mail_notices() -> None:
    owed = Notice.objects.filter(closed=False, mail_due__lte=timezone.now()).order_by("mail_due", "pk")
    notices = list(owed.select_related("user", "tariff__carrier", "tariff__commission")[:_MAX_AT_ONCE])
    if not (settings.SENDS_MAIL and notices):
        return
    server = get_connection()
    try:
        server.open()
        for notice in notices:
            _mail(notice, server)
    except OSError as error:
        logger.warning("Notices will be e-mailed later, because the mail server failed: %s", error)
    finally:
        with suppress(OSError):  # what it took, it has
            server.close()


def _mail(notice: Notice, server: BaseEmailBackend) -> None:
    row = Notice.objects.filter(pk=notice.pk)
    # Putting it off both claims it against another worker and books the retry.
    if not row.filter(mail_due=notice.mail_due).update(mail_due=timezone.now() + RETRY_AFTER):
        return
    if not _is_wanted(notice):
        row.update(mail_due=None)
        return
    try:
        server.send_messages([_message(notice)])
    except (SMTPRecipientsRefused, SMTPDataError, ValueError) as error:  # this one's fault, so the rest go on
        logger.warning("Notice %s was not e-mailed to %s: %s", notice.pk, notice.user, error)
        if _is_final(error):
            row.update(mail_due=None)
    else:
        row.update(mail_due=None, mailed_at=timezone.now())


def _is_wanted(notice: Notice) -> bool:
    user = notice.user
    muted = Subscription.objects.filter(user=user).values_list("muted", flat=True).first() or []
    return bool(user.email) and notice.kind not in muted and notices_for(user).filter(pk=notice.pk).exists()


def _is_final(error: Exception) -> bool:
    if isinstance(error, SMTPRecipientsRefused):
        return all(code >= _PERMANENT for code, _ in error.recipients.values())
    return error.smtp_code >= _PERMANENT if isinstance(error, SMTPDataError) else True


def _message(notice: Notice) -> EmailMessage:
    subject, site = one_line(notice.subject), settings.SITE_URL
    parts = [f"{subject}\n{one_line(str(notice.tariff))}", "\n".join(map(one_line, notice.detail.splitlines()))]
    if site:
        choices = site + reverse("admin:portfolio_notice_changelist")
        parts += [site + notice.path, f"Choose which notices are e-mailed to you:\n{choices}"]
    else:
        parts += ["It is on your desk in Tariffsite. Choose there which notices are e-mailed to you."]
    # A mail program would decode whatever follows "=?" in a header.
    heading = f"[{notice.tariff.commission.code}] {Truncator(subject).chars(150)}".replace("=?", "= ?")
    headers = {"Auto-Submitted": "auto-generated"}
    headers["Message-ID"] = f"<notice-{notice.pk}-{notice.at:%Y%m%d%H%M%S%f}@tariffsite>"  # the same on a retry
    return EmailMessage(heading, "\n\n".join(filter(None, parts)) + "\n", to=[notice.user.email], headers=headers)
