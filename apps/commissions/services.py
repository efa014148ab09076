"""Services that look up and change commissions and their notice rules."""

from django.contrib.auth.models import User

from apps.accounts import access
from apps.accounts.eventlog import events
from apps.accounts.models import EventKind
from apps.commissions.models import Commission, NoticeRule
from apps.core import history
from apps.looseleaf.refusal import Refused


def find_commission(code: str) -> Commission:
    commission = Commission.objects.filter(code=code.strip().upper()).first()
    if commission is None:
        raise Refused(f'No commission is set up for "{code}". Choose one of {commission_codes()}, or add it first.')
    return commission


def commission_codes() -> str:
    return ", ".join(Commission.objects.values_list("code", flat=True))


@events.atomic()
def save_commission(commission: Commission, *, by: User) -> Commission:
    history.validate(commission)
    if commission.pk and not Commission.objects.filter(pk=commission.pk, code=commission.code).exists():
        raise Refused("A commission's code cannot be changed, because its tariffs are checked against that state.")
    return _save(commission, f"the {commission}", by)


@events.atomic()
def save_notice_rule(rule: NoticeRule, *, by: User) -> NoticeRule:
    history.validate(rule)
    return _save(rule, f"the notice rule “{rule}”", by)


def _save(row: history.Row, name: str, by: User) -> history.Row:
    access.require_superuser(by)
    if summary := history.describe_save(row, name):
        history.save(row, by=by)
        events.log(EventKind.RULE, summary, by=by)
    return row
