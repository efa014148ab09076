from django.contrib.auth.models import User
from django.db import transaction

from apps.accounts import history
from apps.commissions.models import Commission, NoticeRule
from apps.looseleaf.refusal import Refused


def find_commission(code: str) -> Commission:
    commission = Commission.objects.filter(code=code.strip().upper()).first()
    if commission is None:
        raise Refused(f'No commission is set up for "{code}". Choose one of {commission_codes()}, or add it first.')
    return commission


def commission_codes() -> str:
    return ", ".join(Commission.objects.values_list("code", flat=True))


@transaction.atomic
def save_commission(commission: Commission, *, by: User) -> Commission:
    history.validate(commission)
    if commission.pk and not Commission.objects.filter(pk=commission.pk, code=commission.code).exists():
        raise Refused("A commission's code cannot be changed, because its tariffs are checked against that state.")
    return history.save(commission, by=by)


@transaction.atomic
def save_notice_rule(rule: NoticeRule, *, by: User) -> NoticeRule:
    history.validate(rule)
    return history.save(rule, by=by)
