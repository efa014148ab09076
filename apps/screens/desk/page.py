"""The view of the desk, which gathers its cards."""

from datetime import timedelta

from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone

from apps.accounts.models import Verification
from apps.filings.access import filings_for
from apps.intake.models import Proofreading, Upload
from apps.portfolio.notifications.audience import notices_for
from apps.portfolio.notifications.milestones import on_record
from apps.screens.base.job_admin import PER_PAGE
from apps.screens.base.screen_admin import ScreenAdmin, current_user
from apps.screens.desk import tariff_cards, work_cards
from apps.screens.desk.cards import Card
from apps.screens.desk.timeline import Timeline
from apps.tariffs.models import Tariff

PER_CARD = 5
_SIZES = {"timeline": 8, "notices": 4}


def desk(admin: ScreenAdmin[Tariff], request: HttpRequest) -> HttpResponse:
    """The desk's view. With `card` in the query, it shows that card alone and in full."""
    user, today = current_user(request), timezone.localdate()
    tariffs = admin.get_queryset(request).filter(archived_on=None).select_related("carrier", "commission")
    filings = filings_for(user).filter(tariff__archived_on=None)
    timeline = Timeline(filings, today)
    waiting = [*work_cards.filing_cards(user), work_cards.upload_card(admin.visible(request, Proofreading))]
    main = [*waiting, timeline.card, *tariff_cards.finding_cards(tariffs), tariff_cards.check_card(tariffs, user)]
    side = [
        Card("notices", "Notices", notices_for(user), lambda notice: notice),
        *tariff_cards.date_cards(on_record(filings, tariffs, today - timedelta(2))),  # a commission's day may lag ours
        tariff_cards.sample_card(tariffs),
    ]
    if "card" in request.GET:
        card = next((card for card in (*main, *side) if card.name == request.GET["card"]), None)
        if card is None:
            raise Http404
        page = card.page(PER_PAGE, request.GET.get("p"))
        return admin.screen(request, "portfolio/desk_card.html", card.title, card=card, page=page, timeline=timeline)
    shown_main, shown_side = (
        [(card, page) for card in cards if (page := card.page(_SIZES.get(card.name, PER_CARD)))]
        for cards in (main, side)
    )
    return admin.screen(
        request,
        "portfolio/desk.html",
        "Desk",
        main=shown_main,
        side=shown_side,
        timeline=timeline,
        today=today,
        tariff_count=tariffs.count(),
        verification=Verification.objects.first(),
        may_upload=admin.admin_of(Upload).has_add_permission(request),
    )
