"""The iCalendar feed of a person's dates. A calendar program cannot sign in, so its address is the secret."""

from datetime import timedelta

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from icalendar import Calendar, Event, Timezone

from apps.accounts.access import CAN_CHECK, carriers_for
from apps.filings.access import filings_for
from apps.portfolio.notifications.milestones import Milestone, in_preparation, on_record, replies_due
from apps.portfolio.notifications.one_line import one_line
from apps.portfolio.services.subscriptions import calendar_owner
from apps.tariffs.access import tariffs_for

KEPT_FOR = timedelta(days=90)


def site_url(request: HttpRequest) -> str:
    return settings.SITE_URL or request.build_absolute_uri("/").rstrip("/")


@require_safe
@never_cache
def calendar_feed(request: HttpRequest, token: str) -> HttpResponse:
    if (user := calendar_owner(token)) is None:
        raise Http404
    filings, calendar = filings_for(user), Calendar()
    calendar.add("prodid", "-//Tariffsite//Filing dates//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", "Tariffsite")
    filed = on_record(filings, tariffs_for(user), timezone.localdate() - KEPT_FOR)
    worked_on = filings.filter(tariff__carrier__in=carriers_for(user, CAN_CHECK))
    for stone in (*filed, *in_preparation(filings), *replies_due(worked_on)):
        calendar.add_component(_event(stone, site_url(request)))
    if not calendar.subcomponents:  # RFC 5545 wants at least one, and a time zone shows nothing
        calendar.add_component(Timezone.from_tzid("UTC"))
    return HttpResponse(calendar.to_ical(), content_type="text/calendar; charset=utf-8")


def _event(stone: Milestone, site: str) -> Event:
    event, what = Event(), "Planned to take effect" if stone.planned else stone.due
    # Keys alone would be the same on another site.
    origin = int(stone.filing.opened_at.timestamp()) if stone.filing else stone.tariff.carrier_id
    event.add("uid", f"{stone.name}-{origin}@tariffsite")
    event.add("dtstamp", timezone.now())
    event.add("dtstart", stone.day)
    event.add("dtend", stone.day + timedelta(1))
    event.add("summary", one_line(f"{what} ({stone.tariff.commission.code}): {stone.title}"))
    event.add("description", f"{one_line(str(stone.tariff))}\n{site}{stone.path}")
    event.add("url", site + stone.path)
    event.add("status", "TENTATIVE" if stone.planned else "CONFIRMED")
    event.add("transp", "TRANSPARENT")
    return event
