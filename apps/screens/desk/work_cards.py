"""The desk's cards on the filings and uploads that wait for this person."""

from collections.abc import Iterator
from datetime import date

from django.contrib.auth.models import User
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.urls import reverse
from django.utils.text import Truncator

from apps.accounts.access import CAN_CHECK, carriers_for
from apps.accounts.models import Role
from apps.filings.access import filings_for
from apps.filings.models import UNFILED, Action, Filing, FilingState, StaffRequest
from apps.intake.models import Proofreading, UploadPurpose
from apps.portfolio.notifications.milestones import has_floating_date, unanswered, with_dates
from apps.portfolio.notifications.triggers import NEAR_DAYS, last_steps
from apps.screens.desk.cards import Card, CardItem, relative_day
from apps.tariffs.models import Tariff


def filing_cards(user: User) -> Iterator[Card]:
    filings = with_dates(filings_for(user).filter(tariff__archived_on=None)).order_by("effective", "pk")
    worked_on = Q(pk__in=Filing.editors.through.objects.filter(user=user).values("filing"))
    reviewing = filings.filter(state=FilingState.IN_REVIEW, tariff__carrier__in=carriers_for(user, Role.REVIEWER))
    preparing = filings.filter(tariff__carrier__in=carriers_for(user, Role.PREPARER))
    drafts = preparing.filter(worked_on | Q(opened_by=user) | Q(assignee=user), state=FilingState.DRAFT)
    # One who edits their own filing out of review has not had it returned to them.
    returns = last_steps(drafts).filter(filing=OuterRef("pk"), action=Action.RETURN).exclude(by=user)
    marked = drafts.annotate(why=Subquery(returns.values("reason")[:1]))
    approved = preparing.filter(state=FilingState.APPROVED)
    staffed = Q(tariff__carrier__in=carriers_for(user, CAN_CHECK))
    mine_to_judge = reviewing.exclude(worked_on & Q(tariff__carrier__second_person=True))
    yield Card("requests", "Commission staff await a reply", unanswered(filings_for(user).filter(staffed)), _to_answer)
    yield Card("review", "To review", mine_to_judge, lambda filing: _item(filing, "Review"))
    yield Card(
        "returned", "Returned to you", marked.filter(why__isnull=False), lambda row: _item(row, "Revise", row.why)
    )
    yield Card("approved", "Approved, to be filed", approved, lambda filing: _item(filing, "File"))
    yield Card("drafts", "Your drafts", marked.filter(why__isnull=True), lambda filing: _item(filing, "Continue"))
    elsewhere = Q(*(Q(pk__in=shown.values("pk")) for shown in (mine_to_judge, drafts, approved)), _connector=Q.OR)
    assigned = filings.filter(assignee=user, state__in=UNFILED).exclude(elsewhere)
    yield Card("assigned", "Also assigned to you", assigned, lambda filing: _item(filing, "Open"))


def upload_card(reviews: QuerySet[Proofreading]) -> Card:
    rows = reviews.exclude(upload__purpose=UploadPurpose.COMPARISON).defer("pages", "as_found", "corrections")
    rows = rows.select_related("upload", "tariff__carrier", "tariff__commission").order_by("pk")
    return Card("uploads", "Your uploads, awaiting review", rows, _to_proofread)


def _item(filing: Filing, action: str, detail: str = "") -> CardItem:
    url, tag, tone = reverse("admin:filings_filing_page", args=[filing.pk]), "", ""
    if not has_floating_date(filing):
        day, commission = filing.file_by, filing.tariff.commission
        tag = f"File by {relative_day(day, filing.tariff)}"
        tone = "warning" if (day - commission.today()).days <= NEAR_DAYS else ""
        if day < commission.filing_day():
            tag, tone = f"Was due {relative_day(day, filing.tariff)}", "error"
    if filing.due_on and (not tag or (filing.due_on < filing.file_by and tone != "error")):
        tag, tone = _due(filing.due_on, filing.tariff)
    return CardItem(filing.title, url, filing.tariff, Truncator(detail).chars(200), tag, tone, action)


def _to_answer(request: StaffRequest) -> CardItem:
    filing = request.filing
    tag, tone = _due(request.due_on, filing.tariff) if request.due_on else ("", "")
    url = reverse("admin:filings_filing_page", args=[filing.pk], fragment="requests")
    return CardItem(filing.title, url, filing.tariff, Truncator(request.text).chars(200), tag, tone, "Reply")


def _due(day: date, tariff: Tariff) -> tuple[str, str]:
    """A tag and its tone."""
    days = (day - tariff.commission.today()).days
    tone = "error" if days < 0 else "warning" if days <= NEAR_DAYS else ""
    return f"{'Was due' if days < 0 else 'Due'} {relative_day(day, tariff)}", tone


def _to_proofread(review: Proofreading) -> CardItem:
    url = reverse("admin:intake_proofreading_change", args=[review.pk])
    about = (review.tariff or "A new tariff") if review.upload else "Corrections to the record"
    return CardItem(str(review), url, about, action="Review")
