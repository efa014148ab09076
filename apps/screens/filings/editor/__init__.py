"""The sheet editor, and the routes of its screens."""

from django.urls import URLPattern

from apps.filings.models import Filing
from apps.screens.base.forms import form_route
from apps.screens.base.screen_admin import ScreenAdmin
from apps.screens.filings.editor import page, renumbering, repricing, sheets


def urls(admin: ScreenAdmin[Filing]) -> list[URLPattern]:
    sheet = "<int:key>/sheets/<str:number>"
    return [
        form_route(admin, "tariff/<int:key>/sheets/<str:number>/edit/", page.first_edit, "first_edit"),
        admin.route("tariff/<int:key>/token/", page.first_token, "first_token"),
        admin.route("<int:key>/sheets/", sheets.pick, "pick"),
        admin.route("<int:key>/token/", page.token, "token"),
        form_route(admin, "<int:key>/renumber/", renumbering.renumber_page, "renumber"),
        form_route(admin, "<int:key>/rates/", repricing.reprice_page, "reprice"),
        form_route(admin, "<int:key>/append/", page.add, "append"),
        form_route(admin, f"{sheet}/insert/", page.add, "insert"),
        form_route(admin, f"{sheet}/edit/", page.edit, "edit"),
        form_route(admin, f"{sheet}/move/", sheets.move, "move"),
        admin.route(f"{sheet}/reserve/", sheets.reserve, "reserve", methods=["POST"]),
        admin.route(f"{sheet}/drop/", sheets.drop, "drop", methods=["POST"]),
    ]
