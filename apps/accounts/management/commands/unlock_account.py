"""The `unlock_account` command, which clears a user's failed sign-ins."""

from argparse import ArgumentParser
from typing import Any

from apps.accounts.services import acting_user
from apps.accounts.services.signin import unlock_account
from apps.core.commands import RecordCommand


class Command(RecordCommand):
    help = "Lets someone who is locked out try again at once."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--clear-two-step", action="store_true", help="Also forget their app and recovery codes.")
        parser.add_argument("--user", help="Who is doing this; the system account unless given.")

    def handle(self, *args: Any, username: str, clear_two_step: bool, user: str | None, **options: Any) -> None:
        unlock_account(acting_user(username), by=acting_user(user), clear_two_step=clear_two_step)
        self.stdout.write(f"{username} can sign in again{', with the password alone' if clear_two_step else ''}.")
