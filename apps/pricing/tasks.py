"""The Celery task that audits a file of calls."""

from celery import shared_task

from apps.pricing.models import CallAudit
from apps.pricing.services import run_call_audit


@shared_task(name="apps.pricing.tasks.audit_calls")
def audit_calls(key: int) -> None:
    if audit := CallAudit.objects.filter(pk=key).first():
        run_call_audit(audit)
