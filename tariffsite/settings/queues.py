"""The Celery queues. Long work has a queue and a worker of its own, so that no check waits behind it."""

CHECKS = "checks"  # with notices, mail, the sweep, and any other task that is not routed below
DOCUMENTS = "documents"
QUEUES = (CHECKS, DOCUMENTS)

ROUTES = {
    task: {"queue": DOCUMENTS}
    for task in (
        "apps.intake.tasks.import_upload",
        "apps.audit.tasks.make_export",
        "apps.audit.tasks.verify_record",
        "apps.pricing.tasks.audit_calls",
        "apps.portfolio.tasks.catch_up_index",
    )
}
