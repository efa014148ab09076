"""The base class of screens that list background jobs."""

from typing import Any, ClassVar, TypeVar

from django.http import HttpRequest, HttpResponse

from apps.core.jobs import Job
from apps.screens.base.paging import page_by_keys
from apps.screens.base.screen_admin import ScreenAdmin, deny_unless

JobRow = TypeVar("JobRow", bound=Job)

PER_PAGE = 50


def any_running(*jobs: Job | None) -> bool:
    """Whether a screen that shows these jobs should keep itself up to date."""
    return any(job and not job.finished and not job.stuck for job in jobs)


class JobAdmin(ScreenAdmin[JobRow]):
    """Lists jobs, newest first. Only a worker changes one."""

    list_template: ClassVar[str]

    def changelist_view(self, request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
        deny_unless(self.has_view_permission(request))
        page = page_by_keys(self.get_queryset(request), PER_PAGE, request.GET.get("p"))
        return self.screen(
            request,
            self.list_template,
            str(self.opts.verbose_name_plural).capitalize(),
            page=page,
            waiting=any_running(*page),
            may_add=self.has_add_permission(request),
        )
