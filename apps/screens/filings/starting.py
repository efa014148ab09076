"""The screens that open a filing. In these views `key` is a tariff's primary key."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from apps.accounts.access import carriers_for
from apps.accounts.eventlog import events
from apps.accounts.models import Role
from apps.commissions.models import Commission
from apps.filings import services
from apps.filings.models import Filing
from apps.looseleaf.effect.notice_periods import governing_period
from apps.looseleaf.house_style import HouseStyle
from apps.looseleaf.numbering.sheet_numbers import SheetNumber
from apps.screens.base.choice_fields import NameChoiceField
from apps.screens.base.filing_status import filing_url
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.links import sheet_url, tariff_url
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless, show_refusal
from apps.tariffs.models import Tariff


class TitleForm(forms.Form):
    title = forms.CharField(max_length=200, help_text="A few words to know it by, like Returned check charge.")


class TariffNamesForm(forms.Form):
    """Whose tariff it will be, and what its header will call it."""

    def __init__(self, request: HttpRequest, **options: Any) -> None:
        super().__init__(**form_kwargs(request), **options)
        carriers = carriers_for(current_user(request), Role.PREPARER)
        self.fields["carrier"] = NameChoiceField(carriers, help_text="If it is not here, ask an administrator.")
        self.fields["designation"] = forms.CharField(max_length=200, help_text="As in the header, like Tariff No. 2.")


def start_filing(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    tariff, form = tariff_to_file(admin, request, key), TitleForm(**form_kwargs(request))
    lead = "You choose the sheets next. Revision numbers, symbols, the check sheet and the dates are worked out."
    return submit_form(
        form, lambda title: filing_url(services.open_filing(tariff, by=current_user(request), title=title))
    ) or ask_about_tariff(admin, request, tariff, "Start a filing", "filings/start.html", form=form, lead=lead)


def revise(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, number: str) -> HttpResponse:
    """Open the editor on a sheet, in the draft that was chosen. A new one is not opened until it is needed."""
    unopened, place = unopened_filing(admin, request, key, number)
    if chosen := request.POST.get("filing"):
        filing = admin.fetch(request, chosen)
        if filing.tariff_id != key:
            raise Http404
        return redirect("admin:filings_filing_edit", filing.pk, str(place))
    if (then := request.POST.get("then")) not in ("insert", "move", "reserve"):
        return redirect("admin:filings_filing_first_edit", key, str(place))
    with show_refusal(request), events.atomic():
        filing = services.open_filing(unopened.tariff, by=current_user(request), title=unopened.title)
        if then == "reserve":
            row = services.reserve_sheet(filing, place, by=current_user(request))
            messages.success(request, f"{row} is reserved for future use.")
        return redirect(f"admin:filings_filing_{'edit' if then == 'reserve' else then}", filing.pk, str(place))
    return redirect(sheet_url(key, place))


def unopened_filing(
    admin: ScreenAdmin[Filing], request: HttpRequest, key: int, number: str
) -> tuple[Filing, SheetNumber]:
    """The filing that revising this sheet would open. It is not stored."""
    tariff, place = tariff_to_file(admin, request, key), SheetNumber.read(number)
    if place is None or not tariff.sheets.filter(sort_key=place.sort_key).exists():
        raise Http404
    commission = tariff.commission
    filing = Filing(tariff=tariff, title=f"Revision of {tariff.style.name(place)}", issued=commission.today())
    filing.effective = governing_period(tariff.notices(filing.kinds)).earliest(commission.filing_day())
    return filing, place


def start_correction(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    tariff = tariff_to_file(admin, request, key)
    with show_refusal(request):
        return redirect(filing_url(services.draft_correction(tariff, by=current_user(request))))
    return redirect(tariff_url(key))


def start_replacement(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    tariff = tariff_to_file(admin, request, key)
    form = TariffNamesForm(request, initial={"carrier": tariff.carrier_id})
    lead = (
        "For a new name or owner. Every sheet is drafted as an Original of a new tariff, "
        "and this one ends on the day that the new one takes effect."
    )
    done = submit_form(
        form, lambda **names: filing_url(services.replace_tariff(tariff, by=current_user(request), **names))
    )
    title = "Replace the tariff in its entirety"
    return done or ask_about_tariff(admin, request, tariff, title, form=form, lead=lead, button="Draft the replacement")


def start_withdrawal(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> HttpResponse:
    tariff, form = tariff_to_file(admin, request, key), forms.Form(**form_kwargs(request))
    warning = "This drafts a filing with no sheets. Once it is reviewed and filed, the whole tariff ends on its date."
    done = submit_form(form, lambda: filing_url(services.withdraw_tariff(tariff, by=current_user(request))))
    title = "Withdraw the tariff"
    return done or ask_about_tariff(
        admin, request, tariff, title, form=form, warning=warning, button="Draft the withdrawal"
    )


def new_tariff(admin: ScreenAdmin[Filing], request: HttpRequest) -> HttpResponse:
    deny_unless(admin.has_change_permission(request))
    form = TariffNamesForm(request)
    form.fields["commission"] = forms.ModelChoiceField(Commission.objects.all())
    form.fields["word"] = forms.ChoiceField(
        label="Each one is called a", choices=[("Page", "Page"), ("Sheet", "Sheet")]
    )

    def draft(word: str, **names: Any) -> str:
        style = HouseStyle(sheet_word=word)
        return filing_url(services.start_tariff(by=current_user(request), style=style, **names))

    return submit_form(form, draft) or admin.screen(
        request,
        "screens/form.html",
        "Start a new tariff",
        form=form,
        lead="Its title sheet, check sheet, contents and legend are drafted for you, as its first filing.",
        button="Draft the tariff",
        back=reverse("admin:tariffs_tariff_changelist"),
    )


def tariff_to_file(admin: ScreenAdmin[Filing], request: HttpRequest, key: int) -> Tariff:
    return admin.screens_of(Tariff).fetch_as(request, Role.PREPARER, key)


def ask_about_tariff(
    admin: ScreenAdmin[Filing],
    request: HttpRequest,
    tariff: Tariff,
    title: str,
    template: str = "screens/form.html",
    **context: Any,
) -> HttpResponse:
    tariffs = admin.screens_of(Tariff)
    return tariffs.screen(request, template, title, about=tariff, back=tariff_url(tariff.pk), **context)
