"""The middleware that carries out a form once, however often it is sent, and gives each repeat the first reply.

`{% csrf_token %}` gives every form a random `form_id`. A repeat is the same user, address, id and answers.
"""

import time
from base64 import urlsafe_b64encode
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from hashlib import sha256
from typing import Any

from cryptography.fernet import Fernet, InvalidToken
from django.contrib import messages
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.crypto import salted_hmac

from apps.accounts.models import Submission
from apps.accounts.models.submissions import PAGE_KEPT_FOR

FORM_ID = "form_id"
SENT_BEFORE = "You had already sent this, so it was not done again."
SECONDS_TO_WAIT = 20  # for the first of two that are sent at once

_ABANDONED_AFTER = timedelta(minutes=2)  # the server stopped while it was carrying it out
_DOUBLE_CLICK = timedelta(seconds=3)  # a repeat this soon needs no remark
_SHOWN_ONCE = "shown_once_then"


def shown_once(page: HttpResponse, then: str) -> HttpResponse:
    """Mark a page that shows a new secret. A repeat gets the same page for a while, and later is sent to `then`."""
    vars(page)[_SHOWN_ONCE] = then
    return page


class SubmissionMiddleware:
    """A form counts as carried out if its reply is a redirect with no error message, or is `shown_once`."""

    def __init__(self, respond: Callable[[HttpRequest], HttpResponse]) -> None:
        self.respond = respond

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.respond(request)
        if sent := vars(request).get("sent_form"):
            sent.finish(response)
        return response

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if request.method != "POST" or not request.user.is_authenticated or not request.POST.get(FORM_ID):
            return None
        sent, deadline = _SentForm(request), time.monotonic() + SECONDS_TO_WAIT
        while not sent.claim():
            if (first := sent.row.first()) and first.location:
                return sent.repeat(first)
            if time.monotonic() > deadline:
                return render(request, "screens/still_working.html", status=409)
            time.sleep(0.1)
        vars(request)["sent_form"] = sent
        return None


class _SentForm:
    def __init__(self, request: HttpRequest) -> None:
        self.request, content = request, _content_digest(request)
        self.key = salted_hmac("submission", content, algorithm="sha256").hexdigest()
        self.cipher = Fernet(urlsafe_b64encode(salted_hmac("submission page", content, algorithm="sha256").digest()))
        self.row = Submission.objects.filter(key=self.key)
        self.unread = len(messages.get_messages(request))

    def claim(self) -> bool:
        """Whether this request is the one to carry it out."""
        if self.row.exists():
            abandoned = self.row.filter(location="", sent_at__lt=timezone.now() - _ABANDONED_AFTER)
            return abandoned.exists() and bool(abandoned.update(sent_at=timezone.now()))
        with suppress(IntegrityError), transaction.atomic():
            Submission.objects.create(key=self.key)
            return True
        return False

    def finish(self, response: HttpResponse) -> None:
        if then := vars(response).get(_SHOWN_ONCE):
            self.row.update(location=then, page=self.cipher.encrypt(response.content).decode())
            return
        told = _waiting_messages(self.request)[self.unread :] if response.status_code == 302 else []
        is_refused = any(level >= messages.ERROR for level, _ in told)
        # Signing out must never be taken for done already.
        if response.status_code == 302 and not is_refused and self.request.user.is_authenticated:
            self.row.update(location=response["Location"], messages=told)
        else:
            self.row.delete()

    def repeat(self, first: Submission) -> HttpResponse:
        with suppress(InvalidToken):
            page = HttpResponse(self.cipher.decrypt(first.page, int(PAGE_KEPT_FOR.total_seconds())))
            add_never_cache_headers(page)
            return page
        if timezone.now() - first.sent_at > _DOUBLE_CLICK:
            messages.warning(self.request, SENT_BEFORE)
        else:  # the browser may have dropped the first reply, and its messages with it
            waiting = _waiting_messages(self.request)
            for level, text in (message for message in first.messages if message not in waiting):
                messages.add_message(self.request, level, text)
        return HttpResponseRedirect(first.location)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """The reply to a form from before the last sign-in. A sign-in form sent twice just leads in."""
    if request.user.is_authenticated and request.path.startswith(reverse("admin:login")):
        return redirect("admin:index")
    return render(request, "screens/form_expired.html", status=403)


def _content_digest(request: HttpRequest) -> str:
    answers = sorted(pair for pair in request.POST.lists() if pair[0] != "csrfmiddlewaretoken")
    digest = sha256(ascii((request.user.pk, request.get_full_path(), answers)).encode())
    for name in request.FILES:
        for file in request.FILES.getlist(name):
            digest.update(ascii((name, file.name, file.size)).encode())
            for chunk in file.chunks():
                digest.update(chunk)
            file.seek(0)
    return digest.hexdigest()


def _waiting_messages(request: HttpRequest) -> list[list[Any]]:
    """Each level and text, which stay to be shown."""
    storage: Any = messages.get_messages(request)
    waiting = [[message.level, str(message.message)] for message in storage]
    storage.used = False
    return waiting
