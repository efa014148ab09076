"""The form for each step of a filing, and the views of its attachments."""

from dataclasses import dataclass
from io import BytesIO
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.access import CAN_CHECK
from apps.accounts.eventlog import events
from apps.core.storage import read_stored_file
from apps.filings import services
from apps.filings.implausible_dates import date_questions
from apps.filings.models import Action, Attachment, Filing
from apps.filings.services.review import NotAsApproved
from apps.filings.status import describe_step, standing_outcomes
from apps.looseleaf.dates import long_date
from apps.looseleaf.effect.notice_periods import governing_period
from apps.screens.base.edit_forms import EditForm
from apps.screens.base.filing_status import filing_url
from apps.screens.base.forms import DayField, FilesField, ProseField, form_kwargs, submit_form
from apps.screens.base.screen_admin import ScreenAdmin, current_user, show_refusal


@dataclass(frozen=True, slots=True)
class StepWording:
    """The button, lead sentence and date label of one step's form."""

    button: str
    lead: str = ""
    day: str = ""  # the label of its date, for a step taken at the commission


WORDING = {
    Action.SUBMIT: StepWording("Send for review"),
    Action.APPROVE: StepWording("Approve"),
    Action.RETURN: StepWording("Return to draft", "Say what should be changed."),
    Action.FILE: StepWording(
        "Record as filed", "Its revision numbers and its text are then fixed for good.", "Filed on"
    ),
    Action.ACCEPT: StepWording("Record acceptance", "Acceptance moves no date.", "Accepted on"),
    Action.SUSPEND: StepWording(
        "Record a suspension", "The sheets that it cancels stay in effect meanwhile.", "Suspended from"
    ),
    Action.RELEASE: StepWording("Record the release", "The suspension ends on this day.", "Released on"),
    Action.DEFER: StepWording("Record a deferral", "It takes effect on a later day than is printed.", "Deferred on"),
    Action.REJECT: StepWording("Record a rejection", "Its revision numbers stay used.", "Rejected on"),
    Action.WITHDRAW: StepWording("Withdraw the filing", "It stays on record as withdrawn.", "Withdrawn on"),
    Action.CORRECT: StepWording(
        "Void this entry", "It then counts for no day, but stays in the log. Afterward, record what is right."
    ),
}
STEPS_WITHOUT_FORM = (Action.SUBMIT, Action.APPROVE)


class StepForm(EditForm):
    """The dates and papers of one step. It asks once about a date that looks like a slip."""

    guarded = ("docket",)

    def __init__(self, filing: Filing, action: Action, **options: Any) -> None:
        last = filing.steps.last()
        super().__init__(also_stored={"Latest step": f"{describe_step(last)}, by {last.by}" if last else ""}, **options)
        self.filing, self.action, self.warning = filing, action, ""
        commission, fields = filing.tariff.commission, self.fields
        if action == Action.CORRECT:
            self.warning = "".join(f"{describe_step(step)}." for step in standing_outcomes(filing)[-1:])
            fields["reason"] = ProseField(label="What the mistake was", help_text="Auditors will read this.")
            return
        if action == Action.FILE or filing.issuance_id:
            today = commission.filing_day() if action == Action.FILE else commission.today()
            earliest = filing.issuance.filed_on if filing.issuance else filing.issued
            fields["on"] = DayField(label=WORDING[action].day, initial=max(today, earliest))
            self._ask_new_date(filing, action)
            fields["docket"] = forms.CharField(label="Docket or tracking number", required=False, initial=filing.docket)
        fields["reason"] = ProseField(label="Reason or note", required=False)
        if "on" in fields:
            fields["attachments"] = FilesField(required=False, help_text="Such as the stamped copy or the order.")

    def clean(self) -> dict[str, Any] | None:
        on, until = self.cleaned_data.get("on"), self.cleaned_data.get("until") or self.cleaned_data.get("effective")
        if on and (questions := " ".join(date_questions(self.filing, self.action, on, until))):
            self.ask(f"{questions} Is that right?", "Yes, these dates are right")
        return super().clean()

    def _ask_new_date(self, filing: Filing, action: Action) -> None:
        if action == Action.SUSPEND:
            help_text = "The first day after the suspension. Leave it empty if the order sets no end."
            self.fields["until"] = DayField(label="In effect from", required=False, help_text=help_text)
        elif action == Action.DEFER:
            self.fields["effective"] = DayField(label="New effective date")
        elif action == Action.FILE and not filing.substitutes_id:
            day, effective = self.fields["on"].initial, filing.effective
            earliest = governing_period(filing.tariff.notices(filing.kinds)).earliest(day)
            if day > filing.issued and effective < earliest:
                self.warning = (
                    f"This was approved to take effect on {long_date(effective)}. Filed on {long_date(day)}, "
                    f"the earliest on full notice is {long_date(earliest)}."
                )
                effective = effective if filing.short_notice_reason and effective >= day else earliest
            help_text = "A later date is printed on every sheet, and needs no new approval."
            self.fields["effective"] = DayField(
                label="Effective date", required=False, initial=effective, help_text=help_text
            )


def take_step(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, name: str) -> HttpResponse:
    filing, user = admin.fetch_as(request, CAN_CHECK, key), current_user(request)
    if name not in Action.values:
        raise Http404
    action = Action(name)
    if request.method != "POST" and (action in STEPS_WITHOUT_FORM or action not in services.next_actions(filing, user)):
        return redirect(filing_url(filing))
    if action in STEPS_WITHOUT_FORM:
        with show_refusal(request):
            seen = request.POST.get("version") if action == Action.APPROVE else None
            services.advance(filing, action, by=user, version=seen)
        return redirect(filing_url(filing))
    form, wording = StepForm(filing, action, **form_kwargs(request)), WORDING[action]
    if action == Action.RETURN and not filing.editors.filter(pk=user.pk).exists():
        form.fields["reason"].required = True  # those who drafted it have nothing else to go by

    def advance(**answers: Any) -> str:
        try:
            services.advance(filing, action, by=user, **answers)
        except NotAsApproved:  # it is a draft again, so this form no longer applies, and its page says why
            messages.error(request, "Nothing was filed, and the filing must be reviewed again.")
        return filing_url(filing)

    done = submit_form(form, advance)
    context = {"lead": wording.lead, "warning": form.warning, "about": filing, "back": filing_url(filing)}
    return done or admin.screen(request, "screens/form.html", wording.button, form=form, **context)


def attach(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, step: int) -> HttpResponse:
    filing = admin.fetch_to_change(request, key)
    taken, form = get_object_or_404(filing.steps, pk=step), forms.Form(**form_kwargs(request))
    form.fields["attachments"] = FilesField(help_text="Once attached, a file cannot be removed.")

    @events.atomic()
    def keep(attachments: list[Any]) -> str:
        for file in attachments:
            services.attach(taken, file, by=current_user(request))
        return filing_url(filing, "steps")

    lead = f"To go with: {taken.get_action_display()} on {long_date(taken.on)}."
    return submit_form(form, keep) or admin.screen(
        request, "screens/form.html", "Attach papers", form=form, lead=lead, about=filing, back=filing_url(filing)
    )


def download(admin: ScreenAdmin[Filing], request: HttpRequest, key: int, attachment: int) -> HttpResponseBase:
    filing = admin.fetch(request, key)
    paper = get_object_or_404(Attachment, step__filing=filing, pk=attachment)
    with show_refusal(request):
        file = BytesIO(read_stored_file(paper.file, f"The file {paper.name}", paper.sha256))
        return FileResponse(file, as_attachment=True, filename=paper.name, content_type="application/octet-stream")
    return redirect(filing_url(filing))
