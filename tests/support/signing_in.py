"""Signing in through the forms, as a person does."""

from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import default_key

from apps.accounts.models import Event, EventKind
from apps.accounts.services.two_step import turn_on_two_step

PASSWORD = "loose leaves bound"


def give_password(client, password=PASSWORD, *, username="clerk", to="/admin/login/", **request):
    return client.post(to, {"username": username, "password": password}, **request)


def give_code(client, code, to="/admin/login/code/", **request):
    return client.post(to, {"code": code}, **request)


def is_in(client):
    return client.get("/admin/account/").status_code == 200


def account_events():
    return list(Event.objects.filter(kind=EventKind.ACCOUNT).order_by("number").values_list("summary", flat=True))


class Phone:
    """An authenticator app that the user has enrolled. `code` is good once."""

    def __init__(self, user):
        self.key = default_key()
        self.recovery_codes = turn_on_two_step(self.key, self.shown(0), by=user)
        self.code = self.shown(1)
        self.wrong = self.shown(-100)

    def shown(self, steps_ahead):
        return f"{totp(bytes.fromhex(self.key), drift=steps_ahead):06}"
