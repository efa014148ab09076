"""The screens that fix, waive or report several findings, and that set a carrier's choices about wording."""

from io import BytesIO

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse

from apps.accounts.access import CAN_CHECK, has_role
from apps.accounts.models import Role
from apps.audit.exports.findings_report import findings_report
from apps.filings.services import fix_findings
from apps.integrity import services
from apps.integrity.models import Finding
from apps.integrity.rules.report import ABOUT_A_WORD
from apps.looseleaf.refusal import Refused
from apps.screens.base.edit_forms import locked_if_posted
from apps.screens.base.filing_status import filing_url
from apps.screens.base.forms import form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user, deny_unless, show_refusal
from apps.screens.findings.forms import WordingForm
from apps.tariffs.models import Tariff

MAX_SELECTED = 2000


def _list_url(tariff: int | None) -> str:
    return reverse("admin:integrity_finding_changelist", query={"tariff": tariff} if tariff else None)


def act_on_selected(admin: ScreenAdmin[Finding], request: HttpRequest) -> HttpResponse:
    """Each box holds the keys of the findings that share a cause."""
    deny_unless(admin.may(request, CAN_CHECK))
    keys = {
        key for box in request.POST.getlist("finding") for key in box.split(",") if key.isdecimal() and len(key) < 18
    }
    findings = list(admin.get_queryset(request).filter(pk__in=sorted(keys)[:MAX_SELECTED]))
    with show_refusal(request):
        if not findings or len(keys) > MAX_SELECTED:
            raise Refused(f"Select the findings first, and at most {MAX_SELECTED:,} at a time.")
        if "fix" in request.POST:
            if not (fixable := [finding for finding in findings if finding.fix]):
                raise Refused("None of those has an evident fix. Open its sheet, and revise it.")
            filing = fix_findings(fixable, by=current_user(request))
            messages.success(request, "The fixes are in this draft. Read its redline before you send it for review.")
            if left := len(findings) - len(fixable):
                messages.warning(request, f"No evident fix was found for {left} of the findings. Edit those by hand.")
            return redirect(filing_url(filing))
        services.waive_all(findings, request.POST.get("reason", "").replace("\0", ""), by=current_user(request))
        messages.success(request, f"Waived {len(findings)} finding{'s' * (len(findings) > 1)}.")
    tariffs = {finding.tariff_id for finding in findings}
    return redirect(_list_url(tariffs.pop() if len(tariffs) == 1 else None))


def accept_word(admin: ScreenAdmin[Finding], request: HttpRequest, key: int) -> HttpResponse:
    finding = admin.fetch_to_change(request, key)
    with show_refusal(request):
        if finding.rule not in ABOUT_A_WORD:
            raise Refused("This finding is not about a word. Waive it instead.")
        services.accept_word(finding.tariff.carrier, finding.subject, by=current_user(request))
        messages.success(
            request, f"“{finding.subject}” is accepted in this carrier's tariffs, which are being checked again."
        )
    return redirect(_list_url(finding.tariff_id))


def download_report(admin: ScreenAdmin[Finding], request: HttpRequest, key: int) -> HttpResponseBase:
    tariff = admin.screens_of(Tariff).fetch(request, key)
    with show_refusal(request):
        name, data = findings_report(tariff, as_excel="excel" in request.POST, by=current_user(request))
        return FileResponse(BytesIO(data), as_attachment=True, filename=name)
    return redirect(_list_url(key))


def wording_choices(admin: ScreenAdmin[Finding], request: HttpRequest, key: int) -> HttpResponse:
    """`key` is that of any tariff of the carrier."""
    carrier, by = admin.screens_of(Tariff).fetch(request, key).carrier, current_user(request)
    is_administrator = has_role(by, Role.ADMINISTRATOR, carrier.pk)
    deny_unless(is_administrator or has_role(by, CAN_CHECK, carrier.pk))

    def save(accepted_words: str, turned_off: list[str]) -> str:
        services.save_wording_choices(carrier, accepted_words=accepted_words, turned_off=turned_off, by=by)
        messages.success(request, "Saved. The carrier's tariffs are being checked again.")
        return _list_url(key)

    with locked_if_posted(request, carrier):
        now = {"accepted_words": carrier.accepted_words, "turned_off": carrier.rules_turned_off}
        form = WordingForm(initial=now, **form_kwargs(request))
        form.fields["turned_off"].disabled = not is_administrator
        done = submit_form(form, save)
    return done or admin.screen(
        request, "integrity/wording.html", f"Checks of wording for {carrier}", form=form, back=_list_url(key)
    )
