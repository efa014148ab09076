"""The `issue_token` command, which prints a new API token for a user."""

from typing import Any

from django.core.management.base import CommandParser

from apps.accounts.services import acting_user
from apps.accounts.services.tokens import USUAL_DAYS, issue_token
from apps.core.commands import RecordCommand


class Command(RecordCommand):
    help = "Print a new token for the REST export, alone on the last line. It cannot be shown again."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", help="whom the token reads as")
        parser.add_argument("--name", default="", help="what it is for")
        parser.add_argument("--days", type=int, default=USUAL_DAYS, help="how long it lasts (default: %(default)s)")
        parser.add_argument("--user", metavar="NAME", help="who issues it; by default, the system account")

    def handle(self, *args: Any, **options: Any) -> None:
        holder, by = acting_user(options["username"]), acting_user(options["user"])
        token, secret = issue_token(holder, by=by, name=options["name"], days=options["days"])
        self.stderr.write(f"This token reads as {holder} until {token.expires_at:%Y-%m-%d}.", style_func=str)
        self.stdout.write(secret)
